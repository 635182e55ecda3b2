import { deserialize, encode, serialize, t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure, hex, onBothPaths, runModule, utf8 } from "../../../support/helpers.js";
import { allowRestarts } from "../../../support/watch-generator.js";

onBothPaths("what is plain", ({ make }) => {
  test("process.env is an object and a record", () => {
    expect(make(t.object({ PATH: t.string })).deserialize(process.env)).toEqual({ PATH: process.env.PATH });
    expect(make(t.record(t.string).min(1)).serialize(process.env)).toEqual({ ...process.env });
    expect(serialize(process.env)).toEqual({ ...process.env });
  });
});

everywhere("both paths", ({ roundTrip }) => {
  test("a conversion may reuse its bytes and its date", () => {
    const [bytes, date] = [new Uint8Array(1), new Date(0)];
    const reusing = (wire) =>
      t.custom(wire, {
        encode: (n) => ({ bytes: bytes.fill(n), date: date.setTime(n) && date }),
        decode: (wired) => (wired.bytes[0] === +wired.date ? wired.bytes[0] : 0),
      });
    expect(roundTrip([reusing(t.object({ bytes: t.bytes, date: t.date }))], [1, 2, 3])).toEqual([1, 2, 3]);
  });
});

everywhere("a Map that is read from a map", ({ coding, isBinary, make }) => {
  const binary = coding === "msgpack" ? "81a16d 83 1e01 0a02 1403" : "a1616d a3 181e01 0a02 1403";
  const text = coding === "yaml" ? "m:\n  30: 1\n  10: &a 2\n  20: 3" : '{"m":{"30":1,"10":2,"20":3}}';
  const m = t.map(t.int, t.int);
  const migrations = { 1: (tree) => tree, 2: (tree) => ({ ...tree }) };
  test.each([
    ["a field", t.object({ m })],
    ["an old version", t.object({ m }, { version: 3, migrations })],
    ["a graph", t.object({ m }, { shared: true })],
    ["a member that is tried", t.union([t.object({ m: t.int }), t.object({ m })], { match: "first" })],
  ])("has the order of the input, in %s", (_, type) => {
    if (coding.format) allowRestarts();
    expect([
      ...make(type)
        .decode(isBinary ? hex(binary) : utf8(text))
        .m.keys(),
    ]).toEqual([30, 10, 20]);
  });
});

onBothPaths("bytes that are read in order", ({ make }) => {
  const json = (text, type, options) => make(type, { coding: "json", ...options }).decode(utf8(text));
  const Pet = t.union({ cat: t.object({ lives: t.int }), dog: t.object({ bark: t.string }) });

  test("take the last of a repeated key, as JSON.parse does", () => {
    allowRestarts();
    expect(json('{"a":"x","b":1,"a":2}', t.object({ a: t.int }))).toEqual({ a: 2 });
    expect(json('{"a":"x","a":2}', t.record(t.int))).toEqual({ a: 2 });
    expect(json('{"z":"x","z":2}', t.object({}, { rest: t.int }))).toEqual({ z: 2 });
    expect(json('{"$v":9,"a":1,"$v":1}', t.object({ a: t.int }))).toEqual({ a: 1 });
    expect(json('{"type":"cat","lives":1,"bark":"b","type":"dog"}', Pet)).toEqual({ type: "dog", bark: "b" });
  });

  test("have their issues in the order of the fields", () => {
    const Row = t.object({ a: t.int, userId: t.int, c: t.int }, { unknownKeys: "reject" });
    const { issues } = failure(() => json('{"user_id":1,"c":"x","a":"y"}', Row));
    expect(issues.map(({ path, code }) => `${path} ${code}`)).toEqual([
      "a type",
      "userId missing",
      "c type",
      "user_id unknown_key",
    ]);
    expect(issues[1].message).toContain('found "user_id"');
  });

  test("report a fault of syntax before any issue, and a newer version alone", () => {
    expect(failure(() => json(`[${'"x",'.repeat(200)}?]`, [t.int])).code).toBe("syntax");
    expect(failure(() => json('{"a":"x","$v":2}', t.object({ a: t.int }))).issues).toMatchObject([{ code: "version" }]);
  });

  test("let a later key overrule any number of issues", () => {
    allowRestarts();
    const [wrong, Row] = [JSON.stringify(Array(100).fill("x")), t.object({ a: [t.int] })];
    expect(json(`{"a":${wrong},"a":[1]}`, Row)).toEqual({ a: [1] });
    expect(failure(() => json(`{"a":${wrong},"$v":2}`, Row)).code).toBe("version");
  });

  test("notice the key of another member after the one that chose", () => {
    const Either = t.union([t.object({ a: t.int }, { rest: t.any }), t.object({ b: t.int })]);
    expect(json('{"z":1,"a":1}', Either)).toEqual({ a: 1, z: 1 });
    expect(failure(() => json('{"a":1,"b":2}', Either)).message).toContain('got "a" and "b"');
  });

  test.each([0, 3e6])("refuse two keys that are the same as strings, before %i more bytes", (size) => {
    const bytes = Buffer.concat([hex("82 a161 82 0101 a13102 a162"), encode("x".repeat(size))]);
    for (const type of [t.any, t.object({}), t.object({ a: t.record(t.int) }), t.object({ a: t.object({ 1: t.int }) })])
      expect(failure(() => make(type).decode(bytes)).message).toContain("the same as strings");
  });
});

test.each(["json", "msgpack"])("with maxDepth raised, deep %s is written and read from the first call", (coding) => {
  const program = `
    import { codec, t } from "bytefold";
    const Chain = t.object({ next: t.lazy(() => Chain).optional() });
    const roundTrip = (type, depth) => {
      const { encode, decode } = codec(type, { coding: "${coding}", limits: { maxDepth: 1e4 } });
      return "next" in decode(encode(Array.from({ length: depth }).reduce((next) => ({ next }), {})));
    };
    console.log(roundTrip(Chain, 2000), roundTrip(t.object({ next: t.any }), 1000));`;
  expect(runModule(program)).toBe("true true");
});

test.each([t.record(t.int), t.object({ a: t.int })])("NaN is not taken for an object", (type) => {
  expect(() => deserialize(Number.NaN, type)).toThrow("expected object, got number at $");
});
