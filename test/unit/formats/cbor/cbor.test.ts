import { t } from "bytefold";
import { dumps, loads } from "bytefold/cbor";
import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { describe, expect, test, vi } from "vitest";
import { fromHalf } from "../../../../formats/cbor/halves.js";
import { CBOR, failure, hex, onBothPaths } from "../../../support/helpers.js";
import { Row } from "../../../support/shared-types.js";
import { allowRestarts } from "../../../support/watch-generator.js";

const hexOf = (...args) => dumps(...args).toString("hex");

describe("what is written", () => {
  test.each([
    [23, "17"],
    [24, "1818"],
    [-(2 ** 32) - 1, "3b0000000100000000"],
    [2 ** 53, "fa5a000000"],
    [65504.5, "fa477fe080"],
    [-(2n ** 64n), "3bffffffffffffffff"],
    [2n ** 68n, "c249100000000000000000"],
    ["é".repeat(12), `7818${"c3a9".repeat(12)}`],
    [new Date(1000), "c101"],
    [new Date(-1500), "c1f9be00"],
    [Float32Array.of(1, 1.5).subarray(1), "d855440000c03f"],
  ])("%s has its shortest form", (value, bytes) => {
    expect([hexOf(value), loads(hex(bytes))]).toEqual([bytes, value]);
  });

  test("every half is written as one, and its neighbours are not", () => {
    for (let bits = 1; bits < 0x7c00; bits++) {
      const value = -fromHalf(bits);
      if (Number.isInteger(value)) continue;
      const sizes = [dumps(value * (1 + 2 ** -12)).length, dumps(value * (1 + 2 ** -30)).length];
      if (dumps(value).readUInt16BE(1) !== (bits | 0x8000) || String(sizes) !== "5,9")
        expect.unreachable(String(value));
    }
    expect([fromHalf(1), fromHalf(0x3555), fromHalf(0x7bff)]).toEqual([2 ** -24, 0.333251953125, 65504]);
  });

  test("every date keeps its millisecond", () => {
    const property = fc.property(fc.date({ noInvalidDate: true }), (date) => +loads(dumps(date)) === +date);
    fc.assert(property, { seed: 1, numRuns: 5000, examples: [[new Date(8.64e15 - 1)], [new Date(1 - 8.64e15)]] });
  });
});

