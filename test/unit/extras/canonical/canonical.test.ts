import { codec, Model, t } from "bytefold";
import { canonical } from "bytefold/canonical";
import { loads } from "bytefold/json";
import { lossless } from "bytefold/lossless";
import fc from "fast-check";
import { expect, test } from "vitest";
import { samples } from "../../../support/arbitraries.js";
import { failure } from "../../../support/helpers.js";

/** An equal value, with the keys and members of all its parts in the opposite order. */
function turned(value) {
  if (Array.isArray(value)) return value.map(turned);
  if (value instanceof Set || value instanceof Map) return new value.constructor(turned([...value]).reverse());
  return value?.constructor === Object ? Object.fromEntries(turned(Object.entries(value)).reverse()) : value;
}

test("the order of insertion never changes the text, and the text gives the value back", () => {
  const property = fc.property(samples, ({ type, value, options }) => {
    const text = canonical(value, type, options);
    expect(canonical(turned(value), type, options)).toBe(text);
    expect(canonical(loads(text, type, options), type, options)).toBe(text);
    const exact = { ...options, omitNull: false };
    expect(loads(canonical(value, type, exact), type, exact)).toEqual(value);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("untyped Sets, Maps and instances are in order at any depth, and integers keep their digits", () => {
  class Query extends Model({ tags: t.set(t.string), at: t.date }) {}
  const value = {
    b: new Map([
      ["y", new Set([10, 9])],
      ["x", new Set()],
    ]),
    a: [new Query({ tags: new Set("ba"), at: new Date(0) }), 2n ** 64n + 1n],
    c: undefined,
  };
  const text =
    '{"a":[{"at":"1970-01-01T00:00:00.000Z","tags":["a","b"]},18446744073709551617],"b":[["x",[]],["y",[10,9]]]}';
  expect([canonical(value), canonical(turned(value))]).toEqual([text, text]);
  expect(canonical({ b: null, a: -0 }, { omitNull: true })).toBe('{"a":0}');
});

test("as a lossless type, values that plain JSON would merge have their own texts, whatever their identity", () => {
  const Anything = lossless();
  const values = [
    [1],
    new Set([1]),
    [1n],
    ["1"],
    new Date(0),
    new Date(0).toISOString(),
    {},
    { a: undefined },
    0,
    -0,
    Number.NaN,
    null,
    "\ud800",
  ];
  expect(new Set(values.map((value) => canonical(value, Anything))).size).toBe(values.length);
  const part = new Map([
    [{ b: 1, a: 2 }, new Set([2, 1])],
    [1, 1],
  ]);
  expect(canonical([part, part], Anything)).toBe(canonical([turned(part), turned(part)], Anything));
});

test("what has no one text is refused with its path", () => {
  const cycle = { next: [] };
  cycle.next.push(cycle);
  const Chain = t.object({ next: [t.lazy(() => Chain)] }, { shared: true });
  for (const type of [undefined, Chain, lossless()])
    expect(failure(() => canonical(cycle, type))).toMatchObject({
      code: "cycle",
      message: expect.stringContaining("at $.next[0]"),
    });
  for (const part of [Number.NaN, "\ud800", undefined, () => 1])
    expect(failure(() => canonical({ a: [part] })).path).toEqual(["a", 0]);
  expect(failure(() => canonical("long", { limits: { maxBytes: 5 } })).code).toBe("limit");
  expect(failure(() => canonical({ "\ud800": 1 })).message).toMatch(/lone surrogate/);
});

test("what another call does within a conversion does not count against the limit on repeats", () => {
  const other = codec([t.int], { jit: false });
  const numbers = new Array(1_200_000).fill(0);
  const Sized = t.custom(t.int, { encode: () => other.serialize(numbers).length, decode: () => ({}) });
  const twice = {};
  expect(canonical([[twice], [twice]], [[Sized]])).toBe("[[1200000],[1200000]]");
});
