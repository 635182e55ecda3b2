import { codec, deserialize, serialize, t } from "bytefold";
import { Decimal } from "decimal.js";
import { Temporal } from "temporal-polyfill";
import { describe, expect, test } from "vitest";
import { everywhere, failure, onBothPaths } from "../support/helpers.js";
import { WIRE_FORMS } from "../support/wire-forms.js";

onBothPaths("wire forms", ({ make }) => {
  test.each(WIRE_FORMS)("$name", ({ type, value, tree }) => {
    expect(make(type).serialize(value)).toStrictEqual(tree);
    expect(make(type).deserialize(tree)).toStrictEqual(value);
    expect(make(type, { coding: "json" }).encode(value).toString()).toBe(JSON.stringify(tree));
  });

  test.each([
    [t.int, 127, "7f"],
    [t.int, 128, "cc80"],
    [t.int, -33, "d0df"],
    [t.int, -32769, "d2ffff7fff"],
    [t.int, 2 ** 32, "cf0000000100000000"],
    [t.int, -(2 ** 53) + 1, "d3ffe0000000000001"],
    [t.number, 2, "02"],
    [t.number, -0, "00"],
    [t.number, 0.5, "cb3fe0000000000000"],
    [t.number, 2 ** 53, "cb4340000000000000"],
    [t.number, 0 / 0, "cb7ff8000000000000"],
    [t.bigint, 5n, "05"],
    [t.bigint, 2n ** 64n - 1n, "cfffffffffffffffff"],
    [t.bigint, -(2n ** 63n), "d38000000000000000"],
    [t.bigint, 2n ** 64n, `b4${Buffer.from("18446744073709551616").toString("hex")}`],
    [t.bytes, Uint8Array.of(1), "c40101"],
    [t.date, new Date(1000), "d6ff00000001"],
    [t.date, new Date(1001), "d7ff003d090000000001"],
    [t.date, new Date(-1000), "c70cff00000000ffffffffffffffff"],
  ])("MessagePack form %#", (type, value, bytes) => {
    expect(make(type).encode(value).toString("hex")).toBe(bytes);
  });
});

