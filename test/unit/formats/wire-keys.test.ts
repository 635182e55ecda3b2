import { codec, DefinitionError, decode, deserialize, encode, Model, serialize, t, toJsonSchema } from "bytefold";
import { cbor } from "bytefold/cbor";
import { breakingChanges, shapeOf } from "bytefold/compatibility";
import { lossless } from "bytefold/lossless";
import { msgpack } from "bytefold/msgpack";
import { versions } from "bytefold/versions";
import { Encoder } from "cbor-x";
import { Packr } from "msgpackr";
import { describe, expect, test } from "vitest";
import { CBOR, everywhere, failure, hex, onBothPaths } from "../../support/helpers.js";
import { allowRestarts } from "../../support/watch-generator.js";

const PEERS = {
  msgpack: [msgpack, new Packr({ useRecords: false, mapsAsObjects: false })],
  cbor: [cbor, new Encoder({ useRecords: false, mapsAsObjects: false })],
};

/** A Map of keys and values in turn. */
const map = (...parts) => new Map(parts.flatMap((key, at) => (at % 2 ? [] : [[key, parts[at + 1]]])));
/** Maps as lists, so that their order is compared too. */
const inOrder = (data) =>
  data instanceof Map ? { entries: inOrder([...data]) } : Array.isArray(data) ? data.map(inOrder) : data;

const fields = { x: t.int.alias(0), y: t.int.alias(-1) };
const Point = t.object(fields);
const point = { x: 5, y: 6 };
const onWire = map(0, 5, -1, 6);
class Spot extends Model(fields) {}

const V1 = t.object({ name: t.string.alias(1) });
const Chain = versions(V1).next(t.object({ names: t.array(t.string).alias(2) }), {
  up: ({ name }) => ({ names: [name] }),
  down: ({ names }) => ({ name: names[0] }),
});
const ByLiteral = t.union([
  t.object({ size: t.int.alias(1), kind: t.literal(1).alias(2) }),
  t.object({ size: t.string.alias(1), kind: t.literal(2).alias(2) }),
]);
const Shared = t.object(fields, { shared: true });

const CASES = [
  ["an object", Point, point, onWire],
  ["a class", Spot, new Spot(point), onWire],
  [
    "keys of every width, beside strings",
    t.object({ a: t.int, b: t.int.alias(70000), c: t.int.alias(-300), d: t.int.alias("3"), e: t.int.alias(200) }),
    { a: 1, b: 2, c: 3, d: 4, e: 5 },
    map("3", 4, 200, 5, 70000, 2, "a", 1, -300, 3),
  ],
  [
    "absent fields",
    t.object(Object.fromEntries([..."abcde"].map((name, key) => [name, t.int.optional().alias(key)]))),
    { b: 1, e: 2 },
    map(1, 1, 4, 2),
  ],
  ["a version", t.object(fields, { version: 2 }), point, map("$v", 2, ...[...onWire].flat())],
  ["a chain", Chain, { names: ["a"] }, map("$v", 2, 2, ["a"])],
  ["a chain's earlier version", Chain.writing(1), { names: ["a"] }, map(1, "a")],
  ["a named member", t.union({ point: Point, v1: V1 }), { type: "v1", name: "a" }, map("type", "v1", 1, "a")],
  ["a member with a literal", ByLiteral, { size: "a", kind: 2 }, map(1, "a", 2, 2)],
  ["a member with its own key", t.union([V1, Point]), point, onWire],
  [
    "a member that is tried",
    t.union([t.array(t.object({ x: t.string.alias(0) })), t.array(Point)], { match: "first" }),
    [point],
    [onWire],
  ],
  ["a fallback", t.union([t.string], { fallback: Point }), point, onWire],
  ["a conversion", t.map(t.string, Point).nullable(), map("a", point), [["a", onWire]]],
  ["other keys", t.object(fields, { rest: t.int }), { ...point, 7: 1, z: 2 }, map(0, 5, -1, 6, "7", 1, "z", 2)],
  ["a graph", t.array(Shared), [point, point], [map("$id", "1", 0, 5, -1, 6), map("$ref", "1")]],
  ["a lossless value", lossless({ types: { Spot } }), new Spot(point), map("$type", "Spot", "$value", onWire)],
];

