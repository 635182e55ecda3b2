import { deflateRawSync, gzipSync } from "node:zlib";
import { decode, encode, t } from "bytefold";
import { versions } from "bytefold/versions";
import { beforeEach, expect, test } from "vitest";
import { CBOR, failure, hex, onBothPaths } from "../../../support/helpers.js";
import { allowRestarts } from "../../../support/watch-generator.js";

const bytes = (text) => new Uint8Array(hex(text));
const coerce = { coerce: true };
const Row = t.object({ a: t.int });

/** Values that a type can read only as a map or as bytes. */
const RARE = [
  ["bytes as a key", "81 c401ff 01"],
  ["a list as a key", "82 01 01 920102 01"],
  ["raw bytes in a str", "a2 fffe"],
  ["raw bytes in a long str", `d9 28 ${"ff".repeat(40)}`],
  ["raw bytes in a key", "82 a1ff 01 a1fe a1ff"],
  ["raw bytes beside keys that need a check", "92 81 01 a1ff 82 a131 01 c401ff 01"],
];

onBothPaths("a field that the type lacks", ({ make }) => {
  test.each(RARE)("may hold %s", (_, rare) => {
    for (const options of [{}, coerce, { limits: { maxValues: 12 } }])
      expect(make(Row, options).decode(hex(`82 a178 ${rare} a161 01`))).toEqual({ a: 1 });
  });

  test.each(RARE)("may hold %s where the object is read from a tree", (_, rare) => {
    allowRestarts();
    const same = (row) => row;
    const row = `82 a178 ${rare} a161 01`;
    for (const options of [{}, coerce]) {
      const read = (type, input) => make(type, options).decode(hex(input));
      expect(read(versions(Row).next(Row, { up: same }), row)).toEqual({ a: 1 });
      expect(read(t.union([t.object({ a: t.array(t.int) }), Row], { match: "first" }), row)).toEqual({ a: 1 });
      expect(read(t.object({ a: t.int }, { shared: true }), row)).toEqual({ a: 1 });
      expect(read(t.map(t.int, Row), `81 07 ${row}`)).toEqual(new Map([[7, { a: 1 }]]));
    }
    const Lifted = t.object({ a: t.int }, { version: 2, migrations: { 1: same } });
    expect(make(Lifted, coerce).decode(hex(row))).toEqual({ a: 1 });
  });

  test("counts what its keys hold towards the limit", () => {
    const input = hex(`82 a178 81 9f${"00".repeat(15)} 01 a161 01`);
    expect(failure(() => make(Row, { limits: { maxValues: 10 } }).decode(input)).option).toBe("limits.maxValues");
  });
});

onBothPaths("MessagePack", ({ make }) => {
  const read = (type, input, options) => make(type, options).decode(hex(input));
  beforeEach(allowRestarts);

  test.each([{}, coerce])("t.map reads keys of any kind, with %j", (options) => {
    const pairsOf = (key, input) => [...read(t.map(key, t.int), input, options)];
    expect(pairsOf(t.bytes, "82 c40161 01 c401ff 02")).toEqual([
      [bytes("61"), 1],
      [bytes("ff"), 2],
    ]);
    // These bytes are also base64.
    expect(pairsOf(t.bytes, "81 c40461626364 01")).toEqual([[bytes("61626364"), 1]]);
    expect([...read(t.map(t.bytes, t.int), "a1 4461626364 01", { ...options, coding: CBOR }).keys()]).toEqual([
      bytes("61626364"),
    ]);
    expect(pairsOf(t.tuple([t.int, t.int]), "81 920102 03")).toEqual([[[1, 2], 3]]);
    expect(pairsOf(t.date, "81 d6ff00000001 03")).toEqual([[new Date(1000), 3]]);
    expect(pairsOf(t.any, "84 a161 00 09 01 c0 02 c401ff 03").map(([key]) => key)).toEqual(["a", 9, null, bytes("ff")]);
  });

  test("untyped, a map with such keys is a list of pairs", () => {
    expect(read(t.any, "81 c401ff 01")).toEqual([[bytes("ff"), 1]]);
    expect(read([t.any], "91 81 90 01")).toEqual([[[[], 1]]]);
  });

  test("with coerce, t.bytes reads a str that is not base64 as its bytes", () => {
    for (const raw of ["fffe00", "000000", "c3a921", "313233"]) {
      expect(read(t.bytes, `a3 ${raw}`, coerce)).toStrictEqual(bytes(raw));
      expect(read(t.map(t.bytes, t.bytes), `81 a3${raw} a3${raw}`, coerce)).toEqual(
        new Map([[bytes(raw), bytes(raw)]]),
      );
      expect(read(t.map(t.bytes, t.bytes), `81 c401ff a3${raw}`, coerce)).toEqual(new Map([[bytes("ff"), bytes(raw)]]));
      expect(() => read(t.bytes, `a3 ${raw}`)).toThrow(/invalid UTF-8|base64/);
    }
    expect(make(t.bytes, coerce).decode(encode("AQID"))).toEqual(bytes("010203"));
    expect(read(t.record(t.any), "81 a161 a1ff", coerce)).toEqual({ a: bytes("ff") });
    expect(read(t.union([t.int, t.bytes]), "a1ff", coerce)).toEqual(bytes("ff"));
  });

  test("that takes no string from a union's other members, nor from other formats", () => {
    expect(make(t.union([t.bytes, t.string], { match: "first" }), coerce).decode(encode("hello"))).toBe("hello");
    for (const coding of ["json", CBOR])
      expect(() => make(t.bytes, { coding, coerce: true }).decode(encode("hello", { coding }))).toThrow("base64");
  });

  test("a union of strings and bytes leaves base64 alone", () => {
    const Raw = t.union([t.string, t.bytes], { match: "first" });
    expect(read([Raw], "92 a461626364 a1ff", coerce)).toEqual(["abcd", bytes("ff")]);
  });

  test("raw bytes never pass for text", () => {
    for (const a of [t.string, t.any, t.enum(["x"]), t.union([t.string, t.int]), t.bytes])
      expect(failure(() => read(t.object({ a }), "81 a161 a1ff"))).toMatchObject({
        code: "syntax",
        message: "invalid MessagePack at byte 4: invalid UTF-8 in a string",
      });
    for (const type of [t.any, [t.any], [t.map(t.string, t.int)], [t.record(t.int)], [Row]])
      expect(failure(() => read(type, "91 81 a1ff 01")).message).toContain("invalid UTF-8 in a key");
    expect(failure(() => read(t.object({}), "81 a161 91 a1ff", { unknownKeys: "keep" })).code).toBe("syntax");
    expect(failure(() => read(t.string, "a1ff", coerce)).message).toContain("expected string, got bytes");
  });
});

test.each(RARE)("MessagePack with %s is detected", (_, rare) => {
  const input = hex(`82 a178 ${rare} a161 01`);
  for (const packed of [input, gzipSync(input), deflateRawSync(input)])
    expect(decode(packed, Row, { coding: "auto" })).toEqual({ a: 1 });
});

test("CBOR that is MessagePack only with a map as a key is still detected", () => {
  expect(decode(encode([["ab"]], { coding: CBOR }), { coding: "auto", codings: ["msgpack", CBOR] })).toEqual([["ab"]]);
});
