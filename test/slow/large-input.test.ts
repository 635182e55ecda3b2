import { codec, decode, encode, t } from "bytefold";
import { json } from "bytefold/json";
import { msgpack } from "bytefold/msgpack";
import { yaml } from "bytefold/yaml";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import * as guard from "../../formats/memory/guard.js";
import { everywhere, failure, utf8 } from "../support/helpers.js";
import { outcomeOf } from "../support/outcome.js";

// What happens at the end of a real heap is in test/memory.

afterEach(() => vi.restoreAllMocks());

everywhere("limits", ({ coding, make }) => {
  test.each([
    ["typed", t.object({ a: [t.int], b: t.object({}) })],
    ["ignored", t.object({})],
    ["untyped", t.any],
  ])("maxValues holds exactly, %s", (_, type) => {
    const tree = { a: [1, 2, 3], b: {} };
    const within = (maxValues) => make(type, { limits: { maxValues } });
    for (const [method, input] of [
      ["decode", encode(tree, { coding })],
      ["deserialize", tree],
    ]) {
      expect(within(6)[method](input)).toEqual(make(type)[method](input));
      expect(failure(() => within(5)[method](input))).toMatchObject({ code: "limit", option: "limits.maxValues" });
    }
  });

  test("maxDigits holds exactly, in both directions, and can be raised", () => {
    const most = 1n - 10n ** 100_000n;
    for (const type of coding === "msgpack" ? [t.bigint] : [t.bigint, t.any]) {
      expect(make(type).decode(make(type).encode(most)) === most).toBe(true);
      const raised = make(type, { limits: { maxDigits: 100_001 } });
      const bytes = raised.encode(most - 1n);
      expect(raised.decode(bytes) === most - 1n).toBe(true);
      for (const work of [() => make(type).encode(most - 1n), () => make(type).decode(bytes)]) {
        expect(failure(work)).toMatchObject({ code: "limit", option: "limits.maxDigits" });
      }
    }
  });
});

describe.each(["json", "msgpack"])("a large input in %s", (coding) => {
  const Row = t.object({ id: t.int, text: t.string, at: t.tuple([t.int], t.int) });
  const rows = Array.from({ length: 25_000 }, (_, id) => ({ id, text: "é".repeat(40), at: [id, 1] }));
  const Table = t.object(
    { rows: [Row], byId: t.record(Row), data: t.any },
    { version: 2, migrations: { 1: (tree) => tree } },
  );
  const table = { rows, byId: { ...rows.slice(0, 2000) }, data: rows.slice(0, 2000) };

  test("is read by the interpreter as a small one is", () => {
    for (const bytes of [encode(table, Table, { coding }), encode(table, { coding })]) {
      expect(JSON.stringify(decode(bytes, Table, { coding, jit: false })) === JSON.stringify(table)).toBe(true);
    }
  });

  test("has its error worded with no tree of the whole", () => {
    const bytes = encode({ $v: 2, ...table, rows: [...rows, { id: "x", text: "", at: [1] }] }, { coding });
    const parse = vi.spyOn({ json, msgpack }[coding], "decode");
    expect(failure(() => decode(bytes, Table, { coding })).message).toBe(
      "expected int, got string at $.rows[25000].id",
    );
    expect(failure(() => decode(bytes, [t.int], { coding })).message).toBe("expected array, got object at $");
    expect(parse).not.toHaveBeenCalled();
    expect(failure(() => decode(bytes.subarray(0, -1), Table, { coding })).code).toBe("syntax");
  });
});

test.each(["json", "msgpack", "yaml", "json+gzip", "yaml+gzip", "msgpack+gzip", "json+deflate"])(
  "the hint for a large input in %s comes from its first bytes",
  (coding) => {
    const bytes = encode(
      Array.from({ length: 3000 }, (_, id) => ({ id, name: `é ${id}` })),
      { coding },
    );
    const parsers = [json, msgpack, yaml].map((format) => vi.spyOn(format, "decode"));
    const error = failure(() => decode(bytes, { coding: "msgpack+zlib" }));
    expect(error.message).toContain(
      `ByteCoding.${coding.replace(/(?:^|\+)(.)/g, (_, letter) => letter.toUpperCase())} or`,
    );
    expect(Math.max(...parsers.flatMap(({ mock }) => mock.calls.map(([input]) => input.length)))).toBeLessThanOrEqual(
      4096,
    );
  },
);

test("JSON that is read in pieces gives what it gives whole", () => {
  const parts = fc
    .sample(fc.jsonValue({ maxDepth: 3 }), { seed: 1, numRuns: 6000 })
    .map((value) => JSON.stringify(value));
  const list = `[${parts.join(" , ")}]`;
  const map = `{${parts.map((part, at) => `${JSON.stringify(at % 9 ? `k]"${at % 5000}` : "__proto__")}:${part}`)}}`;
  const safe = `[${parts.filter((part) => !/\d{16}|e\+/.test(part))}]`;
  const text = `{"a":[${list},[[${map}]],12345678901234567890],"b":[${Array(12).fill(safe)}],"c":"${"x".repeat(1e6)}"}`;
  const { decode: read } = codec(t.any, { coding: "json" });
  const texts = [
    text,
    text.replace('],"c"', ',],"c"'),
    text.slice(0, -2),
    text.replace('"b":[', `"b":[${"[".repeat(300)}`),
  ];
  const outcomes = () => texts.map((one) => outcomeOf(() => encode(read(utf8(one)), { coding: "json" }).toString()));
  const whole = outcomes();
  const room = vi.spyOn(guard, "hasAmpleRoom").mockReturnValue(false);
  expect(outcomes().map((outcome, at) => outcome.text === whole[at].text)).toEqual(texts.map(() => true));
  expect(whole.map(({ ok }) => ok)).toEqual([true, false, false, false]);
  expect(room).toHaveBeenCalled();
});
