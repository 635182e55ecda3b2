import Ajv from "ajv";
import { deserialize, Model, serialize, t, toJsonSchema, valueSchema } from "bytefold";
import { loads } from "bytefold/yaml";
import { expect, test } from "vitest";
import { everywhere, failure } from "../support/helpers.js";

const first = (...members) => t.union(members, { match: "first" });
const kind = (tag, fields = {}) => t.object({ kind: tag, ...fields });
const MISREAD = /would be read back as another member/;

everywhere("a tag that one member lacks", ({ make, read, roundTrip }) => {
  const [a, b] = [t.literal("a"), t.literal("b")];

  test("may be optional, defaulted, or not declared", () => {
    const values = [{ n: 1 }, { kind: "a", n: 1 }, { kind: "b", n: 1 }];
    const Optional = t.union([kind(a.optional(), { n: t.int }), kind(b, { n: t.int })]);
    expect(roundTrip([Optional], values)).toStrictEqual(values);
    const Undeclared = t.union([t.object({ n: t.int }), kind(a, { n: t.int }), kind(b, { n: t.int })]);
    expect(roundTrip([Undeclared], values)).toStrictEqual(values);
    expect(read(t.union([kind(a), kind(b.default("b"))]), {})).toStrictEqual({ kind: "b" });
    for (const type of [Optional, Undeclared]) {
      expect(failure(() => read(type, { kind: "c", n: 1 })).path).toEqual(["kind"]);
      expect(failure(() => make(type).encode({ kind: "c", n: 1 })).path).toEqual(["kind"]);
    }
  });

  test("serves a class, and objects that share another tag", () => {
    class Live extends Model({ object: t.literal("user"), deleted: t.literal(false).optional() }) {}
    const Gone = t.object({ object: t.literal("user"), deleted: t.literal(true) });
    const type = t.union([t.string, Live, Gone, t.object({ object: t.literal("card") })]);
    const values = ["id", new Live({ object: "user" }), { object: "user", deleted: true }, { object: "card" }];
    expect(roundTrip([type], values)).toStrictEqual(values);
  });

  test("is still needed where two members may lack it", () => {
    const type = t.union([kind(a.optional()), kind(b.optional())]);
    expect([failure(() => read(type, {})).code, failure(() => make(type).encode({})).code]).toEqual([
      "missing",
      "missing",
    ]);
  });

  test("goes on choosing the member where only those without it are tried", () => {
    const type = first(kind(a.default("a"), { x: t.int }), kind(b.optional(), { y: t.string }));
    expect(roundTrip([type], [{ y: "" }, { kind: "a", x: 1 }])).toStrictEqual([{ y: "" }, { kind: "a", x: 1 }]);
    expect(read(type, { x: 1 })).toStrictEqual({ kind: "a", x: 1 });
    expect(failure(() => read(type, { kind: "b", x: 1 }))).toMatchObject({ code: "missing", path: ["y"] });
  });

  test("leaves its values to a fallback that writes them as no map", () => {
    const fallback = t.custom(t.string, { encode: JSON.stringify, decode: JSON.parse });
    expect(roundTrip(t.union([kind(a.optional())], { fallback }), { note: "hi" })).toStrictEqual({ note: "hi" });
  });

  test("cannot come in through the member's other keys", () => {
    const tagged = (tag) => t.object({ kind: tag.alias("k") });
    const type = t.union([t.object({}, { rest: t.string }), tagged(a), tagged(b)]);
    expect(failure(() => make(type).encode({ k: "a" })).message).toMatch(MISREAD);
  });
});

everywhere("a tag of several literals", ({ roundTrip, written }) => {
  test("may be a union or nullable", () => {
    const type = t.union([kind(t.union([t.literal(1), t.enum(["a", "b"])])), kind(t.literal("c").nullable())]);
    const values = [{ kind: 1 }, { kind: "b" }, { kind: "c" }, { kind: null }];
    expect(roundTrip([type], values)).toStrictEqual(values);
  });

  test("may be converted, also by a function that ignores its argument", () => {
    const tag = (wire, value) => t.custom(t.literal(wire), { encode: () => wire, decode: () => value });
    const type = t.union([kind(tag("a", 1), { n: t.int }), kind(tag("b", 2), { n: t.int })]);
    const values = [1, 2].map((value) => ({ kind: value, n: 0 }));
    expect(written([type], values).map((tree) => tree.kind)).toEqual(["a", "b"]);
    expect(roundTrip([type], values)).toStrictEqual(values);
  });
});

