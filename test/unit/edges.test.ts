import Ajv from "ajv/dist/2020.js";
import { codec, decode, deserialize, encode, Model, serialize, t, toJsonSchema } from "bytefold";
import { fromMessage } from "bytefold/queue";
import { select, view } from "bytefold/reshape";
import { Decimal } from "decimal.js";
import { expect, test } from "vitest";
import { everywhere, failure, onBothPaths, utf8 } from "../support/helpers.js";
import { outcomeOf } from "../support/outcome.js";
import { allowRestarts } from "../support/watch-generator.js";

test("inherited options count for their own call, and for no other", () => {
  const Positive = t.int.min(1);
  const lax = Object.create({ validate: false });
  expect(serialize(0, Positive, lax)).toBe(0);
  expect(failure(() => serialize(0, Positive)).code).toBe("constraint");
  expect(fromMessage({ body: encode(0), contentType: "application/msgpack" }, Positive, lax)).toBe(0);
  expect(failure(() => serialize([[]], { limits: Object.create({ maxDepth: 1 }) })).code).toBe("limit");
  expect(serialize([[]], { limits: {} })).toEqual([[]]);
  expect(failure(() => serialize(0, Positive, Object.create({ validat: false }))).message).toMatch(/unknown option/);
});

everywhere("a bound", ({ make, read, roundTrip }) => {
  const fits = (type, value, options) => outcomeOf(() => make(type, options).encode(value)).ok;

  test("counts the keys of a record that are written, whatever they are", () => {
    expect(roundTrip(t.record(t.int).max(5), { constructor: 1, length: 9, size: 9 })).toEqual({
      constructor: 1,
      length: 9,
      size: 9,
    });
    expect(fits(t.record(t.int).max(1), { constructor: 1, length: 0 })).toBe(false);
    expect(fits(t.record(t.int.optional()).min(1), { a: undefined })).toBe(false);
  });

  test("on a union measures what the member's own would", () => {
    const Price = t.union([t.decimal, t.literal("none"), t.null, t.array(t.int)]).max(10);
    expect(
      ["99999", "9.999999999999", "none", null, [1], Array(11).fill(1)].map((value) => fits(Price, value)),
    ).toEqual([false, true, true, true, true, false]);
    expect(failure(() => read(t.union([Price, t.boolean]), "99999")).message).toBe("expected at most 10 at $");
  });

  test("measures a decimal behind a conversion or a converter", () => {
    const Money = t.custom(t.decimal, { encode: (amount) => amount.toFixed(), decode: (text) => new Decimal(text) });
    expect(["10.5", "10.51"].map((text) => fits(Money.max("10.5"), new Decimal(text)))).toEqual([true, false]);
    const converters = [[t.decimal, t.custom(t.number, { encode: Number, decode: String })]];
    expect(["9", "99999"].map((text) => fits(t.decimal.max(10), text, { converters }))).toEqual([true, false]);
  });
});

