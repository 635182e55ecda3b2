import { deserialize, Model, t, valueSchema } from "bytefold";
import { loads } from "bytefold/yaml";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";
import { first, MISREAD } from "../../../support/shared-types.js";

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