everywhere("a member with no key of its own", ({ make, read, roundTrip }) => {
  const type = t.union([t.object({ id: t.int }), t.object({ id: t.int, at: t.date }), t.object({ error: t.string })]);

  test("is the one when no other's key is there", () => {
    const values = [{ id: 1 }, { id: 1, at: new Date(0) }, { error: "a" }];
    expect(roundTrip([type], values)).toStrictEqual(values);
  });

  test("does not take what is faulty as another member", () => {
    expect(failure(() => read(type, { id: 1, at: true })).path).toEqual(["at"]);
    expect(failure(() => make(type).encode({ id: 1, at: true })).path).toEqual(["at"]);
    expect(failure(() => read(type, { id: 1, at: "2024-01-01", error: "a" })).message).toMatch(/at most one of/);
  });
});

everywhere("marks", ({ coding, isBinary, make, read, roundTrip, written }) => {
  const [date, bytes] = [new Date(0), new Uint8Array([1])];
  const iso = date.toISOString();

  test("stand only where a value could be mistaken", () => {
    const type = [t.union([t.string, t.date, t.bytes])];
    const marks = [
      { $type: "Date", $value: iso },
      { $type: "Uint8Array", $value: "AQ==" },
    ];
    expect(written(type, [iso, date, bytes])).toEqual([
      iso,
      isBinary ? date : marks[0],
      coding === "json" ? marks[1] : bytes,
    ]);
    expect(written(type, [date], { dates: "iso" })).toEqual([marks[0]]);
    expect(written(t.union([t.int, t.bigint]), 5n)).toEqual(isBinary ? { $type: "BigInt", $value: 5 } : "5");
  });

  test("keep each value apart from its plain twin", () => {
    const numbers = [
      5,
      5n,
      -0.5,
      2 ** 53,
      2 ** 63,
      1e20,
      1e21,
      2n ** 53n,
      2n ** 64n - 1n,
      -(2n ** 70n),
      Number.NaN,
      1 / 0,
    ];
    expect(roundTrip([t.union([t.number, t.bigint])], numbers)).toStrictEqual(numbers);
    const values = ["5", 5, 5n, 2n ** 70n, iso, date, "AQ==", bytes, null];
    expect(roundTrip([t.union([t.bigint, t.date, t.bytes, t.string, t.int, t.null])], values)).toStrictEqual(values);
  });

  test("a bare integer past 2^53 is the bigint", () => {
    expect(read([t.union([t.number, t.bigint])], [2n ** 60n, 7])).toStrictEqual([2n ** 60n, 7]);
  });

  test("are checked, and are not guessed at", () => {
    const type = t.union([t.date, t.bytes]);
    expect(failure(() => read(type, { $type: "Date", $value: "soon" })).path).toEqual(["$value"]);
    for (const tree of ["AQ==", { $type: "URL", $value: iso }, { $type: "Date", $value: iso, more: 1 }])
      expect(failure(() => read(type, tree)).code).toBe("type");
  });

  test("cannot be forged by an object", () => {
    const type = t.union([t.string, t.date, t.record(t.string)]);
    expect(roundTrip(type, { $type: "Cat", $value: "a" })).toStrictEqual({ $type: "Cat", $value: "a" });
    expect(failure(() => make(type).encode({ $type: "Date", $value: iso })).message).toMatch(MISREAD);
  });

  test("count as a level of nesting", () => {
    const { encode } = make([t.union([t.string, t.date])], { dates: "iso", limits: { maxDepth: 1 } });
    expect(failure(() => encode([date])).code).toBe("limit");
  });
});

