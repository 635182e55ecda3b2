import { fromTree, t, toTree } from "bytefold";
import fc from "fast-check";
import { Temporal } from "temporal-polyfill";

// A case is a type and an arbitrary of values that survive a round trip through it. These hold no other case.

const AWKWARD = [
  "",
  "NaN",
  "null",
  "yes",
  "No",
  "1e3",
  "0x1F",
  "01234",
  "2024-01-02",
  "a: b",
  "- x",
  " \n",
  "a\nb\n",
  "\ufeffx",
  "é",
  '"\\',
  "\0",
  "<<",
  "~",
];
export const strings = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string(),
  fc.string({ unit: "binary", maxLength: 20 }),
  fc.string({ unit: fc.constantFrom(..." \n\t:#-a1.é😀"), maxLength: 8 }),
  fc.string({ minLength: 28, maxLength: 300, size: "max" }),
);
export const keys = fc.oneof(strings, fc.constantFrom("__proto__", "constructor", "toString", "1", "$v"));
const nearPowers = fc
  .tuple(fc.nat(52), fc.integer({ min: -2, max: 2 }), fc.constantFrom(1, -1))
  .map(([power, offset, sign]) => sign * (2 ** power + offset) + 0);
export const ints = fc.oneof(fc.integer({ min: -40, max: 300 }), nearPowers, fc.maxSafeInteger());
const decimals = fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => digits / 10 ** places + 0);
const finite = fc.oneof(
  ints,
  decimals,
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
);
const numbers = fc.oneof({ weight: 6, arbitrary: finite }, fc.constantFrom(Number.NaN, 1 / 0, -1 / 0));
const dates = fc.oneof(
  fc.date({ noInvalidDate: true }),
  fc.nat(2 ** 31 - 1).map((n) => new Date(n * 1000)),
  fc.nat(2 ** 31 - 1).map((n) => new Date(n * 9001)),
);
export const plainRecord = (entries) => Object.fromEntries(entries);
const plainData = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(strings, finite, fc.boolean(), fc.bigInt({ min: 2n ** 53n, max: 2n ** 64n - 1n })),
    fc.array(fc.option(tie("data")), { maxLength: 3 }),
    fc.array(fc.tuple(keys, tie("data")), { maxLength: 3 }).map(plainRecord),
  ),
})).data;

class Celsius {
  constructor(degrees) {
    this.degrees = degrees;
  }
  [toTree]() {
    return [this.degrees];
  }
  static [fromTree](tree) {
    if (!Array.isArray(tree) || !Number.isInteger(tree[0])) throw new Error("not a temperature");
    return new Celsius(tree[0]);
  }
}

export const of = (name, type, values) => ({ name, type, values });

export const LEAVES = [
  of("json", t.json, fc.constantFrom(null, true, 1.5, "1.10", [], [{ a: "" }], { a: { b: null } })),
  of("string", t.string, strings),
  of("int", t.int, ints),
  of("number", t.number, numbers),
  of("boolean", t.boolean, fc.boolean()),
  of("null", t.null, fc.constant(null)),
  of("bigint", t.bigint, fc.oneof(ints.map(BigInt), fc.bigInt({ min: -(2n ** 65n), max: 2n ** 65n }))),
  of("bytes", t.bytes, fc.uint8Array({ maxLength: 300 })),
  of("date", t.date, dates),
  of("enum", t.enum(["a", "1", 1, 0, true, "no", 2.5]), fc.constantFrom("a", "1", 1, 0, true, "no", 2.5)),
  of("long enum", t.enum([..."abcdefghi", 0, ""]), fc.constantFrom(..."abcdefghi", 0, "")),
  of("bounded int", t.int.min(0).max(9), fc.nat(9)),
  of("bounded number", t.number.min(-1.5), fc.constantFrom(-1.5, 0, 7.25, 1 / 0)),
  of("bounded string", t.string.min(1).max(2), fc.constantFrom("a", "ab", "😀😀")),
  of(
    "checked",
    t.int.check((value) => value % 2 === 0, "odd"),
    fc.nat(99).map((n) => n * 2),
  ),
  of("email", t.email.describe("An address"), fc.constantFrom("a@example.com", "a.b+c@x-y.co")),
  of("pattern", t.string.pattern(/^a/g).nullable().describe("Text"), fc.constantFrom("a", "ab", null)),
  of("finite", t.number.finite(), finite),
  of(
    "bounded date",
    t.date.min(new Date(0)),
    fc.nat().map((time) => new Date(time)),
  ),
  of(
    "error",
    t.error,
    fc
      .tuple(fc.constantFrom(Error, TypeError), strings)
      .map(([Class, text]) => Object.assign(new Class(text), { stack: "a stack" })),
  ),
  of("uuid", t.uuid, fc.uuid()),
  of(
    "decimal",
    t.decimal.min("-1e9"),
    fc.constantFrom("0", "1.10", "-12.5", "1E+3", "123456789012345678901234567890.1"),
  ),
  of("isoDate", t.isoDate, fc.constantFrom("2024-02-29", "0001-01-01")),
  of("isoTime", t.isoTime, fc.constantFrom("12:30", "13:04:05.000078+05:30")),
  of("isoDuration", t.isoDuration, fc.constantFrom("P1D", "-PT0.5S", "P1Y2M3DT4H")),
  of(
    "url",
    t.url,
    fc.webUrl().map((text) => new URL(text)),
  ),
  of("regexp", t.regexp, fc.constantFrom(/a\/b/giu, /(?:)/, /\n[/]/)),
  of(
    "temporal",
    t.temporal(Temporal.PlainDate),
    fc.nat(9999).map((year) => new Temporal.PlainDate(year, 3, 4)),
  ),
  of("typedArray", t.typedArray(Int16Array), fc.int16Array()),
  of(
    "ndarray",
    t.ndarray,
    fc.int32Array({ minLength: 6, maxLength: 6 }).map((data) => ({ shape: [2, 3], dtype: "int32", data })),
  ),
  of("any", t.any, plainData),
  of(
    "hooked",
    t.class(Celsius),
    fc.nat(99).map((n) => new Celsius(n)),
  ),
  of(
    "custom",
    t.custom(t.tuple([t.int]), { encode: ({ n }) => [n], decode: ([n]) => ({ n }) }),
    ints.map((n) => ({ n })),
  ),
  of(
    "scalar union",
    t.union([t.string, t.number, t.boolean, t.null]),
    fc.option(fc.oneof(strings, finite, fc.boolean())),
  ),
  of(
    "literal union",
    t.union([t.literal("never"), t.date, t.enum([1, 2])]),
    fc.oneof(dates, fc.constantFrom("never", 1, 2)),
  ),
];