everywhere("types", ({ roundTrip, read, make }) => {
  test.each(WIRE_FORMS)("$name comes back", ({ type, value }) => {
    expect(roundTrip(type, value)).toStrictEqual(value);
  });

  test("numbers that JSON has no digits for, and large ones, come back", () => {
    const numbers = [Number.NaN, 1 / 0, -1 / 0, 1e20, 1e21, -(2 ** 53), 5e-324, 1e-7];
    expect(roundTrip([t.number], numbers)).toEqual(numbers);
    expect(roundTrip([t.number], [-0])).toEqual([0]);
  });

  test("int refuses fractions and integers that it would round", () => {
    expect(failure(() => read(t.int, 2.5)).message).toBe("expected int, got a number that is not whole at $");
    expect(failure(() => read(t.int, 2n ** 53n)).message).toBe(
      "expected int, got an integer past 2^53; use t.bigint at $",
    );
    expect(failure(() => make(t.int).encode(2 ** 53)).code).toBe("type");
  });

  test("number reads a large integer only where no digit is lost", () => {
    expect(read([t.number], [2n ** 60n, 505874924095815700n])).toEqual([2 ** 60, 505874924095815700]);
    expect(failure(() => read(t.number, 2n ** 53n + 1n)).message).toMatch(/would round; use t.bigint/);
  });

  test("bigint reads bare integers exactly, and no double", () => {
    expect(read([t.bigint], [7, 2n ** 63n + 1n])).toEqual([7n, 2n ** 63n + 1n]);
    for (const wrong of [1e21, 1.5, "1.0", "0x10", ""]) expect(failure(() => read(t.bigint, wrong)).code).toBe("type");
  });

  test("a Map reads a map, parsing its keys by the key type", () => {
    expect(read(t.map(t.int, t.string), { 2: "two" })).toEqual(new Map([[2, "two"]]));
    expect(read(t.map(t.string, t.int), { "007": 1, true: 2 })).toEqual(
      new Map([
        ["007", 1],
        ["true", 2],
      ]),
    );
    expect(read(t.map(t.boolean, t.int), { true: 1 })).toEqual(new Map([[true, 1]]));
    expect(read(t.map(t.bigint, t.int), { "9007199254740993": 1 })).toEqual(new Map([[9007199254740993n, 1]]));
    expect(read(t.map(t.date, t.int), { "1970-01-01": 1 })).toEqual(new Map([[new Date(0), 1]]));
    expect(failure(() => read(t.map(t.int, t.int), { x: 1 })).path).toEqual(["x"]);
    expect(failure(() => read(t.map(t.int, t.int), { 1: 1, "01": 2 })).message).toMatch(/same key/);
  });

  test("decimal reads a number", () => {
    expect(read([t.decimal], [12.5, 3, 2n ** 63n])).toEqual(["12.5", "3", "9223372036854775808"]);
  });

  test("decimal.js is a custom type", () => {
    const money = t.custom(t.decimal, { encode: (value) => value.toFixed(), decode: (text) => new Decimal(text) });
    const { price } = roundTrip(t.object({ price: money }), { price: new Decimal("0.1").plus("0.2") });
    expect(price).toBeInstanceOf(Decimal);
    expect(price.toString()).toBe("0.3");
  });

  test("a generic type is a function", () => {
    const Page = (item) => t.object({ items: [item], next: t.string.nullable() });
    const page = { items: [new Date(5)], next: null };
    expect(roundTrip(Page(t.date), page)).toEqual(page);
    expect(failure(() => make(Page(t.int)).encode(page)).path).toEqual(["items", 0]);
  });

  test.each([
    ["Instant", "2024-02-29T13:04:05.123456789Z"],
    ["ZonedDateTime", "2024-02-29T13:04:05+09:00[Asia/Seoul]"],
    ["PlainDateTime", "2024-02-29T13:04:05"],
    ["PlainTime", "13:04:05.5"],
    ["PlainYearMonth", "2024-02"],
    ["PlainMonthDay", "02-29"],
    ["Duration", "P1DT2H"],
  ])("Temporal.%s comes back", (name, text) => {
    const back = roundTrip(t.temporal(Temporal[name]), Temporal[name].from(text));
    expect(back).toBeInstanceOf(Temporal[name]);
    expect(String(back)).toBe(text);
  });

  test("a typed array that views part of a buffer writes only that part", () => {
    expect(roundTrip(t.typedArray(Uint16Array), Uint16Array.of(1, 2, 3).subarray(1))).toStrictEqual(
      Uint16Array.of(2, 3),
    );
  });

  test("ndarray honours strides, and refuses those that lose or invent elements", () => {
    const bytes = Uint8Array.of(1, 4, 2, 5, 3, 6);
    expect(read(t.ndarray, [[2, 3], "uint8", bytes, [1, 2]]).data).toEqual(Uint8Array.of(1, 2, 3, 4, 5, 6));
    for (const strides of [[0, 1], [6, 2], [-3, 1], [1]]) {
      expect(failure(() => read(t.ndarray, [[2, 3], "uint8", bytes, strides])).message).toMatch(/strides/);
    }
    expect(failure(() => read(t.ndarray, [[2 ** 40], "uint8", bytes, [1]])).message).toMatch(/shape/);
    expect(failure(() => make(t.ndarray).encode({ shape: [6], dtype: "int8", data: bytes })).message).toMatch(/dtype/);
  });

  test.each([
    [t.uuid, "123e4567e89b12d3a456426614174000"],
    [t.isoDate, "2023-02-29"],
    [t.isoTime, "24:00"],
    [t.isoDuration, "PT"],
    [t.decimal, "1,5"],
    [t.url, "no scheme"],
    [t.regexp, "/(/"],
    [t.bytes, "not base64"],
    [t.temporal(Temporal.PlainDate), "2023-02-29"],
    [t.typedArray(Float32Array), "AAA="],
  ])("a string that is not of its kind is refused, unquoted: %#", (type, text) => {
    const error = failure(() => read(t.object({ at: type }), { at: text }));
    expect(error).toMatchObject({ code: "type", path: ["at"] });
    expect(error.message).not.toContain(text);
    expect(failure(() => make(type).encode(text)).code).toBe("type");
  });

  test("optional, nullable and default", () => {
    const type = t.object({ a: t.int.optional(), b: t.int.nullable(), c: t.int.default(3), d: t.int.default(() => 4) });
    expect(read(type, { b: null })).toStrictEqual({ b: null, c: 3, d: 4 });
    expect(failure(() => read(type, {}))).toMatchObject({ code: "missing", path: ["b"] });
    expect(failure(() => read(type, { a: null, b: 1 }))).toMatchObject({ code: "type", path: ["a"] });
  });

  test("outside an object, an absent value is null or left off", () => {
    expect(roundTrip([t.int.optional()], [1, undefined])).toStrictEqual([1, undefined]);
    expect(read(t.tuple([t.int, t.int.default(2)]), [1])).toEqual([1, 2]);
    expect(roundTrip(t.record(t.int.optional()), { a: 1, b: undefined })).toStrictEqual({ a: 1 });
  });

  test("a default is never shared", () => {
    const type = t.object({
      list: t.array(t.object({ at: t.date })).default([{ at: new Date(1) }]),
      any: t.any.default({ deep: [] }),
    });
    const [first, second] = [read(type, {}), read(type, {})];
    first.list[0].at.setTime(9);
    first.any.deep.push(1);
    expect(second).toEqual({ list: [{ at: new Date(1) }], any: { deep: [] } });
    expect(read(type, {})).toEqual(second);
  });

  test.each([
    [t.int.min(1), 1, 0, "expected at least 1"],
    [t.number.max(1.5), 1.5, Number.NaN, "expected at most 1.5"],
    [t.bigint.max(2n ** 63n), 2n ** 63n, 2n ** 63n + 1n, "expected at most 9223372036854775808"],
    [t.decimal.min("0.1"), "0.10", "0.0999999999999999999999", "expected at least 0.1"],
    [t.decimal.max(-10), "-1e1", "-9.9", "expected at most -10"],
    [t.string.max(1), "😀", "ab", "expected a length of at most 1"],
    [t.string.nullable().min(2), null, "😀", "expected a length of at least 2"],
    [t.bytes.min(1), Uint8Array.of(0), new Uint8Array(0), "expected a length of at least 1"],
    [t.set(t.int).max(1), new Set([1]), new Set([1, 2]), "expected a length of at most 1"],
    [t.record(t.int).max(1), { length: 9 }, { a: 1, length: 0 }, "expected a length of at most 1"],
    [t.int.check((n) => n % 2 === 0, "must be even"), 2, 1, "must be even"],
  ])("constraint %# holds in both directions, unless validate is off", (type, good, bad, message) => {
    expect(roundTrip(type, good)).toEqual(good);
    const error = { code: "constraint", message: `${message} at $` };
    expect(failure(() => make(type).encode(bad))).toMatchObject(error);
    expect(failure(() => make(type).decode(make(type, { validate: false }).encode(bad)))).toMatchObject(error);
    expect(roundTrip(type, bad, { validate: false })).toEqual(bad);
  });

  test("a type may contain itself without an object in between", () => {
    const Json = t.union([t.string, t.number, t.array(t.lazy(() => Json)), t.record(t.lazy(() => Json))]);
    expect(roundTrip(Json, { a: [1, { b: ["c"] }] })).toEqual({ a: [1, { b: ["c"] }] });
  });
});

