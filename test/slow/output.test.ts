import { decode as decodeWithLibrary } from "@msgpack/msgpack";
import { codec, decode, encode, t } from "bytefold";
import * as json from "bytefold/json";
import * as yaml from "bytefold/yaml";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { ALL_FORMATS, codingOf, failure } from "../support/helpers.js";
import { writeWithLibrary } from "../support/yaml-oracle.js";

// Output passes through a chunk of 32 KiB, and strings take several ways by their length and their script.

const lengths = fc.oneof(
  fc.nat(70),
  fc.integer({ min: 250, max: 260 }),
  fc.integer({ min: 1020, max: 1030 }),
  fc.constantFrom(512, 513, 10_922, 10_923, 21_846, 70_000),
);
const units = fc.constantFrom("a", "é", "あ", "😀", "aaaaaaaé", '"', "\n", "\0", "\ufffd", "\uffff");
const texts = fc
  .tuple(units, lengths, units, fc.nat(9))
  .map(([unit, length, odd, rest]) => unit.repeat(length / unit.length) + odd + "b".repeat(rest));
const RUNS = { seed: 1, numRuns: 60 };

test("strings of any length and script are written as the libraries write them, wherever they fall", () => {
  const property = fc.property(fc.array(texts, { minLength: 8, maxLength: 30 }), (list) => {
    expect(decodeWithLibrary(encode(list, [t.string])).join() === list.join()).toBe(true);
    expect(String(encode(list, [t.string], { coding: "json" })) === JSON.stringify(list)).toBe(true);
    expect(json.dumps(list, [t.string]) === JSON.stringify(list)).toBe(true);
    expect(json.loads(JSON.stringify(list), [t.string]).join() === list.join()).toBe(true);
    expect(yaml.dumps(list) === writeWithLibrary(list)).toBe(true);
  });
  fc.assert(property, RUNS);
});

test.each([3, 30, 300, 3000, 30_000])("a lone surrogate among %i characters is kept or refused", (length) => {
  for (const unit of ["a", "あ"]) {
    for (const text of [`${unit.repeat(length)}\ud83d`, `\ude00${unit.repeat(length)}`]) {
      expect(json.dumps(text, t.string)).toBe(JSON.stringify(text));
      expect(failure(() => encode(text, t.string)).message).toMatch(/lone surrogate/);
      expect(failure(() => json.loads(`"${text}"`)).message).toMatch(/lone surrogate/);
    }
  }
});

describe.each(ALL_FORMATS)("in %s", (format) => {
  const coding = codingOf(format);
  const same = (type, value) => {
    const [compiled, interpreted] = [true, false].map((jit) =>
      codec(type, { coding, jit, limits: { maxDepth: 500 } }).encode(value),
    );
    expect(compiled.equals(interpreted)).toBe(true);
  };

  test("a very wide object, and a very deep one, pass the chunk's end", () => {
    const names = Array.from({ length: 3000 }, (_, at) => `aFieldWithANameOfSomeLength${at}`.slice(-30));
    same(
      t.object(Object.fromEntries(names.map((name) => [name, t.number]))),
      Object.fromEntries(names.map((name) => [name, Math.PI])),
    );
    const after = Object.fromEntries(names.slice(0, 20).map((name) => [name, Math.PI]));
    const Node = t.object({
      next: t.lazy(() => Node).nullable(),
      ...Object.fromEntries(names.slice(0, 20).map((name) => [name, t.number])),
    });
    same(
      Node,
      Array.from({ length: 400 }).reduce((next) => ({ next, ...after }), null),
    );
  });

  test.each([0, 15, 16, 70_000])(
    "an untyped map of %i keys has the right count, also across the chunk's end",
    (count) => {
      const map = (filler) => ({
        gone: undefined,
        ...Object.fromEntries(Array.from({ length: count }, (_, at) => [`k${at}`, at === 1 ? filler : at])),
      });
      same(t.any, [map("a"), map(["b".repeat(40_000), count < 100 ? map(1.5) : 1])]);
    },
  );

  test("a getter or conversion may encode in the middle of a write", () => {
    const Packed = t.custom(t.bytes, {
      encode: (value) => encode(value, { coding }),
      decode: (bytes) => decode(bytes, { coding }),
    });
    const type = t.object({ before: t.string, inner: Packed, size: t.int, after: t.string });
    const value = {
      before: "a".repeat(9000),
      inner: ["b".repeat(50_000)],
      get size() {
        return json.dumps(["c"], [t.string]).length;
      },
      after: "d",
    };
    expect(decode(encode([value, value], [type], { coding }), [type], { coding })).toEqual(Array(2).fill({ ...value }));
  });
});