onBothPaths("a union that recurs through another", ({ make }) => {
  const Chain = t.union([t.string, t.object({ next: t.union([t.lazy(() => Chain), t.null]) })]);

  test("has a schema", () => {
    const accepts = new Ajv().compile(toJsonSchema(Chain));
    expect([{ next: { next: "a" } }, { next: null }, { next: { next: 1 } }].map((tree) => accepts(tree))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test("tells a cycle", () => {
    const value = {};
    value.next = value;
    expect(failure(() => make(Chain).encode(value)).code).toBe("cycle");
  });
});

test("a schema states an untyped bigint default only where JSON keeps it", () => {
  expect(toJsonSchema(t.any.default({ a: 1n })).default).toEqual({ a: 1 });
  expect(toJsonSchema(t.any.default([2n ** 60n]))).not.toHaveProperty("default");
});

everywhere("a value that would come back as another", ({ make, roundTrip }) => {
  const Level = t.custom(t.int.nullable(), { encode: (n) => (n === "off" ? null : n), decode: (n) => n ?? "off" });

  test("is refused under nullable", () => {
    expect(roundTrip([Level.nullable()], [1, null])).toEqual([1, null]);
    for (const type of [Level.nullable(), Level.check(() => true).nullable(), t.union([Level, t.boolean]).nullable()]) {
      expect(failure(() => make(t.object({ a: type })).encode({ a: "off" })).path).toEqual(["a"]);
    }
  });

  test("is refused in a Set or Map", () => {
    expect(failure(() => make(t.set(t.any)).encode(new Set([1, 1n]))).path).toEqual([1]);
    expect(
      failure(() =>
        make(t.map(t.any, t.int)).encode(
          new Map([
            ["a", 1],
            [{ toJSON: () => "a" }, 2],
          ]),
        ),
      ).path,
    ).toEqual([1]);
    expect(roundTrip(t.set(t.any), new Set([1, "1", [], []])).size).toBe(4);
  });
});

onBothPaths("JSON numbers as decimals", ({ make }) => {
  test.each(["1e-400", "-2.5E-999", "4.9e-324", "1.23456789e-320"])("%s is exact", (text) => {
    expect(make([t.decimal], { coding: "json" }).decode(utf8(`[${text}, 0]`))).toEqual([text, "0"]);
  });
});

onBothPaths("a default", ({ make }) => {
  class Declared extends Model({ id: t.int }) {}
  class Undeclared {
    list = [1];
  }
  const untyped = () => ({
    set: new Set([new Date(0)]),
    map: new Map([[1n, /a/]]),
    nothing: null,
    url: new URL("https://example.com/"),
    declared: new Declared({ id: 1 }),
    undeclared: new Undeclared(),
  });
  const { map, ...writable } = untyped();

  test.each([
    ["a record", t.record(t.any), writable],
    ["a list", t.array(t.any), [writable]],
    ["a Map", t.map(t.string, t.any), new Map([["a", writable]])],
    ["an object", t.object({ a: t.any, b: t.int.nullable().optional() }), { a: writable, b: null }],
    ["a union", t.union([t.int, t.tuple([t.any])]), [writable]],
    ["t.any", t.any, untyped()],
  ])("keeps what it is made of, within %s", (_, type, value) => {
    const reader = make(t.object({ a: type.default(value) }), { omitNull: true });
    const [first, second] = [reader.deserialize({}).a, reader.deserialize({}).a];
    expect(first).toStrictEqual(value);
    expect(first).not.toBe(second);
  });

  test("shares no untyped part", () => {
    const { a } = make(t.object({ a: t.record(t.any).default(writable) })).deserialize({});
    for (const key of ["set", "url", "declared", "undeclared"]) expect(a[key]).not.toBe(writable[key]);
    expect(a.undeclared.list).not.toBe(writable.undeclared.list);
  });
});

onBothPaths("an async function", ({ make }) => {
  test("is refused as a check, a test or a constructor", () => {
    class Box {}
    const same = (value) => value;
    for (const type of [
      t.string.check(async () => false),
      t.string.check(() => Promise.reject(new Error("no"))),
      t.custom(t.string, { encode: same, decode: same, is: async () => false }),
    ]) {
      expect(failure(() => make(type).encode("a"))).toMatchObject({
        name: "DefinitionError",
        message: expect.stringMatching(/checks are synchronous/),
      });
    }
    expect(failure(() => make(t.class(Box, {}, { construct: async () => new Box() })).deserialize({})).message).toMatch(
      /cannot be async/,
    );
  });
});

onBothPaths("what is plain", ({ make }) => {
  test("process.env is an object and a record", () => {
    expect(make(t.object({ PATH: t.string })).deserialize(process.env)).toEqual({ PATH: process.env.PATH });
    expect(make(t.record(t.string).min(1)).serialize(process.env)).toEqual({ ...process.env });
    expect(serialize(process.env)).toEqual({ ...process.env });
  });

  test("an inherited tag counts as an inherited field does", () => {
    const tree = Object.create({ type: "a", n: 1 });
    expect(make(t.union({ a: t.object({ n: t.int }) })).deserialize(tree)).toEqual({ type: "a", n: 1 });
    expect(failure(() => make(t.union({ a: t.object({}) }, { tag: "constructor" })).deserialize({})).code).toBe(
      "missing",
    );
  });
});

test("an enum may be merged with a namespace", () => {
  const Color = { 0: "Red", Red: 0, parse: () => 0, ALL: [0] };
  expect(deserialize(0, t.enum(Color))).toBe(0);
  expect(failure(() => deserialize("Red", t.enum(Color))).code).toBe("type");
});

test("the last of a repeated tag counts, on both paths", () => {
  allowRestarts();
  const Cast = t.union([
    t.object({ kind: t.literal(1), a: t.int.default(1) }),
    t.object({ kind: t.literal("1"), b: t.int.default(2) }),
  ]);
  const Old = t.union({ a: t.object({}, { version: 2, migrations: { 1: (tree) => tree } }), b: t.object({}) });
  for (const jit of [true, false]) {
    expect(decode(utf8('{"kind":1,"kind":"1"}'), Cast, { coding: "json", coerce: true, jit })).toEqual({
      kind: "1",
      b: 2,
    });
    expect(codec(Old, { coding: "json", jit }).decode(utf8('{"type":"a","type":"b"}'))).toEqual({ type: "b" });
  }
});

test("a view of a list goes through the iterable hook", () => {
  const book = { readers: { all: () => [{ name: "Ada" }] } };
  const options = { iterable: (many) => many.all(), nested: () => expect.unreachable() };
  expect(select(book, [{ readers: view([["name"]]) }], options)).toEqual({ readers: [{ name: "Ada" }] });
});

everywhere("both paths", ({ roundTrip, make, isBinary }) => {
  test("a conversion may reuse its bytes and its date", () => {
    const [bytes, date] = [new Uint8Array(1), new Date(0)];
    const reusing = (wire) =>
      t.custom(wire, {
        encode: (n) => ({ bytes: bytes.fill(n), date: date.setTime(n) && date }),
        decode: (wired) => (wired.bytes[0] === +wired.date ? wired.bytes[0] : 0),
      });
    expect(roundTrip([reusing(t.object({ bytes: t.bytes, date: t.date }))], [1, 2, 3])).toEqual([1, 2, 3]);
  });

  test("a member whose tag is another's key is refused when written", () => {
    class Cat {
      name = "Tom";
    }
    const type = t.union([t.union({ cat: t.class(Cat, { name: t.string }) }), t.object({ type: t.string })]);
    expect(failure(() => make(type).encode(new Cat())).message).toMatch(/exactly one of the keys/);
  });

  test("members that share a literal and differ in layout keep their fields", () => {
    const member = (kind, name, layout) => t.object({ kind: t.literal(kind), [name]: t.int.optional() }, { layout });
    const members = [member("a", "x", "map"), member("b", "x", "map"), member("a", "y", "array")];
    const values = [
      { kind: "a", x: 1 },
      { kind: "a", y: 2 },
      { kind: "b", x: 3 },
    ];
    expect(roundTrip([t.union([...members, member("c", "y", "array")])], values)).toEqual(values);
    expect(failure(() => make(t.union(members)).encode({ kind: "a", x: 1, y: 2 })).name).toBe("EncodeError");
    const Other = t.object({ mode: t.literal("m"), y: t.int }, { layout: "array" });
    expect(roundTrip(t.union([members[0], members[1], Other]), { kind: "a", x: 1, y: 2 })).toEqual(values[0]);
  });

  test.runIf(!isBinary)("a fraction is no bigint, though its double is whole", () => {
    expect(failure(() => make(t.bigint).decode(utf8("9007199254740990.5"))).code).toBe("type");
    expect(make(t.bigint).decode(utf8("9007199254740990.0"))).toBe(9007199254740990n);
  });
});

test("a second alias is refused", () => {
  expect(failure(() => t.int.alias("a", "b")).message).toMatch(/one name/);
});