describe("dates", () => {
  test.each([
    ["2024-02-29T13:04:05.123Z", "2024-02-29T13:04:05.123Z"],
    ["2024-02-29 13:04:05", "2024-02-29T13:04:05.000Z"],
    ["2024-02-29t13:04z", "2024-02-29T13:04:00.000Z"],
    ["2024-02-29", "2024-02-29T00:00:00.000Z"],
    ["2024-02-29T13:04:05.999999999", "2024-02-29T13:04:05.999Z"],
    ["2024-02-29T13:04:05,5+09:00", "2024-02-29T04:04:05.500Z"],
    ["1969-12-31 23:59:59 -0330", "1970-01-01T03:29:59.000Z"],
    ["0099-01-01", "0099-01-01T00:00:00.000Z"],
    ["-000001-03-01T00:00:00.000Z", "-000001-03-01T00:00:00.000Z"],
  ])("%s is read", (text, iso) => {
    expect(deserialize(text, t.date).toISOString()).toBe(iso);
  });

  test.each([
    "2024-02-30",
    "2023-02-29T00:00:00.000Z",
    "03/04/2024",
    "2024-13-01",
    "2024-01-01T24:00",
    "2024",
    "+275761-01-01",
  ])("%s is refused, naming the form", (text) => {
    expect(failure(() => deserialize(text, t.date)).message).toMatch(/^expected date in ISO 8601 form, such as/);
  });

  test("every day of four centuries is written and read as Date does", () => {
    const dates = Array.from(
      { length: 146_100 },
      (_, day) => new Date(day * 86_400_000 + ((day * 7_919_311) % 86_400_000)),
    );
    const texts = dates.map((date) => date.toISOString());
    expect(serialize(dates, [t.date]).join()).toBe(texts.join());
    expect(deserialize(texts, [t.date]).map(Number).join()).toBe(dates.map(Number).join());
  });
});

