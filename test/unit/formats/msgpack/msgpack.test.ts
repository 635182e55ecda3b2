import { ExtData, encode as libraryEncode } from "@msgpack/msgpack";
import { decode, encode, t } from "bytefold";
import fc from "fast-check";
import { Packr, pack } from "msgpackr";
import { expect, test } from "vitest";
import { failure, hex, onBothPaths } from "../../../support/helpers.js";
import { allowRestarts } from "../../../support/watch-generator.js";

test("MessagePack is written as the reference library writes it", () => {
  const data = fc.oneof(
    fc.jsonValue(),
    fc.maxSafeInteger(),
    fc.date({ noInvalidDate: true }),
    fc.string({ unit: "binary", maxLength: 300, size: "max" }),
  );
  const check = (value) => {
    expect(encode(value).toString("hex")).toBe(Buffer.from(libraryEncode(value)).toString("hex"));
  };
  fc.assert(fc.property(data, check), { seed: 1, numRuns: 2000 });
  for (const size of [15, 16, 31, 32, 255, 256, 65535, 65536]) {
    for (const value of ["a".repeat(size), "é".repeat(size >> 1), new Uint8Array(size), Array(size).fill(0)])
      check(value);
  }
});

onBothPaths("MessagePack", ({ make }) => {
  test("the undefined of msgpackr is absence", () => {
    const type = t.object({ a: t.int.optional(), b: t.int.default(2), c: t.any.optional(), list: [t.int.optional()] });
    const bytes = pack({ a: undefined, b: undefined, c: undefined, list: [undefined] });
    expect(make(type).decode(bytes)).toStrictEqual({ b: 2, list: [undefined] });
    expect(make(t.object({ a: t.int.default(1) }, { layout: "array" })).decode(pack([undefined]))).toEqual({ a: 1 });
    expect(failure(() => make(t.object({ a: t.int })).decode(bytes)).message).toMatch(/undefined of msgpackr at \$\.a/);
  });

  test.each([t.any, [t.object({ a: t.int })]])("its records are named", (type) => {
    expect(failure(() => make(type).decode(new Packr().pack([{ a: 1 }, { a: 2 }]))).message).toMatch(
      /records of msgpackr.*useRecords: false/,
    );
  });
});

onBothPaths("MessagePack", ({ make }) => {
  const read = (type, bytes) => make(type).decode(hex(bytes));

  test("integer keys are read as strings, unless two become one", () => {
    allowRestarts();
    expect(read(t.record(t.int), "82 01 02 d0ff 03")).toEqual({ 1: 2, "-1": 3 });
    expect(failure(() => read(t.record(t.int), "82 01 02 a131 03")).message).toMatch(/two keys/);
    expect(failure(() => read(t.record(t.int), "81 90 01")).message).toMatch(/a map key must be/);
  });

  test("a timestamp is cut to milliseconds, never rounded up, and is in range", () => {
    expect(read(t.date, "d7ff ee6b27fc ffffffff").toISOString()).toBe("2106-02-07T06:28:15.999Z");
    expect(read(t.date, "c70cff 3b9ac9ff ffffffffffffffff").getTime()).toBe(-1);
    for (const bytes of ["d7ff fffffffc 00000000", "c70cff 00000000 7fffffffffffffff", "d4ff00"]) {
      expect(failure(() => read(t.date, bytes)).message).toMatch(/timestamp/);
    }
  });

  test("an unknown extension survives untyped, and fits no other type", () => {
    expect(read([t.any], "91 d4 05 aa")).toEqual([new ExtData(5, Uint8Array.of(0xaa))]);
    expect(encode(decode(hex("91 d4 05 aa")))).toEqual(hex("91 d4 05 aa"));
    expect(failure(() => read(t.object({}), "d4 05 aa")).code).toBe("type");
  });

  test.each([
    ["", "at byte 0: the input is empty"],
    ["91 c1", "at byte 1: 0xc1 starts no value"],
    ["90 01", "at byte 1: more bytes follow the value"],
    ["91 a5 61", "at byte 2: the input is cut short: 5 more bytes are needed, 1 are left"],
  ])("%j is explained", (bytes, message) => {
    expect(failure(() => read([t.string], bytes))).toMatchObject({
      code: "syntax",
      message: `invalid MessagePack ${message}`,
    });
  });
});
