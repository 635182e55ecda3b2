import { codec, decode, encode, t } from "bytefold";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Operation, VALUES_WORTH_COMPILING } from "../../src/core/coding/stages/operation.js";
import { everywhere, failure, hex, onBothPaths, runModule, utf8 } from "../support/helpers.js";
import { allowRestarts, compileWhen } from "../support/watch-generator.js";

describe("code is generated", () => {
  const Row = t.object({ id: t.int });
  const watchCompiling = () => {
    compileWhen();
    const spy = vi.spyOn(Operation.prototype, "prepare");
    onTestFinished(() => spy.mockRestore());
    return spy;
  };

  test.each(["encode", "serialize"])("for %s only once the type has done enough work", (method) => {
    const prepare = watchCompiling();
    const write = codec(t.object({ rows: [Row] }))[method];
    const rows = { rows: Array(VALUES_WORTH_COMPILING / 10).fill({ id: 1 }) };
    // Each row counts twice: as an item, and by its field.
    const interpreted = [1, 2, 3, 4, 5].map(() => write(rows));
    expect(prepare).not.toHaveBeenCalled();
    expect(write(rows)).toEqual(interpreted[0]);
    expect(prepare).toHaveBeenCalledOnce();
  });

  test('for every format that "auto" may find, when `compiled` is read', () => {
    const inputs = ["json", "msgpack", "yaml"].map((coding) => encode({ id: 1 }, { coding }));
    const made = codec(Row, { coding: "auto" });
    expect(made.compiled).toBe(true);
    const prepare = vi.spyOn(Operation.prototype, "prepare");
    onTestFinished(() => prepare.mockRestore());
    expect(inputs.map(made.decode)).toEqual(Array(3).fill({ id: 1 }));
    expect(prepare).not.toHaveBeenCalled();
  });

  test("at once for a large input", () => {
    const [small, large] = [encode(["small"]), encode(["x".repeat(5e6)])];
    const prepare = watchCompiling();
    const read = codec([t.string]).decode;
    read(small);
    expect(prepare).not.toHaveBeenCalled();
    read(large);
    expect(prepare).toHaveBeenCalledOnce();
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

onBothPaths("a version that is a bigint", ({ make }) => {
  test("is read", () => expect(make(t.object({})).deserialize({ $v: 1n })).toEqual({}));
});

everywhere("kept keys", ({ make, coding }) => {
  test("are written in the order of a tree, however many there are", () => {
    const Loose = t.object({ b: t.int }, { rest: t.int });
    const many = Object.fromEntries(Array.from({ length: 70_000 }, (_, at) => [`k${at}`, at]));
    for (const value of [
      { b: 1, a: 2 },
      { b: 1, 7: 2 },
      { b: 1, ...many },
    ]) {
      const bytes = make(Loose).encode(value);
      expect(bytes.equals(encode(value, { coding }))).toBe(true);
      expect(Object.keys(decode(bytes, Loose, { coding })).length).toBe(Object.keys(value).length);
    }
  });
});