describe("definitions", () => {
  test("a modifier leaves its type as it was", () => {
    t.int.min(5).optional();
    expect(deserialize(1, t.int)).toBe(1);
    expect(Object.isFrozen(t.int)).toBe(true);
  });

  test("a numeric enum's reverse names are not values", () => {
    enum Level {
      Low = 1,
      High = 3,
      Other = "other",
    }
    expect(failure(() => deserialize("Low", t.enum(Level))).message).toBe(
      'expected 1 or 3 or "other", got another string at $',
    );
  });

  const endless = (item) => t.object({ next: t.lazy(() => endless(item)).optional() });
  const itself = t.lazy(() => itself);
  const failsAt = (depth) => t.object({ next: t.lazy(() => (depth > 0 ? failsAt(depth - 1) : undefined.type)) });
  test.each([
    [() => t.object({ a: undefined }), /field "a" is not a type: it is undefined; .*t\.lazy/],
    [() => t.object({ a: t.array }), /a function is not a type; call it/],
    [() => t.object({ a: Buffer }), /use t\.bytes/],
    [() => t.object({ a: { b: t.int } }), /wrap its fields in t.object/],
    [() => t.object({ a: [t.int, t.int] }), /t\.tuple/],
    [() => t.object({ a: { b: Map }.b }), /Map is not a type; use t.map at \$\.a/],
    [() => t.object({ ["__proto__"]: t.int }), /cannot be named __proto__/],
    [() => t.boolean.min(1), /min and max fit only/],
    [() => t.int.max("9"), /take a number/],
    [() => t.enum([]), /at least one/],
    [() => t.literal(Number.NaN), /finite number/],
    [() => t.record(t.string, t.int), /use t\.map/],
    [() => t.custom(t.int, { encode: Number }), /both encode and decode/],
    [() => t.object({}, { nameing: "keep" }), /unknown option "nameing"/],
    [() => endless(t.int), /never ends/],
    [() => itself, /never ends/],
    [() => failsAt(3), /cannot be resolved/],
    [() => failsAt(300), /never ends/],
  ])("a faulty one is explained: %#", (define, message) => {
    const error = failure(() => codec(define()));
    expect(error).toMatchObject({ name: "DefinitionError", code: "definition" });
    expect(error.message).toMatch(message);
  });
});
