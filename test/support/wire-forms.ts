import { fromTree, Model, t, toTree } from "bytefold";
import { lossless } from "bytefold/lossless";
import { Temporal } from "temporal-polyfill";

class Cat extends Model({ lives: t.int }) {}
class Dog extends Model({ tricks: [t.string] }) {}

class Point {
  constructor(x, y) {
    Object.assign(this, { x, y });
  }
  [toTree]() {
    return [this.x, this.y];
  }
  static [fromTree]([x, y]) {
    return new Point(x, y);
  }
}

const Chain = t.object({ next: t.lazy(() => Chain).nullable() });
const Sparse = { a: t.int.optional(), b: t.string.nullable().optional(), c: t.int, d: t.int.optional() };
const Pet = t.union({ cat: Cat, dog: Dog }, { tag: "type" });
const pet = new Dog({ tricks: ["sit"] });

const mark = ($type, $value) => ({ $type, $value });
const form = (name, type, value, tree = value) => ({ name, type, value, tree });

/** One value of every type and layout, with its tree. The golden bytes are of these, so they may only be added to. */
export const WIRE_FORMS = [
  form("string", t.string, 'é "😀"\n'),
  form("boolean", t.boolean, true),
  form("null", t.null, null),
  form("int", t.int, -(2 ** 53) + 1),
  form("number", t.number, 0.1),
  form("non-finite", [t.number], [Number.NaN, 1 / 0, -1 / 0], ["NaN", "Infinity", "-Infinity"]),
  form("bigint", [t.bigint], [1n, 2n ** 64n - 1n, 2n ** 64n], ["1", "18446744073709551615", "18446744073709551616"]),
  form("bytes", t.bytes, Uint8Array.of(0, 255), "AP8="),
  form("date", t.date, new Date(1709211845123), "2024-02-29T13:04:05.123Z"),
  form("isoDate", t.isoDate, "2024-02-29"),
  form("isoTime", t.isoTime, "13:04:05.000078+05:30"),
  form("isoDuration", t.isoDuration, "P1DT2H"),
  form("uuid", t.uuid, "123e4567-e89b-12d3-a456-426614174000"),
  form("decimal", t.decimal, "12.50"),
  form("url", t.url, new URL("https://example.com/a?b"), "https://example.com/a?b"),
  form("regexp", t.regexp, /a\/b/gi, "/a\\/b/gi"),
  form("temporal", t.temporal(Temporal.PlainDate), new Temporal.PlainDate(2024, 2, 29), "2024-02-29"),
  form("literal", t.literal("on"), "on"),
  form("enum", t.enum([1, "two"]), 1),
  form("array", t.array(t.int), [1, 2]),
  form("set", t.set(t.string), new Set(["b", "a"]), ["b", "a"]),
  form("tuple", t.tuple([t.int], t.string), [1, "a", "b"]),
  form("record", t.record(t.int), { b: 1, a: 2 }),
  form(
    "map",
    t.map(t.int, t.string),
    new Map([
      [2, "b"],
      [1, "a"],
    ]),
    [
      [2, "b"],
      [1, "a"],
    ],
  ),
  form("typedArray", t.typedArray(Float32Array), Float32Array.of(1), "AACAPw=="),
  form("ndarray", t.ndarray, { shape: [1, 2], dtype: "int16", data: Int16Array.of(1, 2) }, [
    [1, 2],
    "int16",
    "AQACAA==",
    [4, 2],
  ]),
  form(
    "object",
    t.object({ userId: t.int, b: t.int.alias("B") }, { naming: "snake_case" }),
    { userId: 1, b: 2 },
    { user_id: 1, B: 2 },
  ),
  form("class", Cat, new Cat({ lives: 9 }), { lives: 9 }),
  form("hooks", Point, new Point(1, 2), [1, 2]),
  form("union", [t.union([t.int, t.date])], [1, new Date(0)], [1, "1970-01-01T00:00:00.000Z"]),
  form("tagged union", Pet, pet, { type: "dog", tricks: ["sit"] }),
  form("lazy", Chain, { next: { next: null } }),
  form(
    "custom",
    t.custom(t.string, { encode: (list) => list.join(), decode: (text) => text.split(",") }),
    ["a", "b"],
    "a,b",
  ),
  form("any", t.any, { a: [1, null, "x"] }),
  form(
    "shorthands",
    t.tuple([String, Number, Boolean, BigInt, Date, Uint8Array]),
    ["a", 1.5, false, 1n, new Date(0), Uint8Array.of(1)],
    ["a", 1.5, false, "1", "1970-01-01T00:00:00.000Z", "AQ=="],
  ),
  form("version", t.object({ a: t.int }, { version: 2 }), { a: 1 }, { $v: 2, a: 1 }),
  form("array layout", t.object(Sparse, { layout: "array" }), { c: 1 }, [null, {}, 1]),
  form("array layout with version and tag", t.object({ pet: Pet }, { layout: "array", version: 2 }), { pet }, [
    2,
    ["dog", ["sit"]],
  ]),
  form("email", t.email, "ada@example.com"),
  form("error", t.error, Object.assign(new TypeError("no"), { stack: "here" }), {
    name: "TypeError",
    message: "no",
    stack: "here",
  }),
  form("kept keys", t.object({ a: t.int }, { unknownKeys: "keep" }), { a: 1, b: [2] }),
  form(
    "keyed union",
    [t.union([t.object({ data: t.int }), t.object({ error: t.string })])],
    [{ data: 1 }, { error: "no" }],
  ),
  form("json", t.json, { a: [null, true, 1.5, "1"] }),
  form(
    "marks",
    t.array(t.union([t.string, t.int, t.date, t.bigint, t.bytes])),
    ["a", 1, new Date(0), 1n, new Uint8Array([1])],
    ["a", 1, mark("Date", "1970-01-01T00:00:00.000Z"), mark("BigInt", "1"), mark("Uint8Array", "AQ==")],
  ),
  form("no tag", t.union([t.object({ kind: t.literal("a").optional() }), t.object({ kind: t.literal("b") })]), {}),
  form("first match", t.union([t.uuid, t.email], { match: "first" }), "a@example.com"),
  form("shared", t.array(t.object({ n: t.int }, { shared: true })), Array(2).fill({ n: 1 }), [
    { $id: "1", n: 1 },
    { $ref: "1" },
  ]),
  form(
    "lossless",
    lossless(),
    [
      undefined,
      -0,
      1n,
      new Date(0),
      /a/,
      new Set([1]),
      new Map([[1, 2]]),
      Int16Array.of(1),
      Object(1),
      { $type: 1 },
      ...Array(2).fill([]),
    ],
    [
      ...[mark("undefined", null), mark("Number", "-0"), mark("BigInt", "1"), mark("Date", "1970-01-01T00:00:00.000Z")],
      ...[mark("RegExp", "/a/"), mark("Set", [1]), mark("Map", [[1, 2]]), mark("Int16Array", "AQA="), mark("Boxed", 1)],
      ...[{ $$type: 1 }, { $id: "1", $values: [] }, { $ref: "1" }],
    ],
  ),
];
