import { t } from "bytefold";
import { Decimal } from "decimal.js";
import { Temporal } from "temporal-polyfill";
import { expect, test } from "vitest";
import { everywhere, failure, onBothPaths } from "../../../support/helpers.js";
import { WIRE_FORMS } from "../../../support/wire-forms.js";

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

  test("a type may contain itself without an object in between", () => {
    const Json = t.union([t.string, t.number, t.array(t.lazy(() => Json)), t.record(t.lazy(() => Json))]);
    expect(roundTrip(Json, { a: [1, { b: ["c"] }] })).toEqual({ a: [1, { b: ["c"] }] });
  });
});
