import { readdirSync } from "node:fs";
import { join } from "node:path";
import { t } from "bytefold";
import { dumps, loads } from "bytefold/cbor";
import * as cborX from "cbor-x";
import { expect, test } from "vitest";
import { CBOR, hex, onBothPaths, run } from "../support/helpers.js";
import { allowRestarts } from "../support/watch-generator.js";
import { DATA, PYTHON, readData, readJson } from "./data.js";

/** The value of a line of diagnostic notation, without the tags that we do not know. */
function meaningOf(notation) {
  const [, tag, content] = /^(\w+)\((.*)\)$/.exec(notation) ?? [];
  if (tag === "0" || tag === "1") return new Date(tag === "0" ? JSON.parse(content) : content * 1000);
  if (tag) return meaningOf(content);
  if (notation.includes("h'")) return new Uint8Array(hex(notation.replace(/h'|[^\da-f]/g, "")));
  if (notation.startsWith("(_")) return JSON.parse(`[${notation.slice(2, -1)}]`).join("");
  if (/^-?\d{20}$/.test(notation)) return BigInt(notation);
  if (/^(?:NaN|-?Infinity)$/.test(notation)) return Number(notation);
  return notation === "undefined" ? undefined : JSON.parse(notation.replace(/_ /g, "").replace(/(\d+):/g, '"$1":'));
}

const NAMES = readdirSync(join(DATA, "suites/cbor"))
  .filter((name) => name.endsWith(".edn"))
  .map((name) => name.slice(0, -4));

function casesOf(name) {
  const matches = String(readData(`suites/cbor/${name}.edn`)).matchAll(/"encoded": h'(\w+)',?\s+"decoded": (.*?),?$/gm);
  return Array.from(matches, ([, encoded, decoded]) => ({ encoded, decoded: meaningOf(decoded) }));
}

onBothPaths("the CBOR suite", ({ make }) => {
  test.each(NAMES)("%s", (name) => {
    allowRestarts();
    const cases = casesOf(name);
    const { tests } = loads(readData(`suites/cbor/${name}.cbor`));
    expect(tests.map(({ decoded }) => decoded)).toStrictEqual(cases.map(({ decoded }) => decoded));
    for (const { encoded, decoded } of cases) {
      expect(make(t.any, { coding: CBOR }).decode(hex(encoded))).toStrictEqual(decoded);
      expect(make([t.any.optional()], { coding: CBOR }).decode(hex(`81${encoded}`))).toStrictEqual([decoded]);
    }
  });
});

test("what we write of the suite differs only where a value does not say its form", () => {
  const cases = NAMES.flatMap((name) => loads(readData(`suites/cbor/${name}.cbor`)).tests);
  const others = cases
    .filter(({ roundtrip = true, decoded }) => roundtrip && decoded !== undefined)
    .filter(({ encoded, decoded }) => !dumps(decoded).equals(encoded))
    .map(({ encoded }) => Buffer.from(encoded).toString("hex").slice(0, 10));
  const [numberKeys, tags] = [["a201020304"], ["c074323031", "d744010203", "d818456449", "d820776874", "f0", "f8ff"]];
  const wholeFloats = ["f90000", "f98000", "f93c00", "f97bff", "fa47c35000", "f9c400"];
  expect(others.sort()).toEqual([...numberKeys, ...tags, ...wholeFloats].sort());
});

const Order = t.object({
  id: t.uuid,
  total: t.decimal,
  big: t.bigint,
  at: t.date,
  tags: t.set(t.string),
  counts: t.map(t.int, t.number),
  raw: t.bytes,
});
const ORDER = {
  id: "123e4567-e89b-12d3-a456-426614174000",
  total: "12.50",
  big: -(2n ** 70n),
  at: new Date(1709211845123),
  tags: new Set(["é"]),
  counts: new Map([[1, 0.5]]),
  raw: Uint8Array.of(1),
};

test.each(["{}", '{"datetime_as_timestamp": True, "canonical": True}'])(
  "we read what cbor2 writes with %s",
  (options) => {
    allowRestarts();
    const program = `import cbor2, datetime, decimal, uuid
at = datetime.datetime(2024, 2, 29, 13, 4, 5, 123000, datetime.timezone.utc)
order = dict(id=uuid.UUID("${ORDER.id}"), total=decimal.Decimal("12.50"), big=-2**70, at=at, tags={"é"}, counts={1: .5}, raw=b"\\1")
print(cbor2.dumps(order, **${options}).hex())`;
    expect(loads(hex(run(PYTHON, ["-c", program])), Order)).toStrictEqual(ORDER);
  },
);

test("we read what cbor-x writes", () => {
  allowRestarts();
  const samples = Float64Array.of(1.5);
  const Wider = t.object({ order: Order, samples: t.typedArray(Float64Array), absent: t.int.optional() });
  const bytes = cborX.encode({ order: ORDER, samples, absent: undefined });
  expect(loads(bytes, Wider)).toStrictEqual({ order: ORDER, samples });
});

test("cbor-x reads what we write", () => {
  const plain = { ...ORDER, tags: ["é"], counts: [[1, 0.5]], raw: Buffer.of(1) };
  expect(cborX.decode(dumps(ORDER, Order))).toEqual(plain);
});

test.each(["twitter", "citm_catalog", "canada"])("%s goes to cbor-x and back", (name) => {
  const value = readJson(`corpus/${name}.json`);
  const text = (data) => JSON.stringify(data, (_, item) => (typeof item === "bigint" ? Number(item) : item));
  expect(text(cborX.decode(dumps(value))) === text(value)).toBe(true);
  expect(text(loads(cborX.encode(value))) === text(value)).toBe(true);
});