everywhere("integer keys", ({ roundTrip, written, isBinary }) => {
  test.each(CASES)("come back in %s", (_, type, value) => {
    expect(roundTrip(type, value)).toStrictEqual(value);
    if (!isBinary) expect(written(type, value)).toStrictEqual(serialize(value, type));
  });
});

describe.each(Object.entries(PEERS))("%s", (name, [format, peer]) => {
  onBothPaths("integer keys", ({ make }) => {
    const coding = { format };
    const read = (type, data, options) => make(type, { coding, ...options }).decode(peer.encode(data));

    test.each(CASES)("are written and read in %s", (_, type, value, expected) => {
      const bytes = make(type, { coding }).encode(value);
      expect(inOrder(peer.decode(bytes))).toEqual(inOrder(expected));
      expect(read(type, expected)).toStrictEqual(value);
      // A format that wraps ours gets a tree.
      const wrapped = make(type, { coding: { format: { ...format, name: "wrapped" } } });
      expect(peer.decode(wrapped.encode(value))).toEqual(expected);
    });

    test("are written for an instance within untyped data", () => {
      expect(peer.decode(make(t.any, { coding }).encode([new Spot(point)]))).toEqual([onWire]);
    });

    test("reach the ends of the safe integers", () => {
      const { encode, decode } = make(t.object({ x: t.int.alias(2 ** 53 - 1), y: t.int.alias(1 - 2 ** 53) }), {
        coding,
      });
      expect([...peer.decode(encode(point)).keys()].map(BigInt)).toEqual([2n ** 53n - 1n, 1n - 2n ** 53n]);
      expect(decode(encode(point))).toEqual(point);
    });

    test("are read in any order, as strings, and among unknown ones", () => {
      expect(read(Point, map(9, map(1, 2), -1, 6, "z", 0, 0, 5, -9, 0))).toEqual(point);
      expect(read(Point, map("0", 5, "-1", 6))).toEqual(point);
      expect(failure(() => read(Point, map(0, 5, -1, 6, 9, 1), { unknownKeys: "reject" })).path).toEqual(["9"]);
      expect(failure(() => read(Point, map(0, 5, -1, "6"))).path).toEqual(["-1"]);
    });

    test("can be a field's other names, and have some", () => {
      const Moved = t.object({ a: t.int.alias(1).alsoNamed("a", 7), b: t.int.alsoNamed(-2) });
      expect(read(Moved, map("a", 1, -2, 2))).toEqual({ a: 1, b: 2 });
      expect(read(Moved, map(7, 3, 1, 1, "b", 2))).toEqual({ a: 1, b: 2 });
    });

    test("are strings to a migration", () => {
      const New = t.object(fields, { version: 2, migrations: { 1: (old) => ({ 0: old[3], "-1": 6 }) } });
      expect(read(New, map(3, 5))).toEqual(point);
    });

    test.each([
      [0, "0"],
      ["0", 0],
      [9, "9"],
    ])("are refused as %j beside %j", (one, other) => {
      const data = map(one, 1, other, 2, -1, 6, 0, 5);
      for (const type of [Point, t.object({ 0: t.int }), t.record(t.int)])
        expect(failure(() => read(type, data)).message).toMatch(name === "cbor" ? /got array/ : /same as strings/);
    });

    test("count the last time that they are repeated, as strings do", () => {
      allowRestarts();
      const bytes = hex(name === "cbor" ? "a3 0001 2006 0005" : "83 0001 ff06 0005");
      expect(make(Point, { coding }).decode(bytes)).toEqual(point);
      expect(make(t.any, { coding }).decode(bytes)).toEqual({ 0: 5, "-1": 6 });
    });
  });
});