everywhere('match: "first"', ({ make, read, roundTrip }) => {
  const Short = t.object({ id: t.int });
  const Long = t.object({ id: t.int, name: t.string.optional() });

  test("takes the first member that loses no key, at any depth", () => {
    const values = [{ id: 1 }, { id: 1, name: "a" }];
    expect(roundTrip([first(Short, Long)], values)).toStrictEqual(values);
    expect(roundTrip(first([Short], [Long]), values)).toStrictEqual(values);
    expect(roundTrip([first(Short, Long)], values, { layout: "array" })).toStrictEqual(values);
  });

  test("or else the first that fits", () => {
    expect(read(first(Short, Long), { id: 1, name: "a", other: 1 })).toStrictEqual({ id: 1 });
  });

  test("tells scalars and lists apart by what they take", () => {
    const values = ["a@example.com", "2024-02-29", 1, 0.5, [1], ["1"], [], new Date(0)];
    expect(roundTrip([first(t.email, t.isoDate, t.int, t.number, [t.string], [t.int], t.date)], values)).toStrictEqual(
      values,
    );
  });

  test("refuses a value that would be read back as another member", () => {
    class Row extends Model({ id: t.int }) {}
    for (const [type, value] of [
      [first(t.string, t.url), new URL("https://example.com")],
      [first([t.int], t.set(t.int)), new Set([1])],
      [first(Short, Row), new Row({ id: 1 })],
      [first(Row, Short), { id: 1 }],
      [first(t.object({ id: t.int, n: t.int.default(1) }), Short), { id: 1 }],
      [first(t.object({ at: t.any }), t.object({ at: t.url })), { at: new URL("https://example.com") }],
      [
        first(t.object({ id: t.int, at: first(t.string, t.url) }), Short),
        { id: 1, at: new URL("https://example.com") },
      ],
    ])
      expect(failure(() => make(type).encode(value)).message).toMatch(MISREAD);
  });

  test("prefers a type that knows its values to a conversion that takes anything", () => {
    const Rounded = t.custom(t.string, { encode: (value) => value.toFixed(0), decode: Number });
    expect(roundTrip(first(Rounded, t.number), 19.99)).toBe(19.99);
  });

  test("keeps named members to their tags", () => {
    const values = [{ type: "b", id: 1 }, { id: 1 }, { id: 1, name: "a" }];
    expect(roundTrip([first(t.union({ a: Short, b: Short }), Short, Long)], values)).toStrictEqual(values);
  });

  test("reports the faults of the member that came closest", () => {
    const type = t.object({ in: first(t.object({ a: t.int, b: t.int }), Long, t.email, t.uuid) });
    for (const work of [(value) => read(type, value), make(type).encode]) {
      expect(failure(() => work({ in: { id: 1, name: null } })).path).toEqual(["in", "name"]);
      expect(failure(() => work({ in: "a" })).message).toMatch(/no member of the union takes at \$\.in$/);
    }
  });

  test("gives no result that a failed trial has changed", () => {
    const Inner = first(Short, Long);
    const Spoiling = t.custom(Inner, { encode: (value) => value, decode: (row) => Object.assign(row, { id: 0 }) });
    const type = first(t.object({ row: Spoiling, n: t.int }), t.object({ row: Inner }));
    expect(read(type, { row: { id: 1 } })).toStrictEqual({ row: { id: 1 } });
  });

  test("tries nested members a number of times that grows with the input alone", () => {
    let checks = 0;
    const link = (last) =>
      t.object({ seen: t.int.check(() => ++checks > 0), next: t.lazy(() => Chain).nullable(), last });
    const Chain = first(link(t.int), link(t.boolean), link(t.string));
    const chain = (length, last) => ({ seen: 0, next: length > 1 ? chain(length - 1, last) : null, last });
    expect(roundTrip(Chain, chain(60, "a"))).toStrictEqual(chain(60, "a"));
    expect(checks).toBeLessThan(60 * 15);
    checks = 0;
    expect(failure(() => read(Chain, chain(60, null))).code).toBe("type");
    expect(checks).toBeLessThan(60 * 15);
  });

  test("stops at a limit, and at a cycle", () => {
    const Nest = first([t.lazy(() => Nest)], t.tuple([t.lazy(() => Nest), t.int]));
    expect(failure(() => make(Nest, { limits: { maxDepth: 2 } }).encode([[[]]])).code).toBe("limit");
    const cycle = [];
    cycle.push(cycle);
    expect(failure(() => make(Nest).encode(cycle)).code).toBe("cycle");
  });
});

test("a number in YAML goes to a member for numbers, before one that would take its spelling", () => {
  const type = first(t.object({ v: t.string }), t.object({ v: t.int }));
  expect(["v: 5", "v: 1.10", "v: '5'"].map((text) => loads(text, type).v)).toEqual([5, "1.10", "5"]);
});

test("a value is copied through the member that takes it", () => {
  const type = first(t.object({ at: t.string }), t.object({ at: t.date }));
  expect(valueSchema(type)["~standard"].validate({ at: new Date(0) })).toEqual({ value: { at: new Date(0) } });
  const Either = first(t.object({ a: t.int.optional() }), t.object({ b: t.int.optional() }));
  expect(deserialize({}, t.object({ one: Either.default({ b: 1 }) }))).toEqual({ one: { b: 1 } });
});

test("JSON Schema takes marks, and no bare form that would be mistaken", () => {
  const accepts = (type, tree) =>
    new Ajv({ strict: false, logger: false }).validate(toJsonSchema(type, { target: "draft-07" }), tree);
  const [Stamp, Count] = [t.union([t.date, t.bytes]), t.union([t.int, t.bigint])];
  expect([accepts(Stamp, serialize(new Date(0), Stamp)), accepts(Count, serialize(5n, Count))]).toEqual([true, true]);
  expect([accepts(Stamp, "AQ=="), accepts(Stamp, { $type: "Date" })]).toEqual([false, false]);
});
