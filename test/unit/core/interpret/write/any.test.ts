import { runInNewContext } from "node:vm";
import { decode, deserialize, encode, Model, serialize, t } from "bytefold";
import { select, view } from "bytefold/reshape";
import { expect, test } from "vitest";
import { CBOR, everywhere, failure } from "../../../../support/helpers.js";

test("a view of a list goes through the iterable hook", () => {
  const book = { readers: { all: () => [{ name: "Ada" }] } };
  const options = { iterable: (many) => many.all(), nested: () => expect.unreachable() };
  expect(select(book, [{ readers: view([["name"]]) }], options)).toEqual({ readers: [{ name: "Ada" }] });
});

class Declared extends Model({ userId: t.bigint }, { naming: "snake_case" }) {}

class Undeclared {
  shown = 1;
  _hidden = 2;
  method = () => 3;
  absent = undefined;
}

test("values are written by what they are", () => {
  const value = {
    _kept: 1,
    absent: undefined,
    declared: new Declared({ userId: 1n }),
    undeclared: new Undeclared(),
    url: new URL("https://example.com/"),
    date: new Date(0),
    bytes: Buffer.from([1]),
    set: new Set([1]),
    map: new Map([[1, new Set()]]),
    big: 5n,
  };
  expect(serialize(value)).toStrictEqual({
    _kept: 1,
    declared: { user_id: "1" },
    undeclared: { shown: 1 },
    url: "https://example.com/",
    date: "1970-01-01T00:00:00.000Z",
    bytes: "AQ==",
    set: [1],
    map: [[1, []]],
    big: 5n,
  });
});

test("values from another realm are known too", () => {
  const value = runInNewContext("({ date: new Date(0), bytes: new Uint8Array(1), set: new Set([1]), _a: [] })");
  expect(decode(encode(value))).toEqual({ date: new Date(0), bytes: new Uint8Array(1), set: [1], _a: [] });
});

test("deserialize without a type copies the tree", () => {
  const tree = { a: [new Uint8Array(1)] };
  expect(deserialize(tree)).toEqual(tree);
  expect(deserialize(tree).a[0]).not.toBe(tree.a[0]);
});

test("what a format cannot hold is an error", () => {
  expect(failure(() => encode({ a: Number.NaN }, { coding: "json" })).path).toEqual(["a"]);
  expect(decode(encode(Number.NaN))).toBeNaN();
  expect(failure(() => encode([2n ** 64n])).message).toMatch(/past 64 bits.*t\.bigint at \$\[0\]/);
  expect(decode(encode(2n ** 99n, { coding: "json" }), { coding: "json" })).toBe(2n ** 99n);
});

everywhere("untyped values", ({ coding, make, roundTrip }) => {
  test("no digit is lost, and a large double stays a number", () => {
    const numbers = [2n ** 53n, -(2n ** 63n), 2n ** 64n - 1n, 2 ** 53 - 1, 2 ** 53, 1e20, -1.5e300];
    expect(roundTrip(t.any, numbers)).toStrictEqual(numbers);
    expect(roundTrip(t.object({ numbers: t.any }), { numbers })).toStrictEqual({ numbers });
    expect(roundTrip(t.any, 5n)).toBe(5);
  });

  test.each([
    ["a Promise", Promise.resolve()],
    ["an invalid Date", new Date(Number.NaN)],
    ["a function", () => 1],
    ["a symbol", Symbol.iterator],
    ["undefined in a list", undefined],
    ["a RegExp", /a/],
    ["an Error", new Error("x")],
    ["a WeakMap", new WeakMap()],
    // CBOR has tags for typed arrays.
    coding === CBOR ? ["a DataView", new DataView(new ArrayBuffer(1))] : ["a typed array", new Float32Array(1)],
    ["an iterator", [].values()],
  ])("%s is an error with its path", (_, value) => {
    expect(failure(() => make(t.any).encode({ a: [value] }))).toMatchObject({
      name: "EncodeError",
      code: "type",
      path: ["a", 0],
    });
  });

  test("a cycle is an error where it closes, but sharing is not", () => {
    const shared = { list: [] };
    expect(roundTrip(t.any, Array(200).fill(shared))).toHaveLength(200);
    shared.list.push(new Set([shared]));
    expect(failure(() => make(t.any).encode(shared))).toMatchObject({ code: "cycle", path: ["list", 0, 0] });
  });

  test("omitNull reaches untyped objects", () => {
    expect(roundTrip(t.any, { a: null, b: [null] }, { omitNull: true })).toStrictEqual({ b: [null] });
  });
});
