import { codec, decode, encode, Model, t } from "bytefold";
import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Operation } from "../../../../src/core/coding/stages/operation.js";
import { takeFaults } from "../../../support/watch-generator.js";
import { WIRE_FORMS } from "../../../support/wire-forms.js";

// A fast path that always gave up would pass every other test, so these count how often it does.
const restarts = ["interpret", "startOver"].map((method) => vi.spyOn(Operation.prototype, method));
const countRestarts = () => restarts.reduce((count, spy) => count + spy.mock.calls.length, 0);
afterEach(() => vi.clearAllMocks());

const sorted = (tree) => {
  if (Array.isArray(tree)) return tree.map(sorted);
  if (tree?.constructor !== Object) return tree;
  return Object.fromEntries(
    Object.keys(tree)
      .sort()
      .map((key) => [key, sorted(tree[key])]),
  );
};

class Card extends Model({ lastDigits: t.string, fee: t.int.default(0) }) {}
const Node = t.object({
  userName: t.string.min(1),
  payment: t.union({ card: Card }).nullable().optional(),
  at: t.date,
  children: [t.lazy(() => Node)],
});
const leaf = { userName: "b", at: new Date(1), children: [] };
const node = { userName: "a", payment: new Card({ lastDigits: "1" }), at: new Date(0), children: [leaf] };

describe.each(["json", "msgpack", "yaml"])("the %s fast path", (coding) => {
  test.each(WIRE_FORMS)("handles $name", ({ type, value }) => {
    const made = codec(type, { coding });
    made.decode(made.encode(value));
    made.deserialize(made.serialize(value));
    expect(countRestarts()).toBe(0);
  });

  test.each([
    { naming: "snake_case" },
    { omitNull: true },
    { unknownKeys: "reject" },
    { missing: "skip" },
    { coerce: true },
    { validate: false },
    { layout: "array" },
    { dates: "iso" },
    { indent: 2 },
    { converters: [[Date, t.custom(t.int, { encode: Number, decode: (time) => new Date(time) })]] },
  ])("handles the option %o", (options) => {
    const made = codec(Node, { coding, ...options });
    expect(made.decode(made.encode(node))).toEqual(node);
    expect(countRestarts()).toBe(0);
  });

  test("handles keys in any order, unknown keys, defaults, casts and old versions", () => {
    const tree = { ...codec(Node).serialize(node), extra: [{ a: 1 }], payment: { type: "card", lastDigits: 1 } };
    expect(decode(encode(sorted(tree), { coding, indent: 1 }), Node, { coding, coerce: true })).toEqual(node);
    const Lifted = t.object({ a: t.int }, { version: 2, migrations: { 1: ({ b }) => ({ a: b }) } });
    expect(decode(encode([{ b: 1 }], { coding }), [Lifted], { coding })).toEqual([{ a: 1 }]);
    expect(countRestarts()).toBe(0);
  });

  test("hands an error to the interpreter once", () => {
    expect(() => encode({ ...node, children: [{ ...leaf, userName: "" }] }, Node, { coding })).toThrow("at least 1");
    expect(countRestarts()).toBe(1);
  });

  test("takes any name", () => {
    const names = ['"]; throw 1; //', "\\", "\u2028", "`${x}`", "MISS", "\0".repeat(9), "*/"];
    const fill = (make) => Object.fromEntries(names.map((name) => [name, make(name)]));
    const made = codec(t.union(fill(() => t.object(fill((name) => t.literal(name))))), { coding });
    const value = { type: names[0], ...fill((name) => name) };
    expect(made.decode(made.encode(value))).toEqual(value);
    expect(countRestarts()).toBe(0);
  });
});

describe("JSON numbers on the fast path", () => {
  const { encode: write, decode: read } = codec([t.number], { coding: "json" });
  const digits = (most) =>
    fc.string({ unit: fc.constantFrom(..."0123456789"), minLength: 1, maxLength: most, size: "max" });
  const decimals = fc
    .tuple(fc.constantFrom("", "-"), digits(15), digits(20))
    .map(([sign, whole, part]) => `${sign}${Number(whole)}.${part}`);

  test("are read as JSON.parse reads them", () => {
    const ties = [
      "9007199254.7409925",
      "4503599627370.4965",
      "0.5000000000000000555",
      "562949953421312.0625",
      "562949953421312.1875",
    ];
    const text = `[${[...ties, ...fc.sample(fc.noBias(decimals), { seed: 1, numRuns: 50_000 })]}]`;
    expect(read(Buffer.from(text)).join()).toBe(JSON.parse(text).join());
    expect(countRestarts()).toBe(0);
  });

  test("are written as JSON.stringify writes them", () => {
    const powers = Array.from({ length: 100 }, (_, index) => [2 ** (index - 50), 10 ** (index / 4 - 10)]).flat();
    const near = powers.flatMap((power) => [power, power * (1 + 2 ** -52), power * (1 - 2 ** -53)]);
    const random = fc.oneof(
      decimals.map(Number),
      fc.double({ min: -1e15, max: 1e15, noNaN: true }),
      fc.maxSafeInteger(),
    );
    const numbers = [...near, ...fc.sample(fc.noBias(random), { seed: 1, numRuns: 50_000 })];
    expect(String(write(numbers))).toBe(JSON.stringify(numbers));
  });
});

test("a type that uses one part twice at each of many levels compiles", () => {
  const type = Array.from({ length: 40 }).reduce((inner) => t.tuple([inner, inner]).nullable(), t.int);
  expect(codec(type).compiled).toBe(true);
});

test("a fault of the generator is noticed by the tests", () => {
  expect(new Operation(String, () => new Function("not code")).run(1)).toBe("1");
  expect(new Operation(String, () => expect.unreachable).run(2)).toBe("2");
  expect(takeFaults()).toEqual([
    expect.stringMatching(/does not compile/),
    expect.stringMatching(/gave up on valid input/),
  ]);
});