onBothPaths("the token of RFC 8392, A.4", ({ make }) => {
  const claims = hex(`a7 01 75636f61703a2f2f61732e6578616d706c652e636f6d 02 656572696b77
    03 7818636f61703a2f2f6c696768742e6578616d706c652e636f6d 04 1a5612aeb0 05 1a5610d9f0 06 1a5610d9f0 07 420b71`);
  const token = Buffer.concat([
    hex("d83d d1 84 43a10104 a1 04 4c53796d6d6574726963323536 5850"),
    claims,
    hex("48 093101ef6d789200"),
  ]);
  const Mac0 = t.tuple([t.bytes, t.object({ kid: t.bytes.alias(4) }), t.bytes, t.bytes]);
  const Claims = t.object({
    iss: t.string.alias(1),
    sub: t.string.alias(2),
    aud: t.string.alias(3),
    exp: t.int.alias(4),
    nbf: t.int.alias(5),
    iat: t.int.alias(6),
    cti: t.bytes.alias(7),
  });

  test("has claims that are read, and written as they were", () => {
    allowRestarts();
    const [, { kid }, payload] = make(Mac0, { coding: CBOR }).decode(token);
    const { encode, decode } = make(Claims, { coding: CBOR });
    expect(Buffer.from(kid).toString()).toBe("Symmetric256");
    expect(decode(payload)).toEqual({
      iss: "coap://as.example.com",
      sub: "erikw",
      aud: "coap://light.example.com",
      exp: 1444064944,
      nbf: 1443944944,
      iat: 1443944944,
      cti: Uint8Array.of(0x0b, 0x71),
    });
    expect(encode(decode(payload))).toEqual(claims);
  });
});

test("a tree, JSON and JSON Schema have the key as a string", () => {
  expect(serialize(point, Point)).toStrictEqual({ 0: 5, "-1": 6 });
  expect(deserialize({ 0: 5, "-1": 6 }, Point)).toEqual(point);
  expect(encode(serialize(point, Point))).toEqual(hex("82 a130 05 a22d31 06"));
  for (const jit of [true, false]) {
    const { encode } = codec(t.object(fields, { version: 2 }), { coding: "json", jit });
    expect(String(encode(point))).toBe('{"0":5,"$v":2,"-1":6}');
  }
  expect(toJsonSchema(Point)).toEqual(toJsonSchema(t.object({ 0: t.int, "-1": t.int })));
});

test("the outermost alias decides, and array layout has no keys", () => {
  expect(encode({ x: 1 }, t.object({ x: t.int.alias(3).alias("3") }))).toEqual(hex("81 a133 01"));
  expect(encode({ x: 1 }, t.object({ x: t.int.alias("3").alias(3) }))).toEqual(hex("81 03 01"));
  expect(encode(point, Point, { layout: "array" })).toEqual(hex("92 05 06"));
  expect(decode(encode(point, Point), Point, { coding: "auto" })).toEqual(point);
});

test.each([t.int.alias(3), t.int.alias("3"), t.int.alsoNamed(3)])("two fields cannot have one key (%#)", (other) => {
  const error = failure(() => codec(t.object({ a: t.int.alias(3), b: other })));
  expect(error).toBeInstanceOf(DefinitionError);
  expect(error.message).toContain('the same wire name "3"');
});

test.each([1.5, Number.NaN, 2 ** 53, 3n])("%s is no key", (key) => {
  expect(() => t.int.alias(key)).toThrow("alias takes a string or an integer");
  expect(() => t.int.alsoNamed(key)).toThrow("alsoNamed takes strings or integers");
});

test("breakingChanges goes by the key, in either form", () => {
  const stored = JSON.parse(JSON.stringify(shapeOf(V1)));
  for (const type of [t.string.alias(1), t.string.alias("1"), t.string.alias(2).alsoNamed(1)])
    expect(breakingChanges(stored, t.object({ title: type }))).toEqual([]);
  expect(breakingChanges(stored, Chain)).toEqual([]);
  expect(breakingChanges(stored, t.object({ name: t.int.alias(1) }))).toHaveLength(1);
  expect(JSON.stringify(breakingChanges(stored, t.object({ name: t.string.alias(2) })))).toContain(
    ".alias(1), read it with .alsoNamed(1)",
  );
});
