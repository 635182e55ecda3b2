import { ExtData } from "@msgpack/msgpack";
import { decode, encode, t } from "bytefold";
import { decodeRecords } from "bytefold/stream";
import { describe, expect, test } from "vitest";
import { failure, hex, onBothPaths, utf8 } from "../support/helpers.js";
import { readData, readJson } from "./data.js";

const Json = t.union([
  t.null,
  t.boolean,
  t.number,
  t.string,
  t.array(t.lazy(() => Json)),
  t.record(t.lazy(() => Json)),
]);

onBothPaths("the JSON suite", ({ make }) => {
  // Nullable, so that our own reader runs on the fast path, rather than JSON.parse.
  const types = [t.any, t.any.nullable(), Json];
  test.each(readJson("suites/json.json"))("$name", ({ base64 }) => {
    const bytes = Buffer.from(base64, "base64");
    for (const type of types) expect(make(type, { coding: "json" }).decode(bytes)).toStrictEqual(JSON.parse(bytes));
  });

  test.each(["twitter", "citm_catalog", "canada"])("%s.json is read as JSON.parse reads it, and comes back", (name) => {
    const bytes = readData(`corpus/${name}.json`);
    const value = make(t.any.nullable(), { coding: "json" }).decode(bytes);
    expect(JSON.stringify(value, (_, item) => (typeof item === "bigint" ? Number(item) : item))).toBe(
      JSON.stringify(JSON.parse(bytes)),
    );
    expect(encode(decode(encode(value)), { coding: "json" }).equals(encode(value, { coding: "json" }))).toBe(true);
  });
});

/** The untyped value of a case, and its type with the value that this gives. */
function expectations(entry) {
  if ("bignum" in entry) {
    const value = BigInt(entry.bignum);
    return [Number.isSafeInteger(Number(value)) ? Number(value) : value, t.bigint, value];
  }
  if ("number" in entry) return [entry.number, Number.isInteger(entry.number) ? t.int : t.number];
  if ("binary" in entry) return [new Uint8Array(hex(entry.binary)), t.bytes];
  if ("timestamp" in entry) return [new Date(entry.timestamp[0] * 1000 + Math.floor(entry.timestamp[1] / 1e6)), t.date];
  if ("ext" in entry) return [new ExtData(entry.ext[0], new Uint8Array(hex(entry.ext[1]))), t.any.nullable()];
  const types = { nil: t.null, bool: t.boolean, string: t.string, array: t.array(Json), map: t.record(Json) };
  const kind = Object.keys(types).find((name) => name in entry);
  return [entry[kind], types[kind]];
}

onBothPaths("the MessagePack suite", ({ make }) => {
  const cases = Object.values(readJson("suites/msgpack.json")).flat();
  test.each(cases.map((entry) => [entry.msgpack[0].slice(0, 50), entry]))("%s", (_, entry) => {
    const [untyped, type, typed = untyped] = expectations(entry);
    for (const bytes of entry.msgpack.map(hex)) {
      expect(make(t.any).decode(bytes)).toStrictEqual(untyped);
      expect(make(type).decode(bytes)).toStrictEqual(typed);
    }
    // A Date has no nanoseconds to write back.
    if (entry.timestamp?.[1] % 1e6) return;
    for (const written of [make(t.any).encode(untyped), make(type).encode(typed)])
      expect(entry.msgpack.map(hex)).toContainEqual(written);
  });
});

describe("the YAML suite", () => {
  const cases = readJson("suites/yaml.json");
  const read = (text) => decode(utf8(text), { coding: "yaml" });
  /** The suite's values stand one after another, each starting a line of its own. */
  const valuesOf = ({ json }) => (json.match(/^(?:[[{]\n[\s\S]*?^[\]}]|\S.*)/gm) ?? []).map((text) => JSON.parse(text));
  const valid = cases.filter(({ fail, json }) => !fail && json !== undefined);

  test.each(cases.filter(({ fail }) => fail))("$id is refused: $name", ({ yaml }) => {
    expect(failure(() => read(yaml)).message).toMatch(/^invalid YAML at line \d+, column \d+: /);
  });

  test.each(valid.filter((entry) => valuesOf(entry).length === 1))("$id matches: $name", (entry) => {
    const [value] = valuesOf(entry);
    // The suite gives !!binary as its base64 text.
    const asBytes = () =>
      Object.fromEntries(
        Object.entries(value).map(([key, text]) => [
          key,
          key === "description" ? text : new Uint8Array(Buffer.from(text, "base64")),
        ]),
      );
    const expected = entry.yaml.includes("!!binary") ? asBytes() : value;
    expect(read(entry.yaml)).toStrictEqual(expected);
    expect(decode(encode(expected, { coding: "yaml" }), { coding: "yaml" })).toStrictEqual(expected);
  });

  test.each(valid.filter((entry) => valuesOf(entry).length > 1))("$id streams as records: $name", async (entry) => {
    async function* chunks() {
      yield utf8(entry.yaml);
    }
    const records = [];
    for await (const record of decodeRecords(chunks(), { coding: "yaml" })) records.push(record);
    // An empty document is not a record.
    expect(records.filter((value) => value !== null)).toStrictEqual(valuesOf(entry).filter((value) => value !== null));
  });
});