onBothPaths("what others write", ({ make }) => {
  const read = (bytes, type, options) => make(type, { coding: CBOR, ...options }).decode(hex(bytes));

  test.each([
    ["no lengths", "9f bf 626964 01 7f 626e6f 627465 ff 7f 6161 60 62c3a9 ff ff ff", [Row], [{ id: 1, note: "aé" }]],
    ["long headers", "9b0000000000000001 b90001 78026964 1b0000000000000001", [Row], [{ id: 1 }]],
    ["undefined", "a2 626964 01 646e6f7465 f7", Row, { id: 1 }],
    ["a whole float", "f93c00", t.int, 1],
    ["bytes in pieces", "5f 4101 40 420203 ff", t.bytes, Uint8Array.of(1, 2, 3)],
    ["a padded big integer", "c3 43 000001", t.int, -2],
    ["a set", "d9d9f7 81 d90102 82 01 02", [t.set(t.int)], [new Set([1, 2])]],
    [
      "a date as text",
      "c0 7819 323032342d30322d32395431323a30303a30302b30313a3030",
      t.date,
      new Date("2024-02-29T11:00Z"),
    ],
  ])("%s", (_, bytes, type, value) => expect(read(bytes, type)).toStrictEqual(value));

  test.each([
    ["a decimal fraction", "c4 82 21 196ab3", t.decimal, "273.15"],
    ["the same as a number", "c4 9f 21 196ab3 ff", t.number, 273.15],
    ["a small one", "c4 82 23 c3 41 04", t.any, "-0.0005"],
    ["a large one", "c4 82 1819 05", t.any, "5e25"],
    ["a URL", "d820 68 687474703a2f2f61", t.url, new URL("http://a")],
    ["a UUID", `d825 50 ${"ab".repeat(16)}`, t.uuid, "abababab-abab-abab-abab-abababababab"],
    ["a day", "82 d864 19 4d46 d903ec 6a 323032342d30322d3239", [t.isoDate], ["2024-02-29", "2024-02-29"]],
    [
      "a map with numbers as keys",
      "d90103 a2 01 6161 20 6162",
      t.map(t.int, t.string),
      new Map([
        [1, "a"],
        [-1, "b"],
      ]),
    ],
    ["fields with numbers as keys", "a1 01 02", t.object({ 1: t.int }), { 1: 2 }],
    ["a repeated number as a key", "a2 01 02 01 03", t.any, { 1: 3 }],
    ["bytes as keys", "a1 4101 02", t.map(t.bytes, t.int), new Map([[Uint8Array.of(1), 2]])],
    [
      "keys that are the same as strings",
      "a2 6131 00 01 01",
      t.any,
      [
        ["1", 0],
        [1, 1],
      ],
    ],
    ["a typed array", "d851 44 3fc00000", t.typedArray(Float32Array), Float32Array.of(1.5)],
    ["one of halves", "d854 42 003e", t.any, Float32Array.of(1.5)],
    ["one of 64 bits", "d84b 48 fffffffffffffffe", t.any, BigInt64Array.of(-2n)],
    ["a tagged null", "d9d9f7 f6", Row.nullable(), null],
    ["an unknown tag on a map", "d83d a1 626964 01", Row, { id: 1 }],
  ])("%s", (_, bytes, type, value) => {
    allowRestarts();
    expect(read(bytes, type)).toStrictEqual(value);
  });

  test("an instant keeps the digits that a Date has no room for", () => {
    const Instant = t.temporal(Temporal.Instant);
    expect(String(read("c1 fb41d452d9ec07e6b4", Instant))).toBe("2013-03-21T20:04:00.123456Z");
    const text = "2013-03-21T20:04:00.123456789Z";
    expect(String(read(`c0${hexOf(text)}`, Instant))).toBe(text);
  });

  test("a reference is not taken for its number, though tags are ignored", () => {
    expect(failure(() => read("d81c 81 d81d 00", t.any, { tags: "ignore" })).offset).toBe(3);
  });

  test("a leap second is the second after it", () => {
    expect(read(`c0${hexOf("2016-12-31T23:59:60Z")}`, t.date)).toEqual(new Date("2017-01-01"));
  });

  test("a typed array is not read as another", () => {
    for (const type of [t.typedArray(Int32Array), t.bytes])
      expect(failure(() => read("d855 44 0000c03f", type)).code).toBe("type");
  });

  test("unknown tags and simple values follow the tags option", () => {
    allowRestarts();
    const bytes = "83 d818 4101 c7c8 02 f0";
    const Typed = t.tuple([t.bytes, t.int, t.int]);
    expect(read(bytes, t.any)).toEqual([Uint8Array.of(1), 2, 16]);
    expect(read(bytes, [t.any])).toEqual([Uint8Array.of(1), 2, 16]);
    expect(read(bytes, Typed, { tags: "ignore" })).toEqual([Uint8Array.of(1), 2, 16]);
    expect(failure(() => read(bytes, Typed)).issues.map(({ message }) => /tag (\w+)/.exec(message)[1])).toEqual([
      "24",
      "8",
      "simple",
    ]);
    expect(failure(() => read(bytes, t.any, { tags: "reject" }))).toMatchObject({ code: "syntax", offset: 1 });
    const tags = vi.fn((tag, value) => `${tag}(${value})`);
    expect(read(bytes, [t.string], { tags, limits: { maxValues: 4 } })).toEqual(["24(1)", "7(8(2))", "simple(16)"]);
    expect(tags).toHaveBeenCalledTimes(4);
  });

  test.each([
    ["", 0, "the input is empty"],
    ["82 01", 2, "cut short"],
    ["9f 01", 2, "cut short"],
    ["81 c1", 2, "cut short"],
    ["01 01", 1, "more bytes follow"],
    ["81 1c", 1, "0x1c starts no value"],
    ["81 ff", 1, "0xff starts no value"],
    ["bf 6161 ff", 3, "0xff starts no value"],
    ["81 f818", 1, "takes one byte"],
    ["7f 4161 ff", 1, "a string of the same kind"],
    ["7f 7f ff ff", 1, "0x7f starts no value"],
    ["7f 61c3 61a9 ff", 2, "invalid UTF-8"],
    ["81 c0 6161", 1, "the tag 0 takes a date and time"],
    ["81 c1 f97e00", 1, "the tag 1 takes a number"],
    ["81 c2 01", 1, "the tag 2 takes bytes"],
    ["81 c4 83 01 01 01", 1, "the tag 4 takes an exponent and an integer"],
    ["81 d855 41 00", 1, "the tag 85 takes whole elements"],
    ["81 d81d 00", 1, "refers to shared values"],
    ["d9dfff 80", 0, "records of cbor-x"],
  ])("%s is refused at byte %i", (bytes, offset, reason) => {
    for (const type of [t.any, [t.any], Row])
      expect(failure(() => read(bytes, type))).toMatchObject({
        code: "syntax",
        offset,
        message: expect.stringContaining(reason),
      });
  });

  test.each(["5b", "7b", "9b", "bb"])("a false length after %s is not trusted", (marker) => {
    for (const length of ["ffffffffffffffff", "0000000000ffffff"])
      expect(failure(() => read(`${marker} ${length}`, [t.any]))).toMatchObject({ code: "syntax", offset: 9 });
  });

  test.each(["c7 83 010203", "a1 84 01020304 00"])("maxValues counts what is within %s", (bytes) => {
    expect(failure(() => read(bytes, t.any, { limits: { maxValues: 3 } })).option).toBe("limits.maxValues");
  });
});
