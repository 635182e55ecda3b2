import { t } from "bytefold";
import { fromZod } from "bytefold/zod";
import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { z } from "zod";
import { ints, strings } from "./leaves.js";

// A sketch is a type as plain data, which can be changed at random and then built, with values that fit it.

const LEAVES = {
  string: [t.string, strings],
  short: [t.string.max(2), fc.constantFrom("", "ab")],
  filled: [t.string.min(1).max(3), fc.constantFrom("a", "abc")],
  pattern: [t.string.pattern(/^a/), fc.constantFrom("a", "abcd")],
  uuid: [t.uuid, fc.uuid()],
  decimal: [t.decimal, fc.constantFrom("1.10", "-5")],
  price: [t.decimal.min(0), fc.constantFrom("0", "1.10")],
  url: [t.url, fc.constant(new URL("https://example.com"))],
  day: [t.temporal(Temporal.PlainDate), fc.constant(new Temporal.PlainDate(2024, 2, 29))],
  int: [t.int, ints],
  digit: [t.int.min(0).max(9), fc.constantFrom(0, 9)],
  count: [t.int.min(1), fc.constantFrom(1, 99)],
  number: [t.number, fc.constantFrom(0.5, -1, 1e300, Number.NaN, 1 / 0)],
  finite: [t.number.finite(), fc.constantFrom(0.5, -1e-9, 1e300)],
  positive: [fromZod(z.number().positive()), fc.constantFrom(0.5, 3)],
  even: [fromZod(z.int().lt(9).multipleOf(2)), fc.constantFrom(-2, 8)],
  address: [fromZod(z.email()), fc.constant("a@example.com")],
  bigint: [t.bigint, fc.constantFrom(-1n, 2n ** 70n)],
  boolean: [t.boolean, fc.boolean()],
  null: [t.null, fc.constant(null)],
  bytes: [t.bytes, fc.uint8Array()],
  shorts: [t.typedArray(Int16Array), fc.int16Array()],
  date: [t.date, fc.constantFrom(new Date(-5), new Date(5))],
  recent: [t.date.min(new Date(0)), fc.constant(new Date(5))],
  ab: [t.enum(["a", "b"]), fc.constantFrom("a", "b")],
  abc: [t.enum(["a", "b", "cde"]), fc.constantFrom("a", "cde")],
  mixed: [t.enum([1, true, false, "a"]), fc.constantFrom(1, true, "a")],
  one: [t.literal(1), fc.constant(1)],
  link: [fromZod(z.url()), fc.constant("https://example.com")],
  brief: [fromZod(z.string().max(2, "too long")), fc.constantFrom("", "ab")],
  prefixed: [fromZod(z.string().startsWith("a")), fc.constantFrom("a", "abc")],
  lower: [fromZod(z.string().lowercase()), fc.constantFrom("a", "abc")],
  small: [fromZod(z.int32()), fc.constantFrom(-(2 ** 31), 7)],
  stamp: [t.union([t.string, t.date]), fc.constantFrom("1970-01-01T00:00:00.000Z", new Date(5))],
  huge: [t.union([t.number, t.bigint]), fc.constantFrom(5, 5n, 1e20, 2n ** 60n, Number.NaN)],
  later: [t.temporal(Temporal.PlainDate).min("2024-03-01"), fc.constant(new Temporal.PlainDate(2024, 3, 1))],
  maybe: [
    fromZod(
      z.union([z.object({ k: z.literal("a").optional(), x: z.int() }), z.object({ k: z.literal("b").optional() })]),
    ),
    fc.constantFrom({ x: 1 }, { k: "b" }, {}),
  ],
  json: [t.json, fc.constantFrom(0.5, "a", null, [], { a: [1] })],
  any: [t.any, fc.constantFrom(1, "a", null, [], { a: 1 })],
};
const NAMES = ["a", "b", "userName", "d"];
const MODES = ["required", "required", "optional", "default", "aliased"];
const OPTIONS = [
  {},
  {},
  {},
  { layout: "array" },
  { layout: "array" },
  { layout: "array", version: 1 },
  { layout: "array", unknownKeys: "reject" },
  { unknownKeys: "reject" },
  { unknownKeys: "keep" },
  { naming: "snake_case" },
  { omitNull: true },
  { coerce: true },
  { missing: "skip" },
  { validate: false },
  { dates: "iso" },
  { rest: t.any },
  { rest: t.int },
  { version: 1 },
  { version: 2 },
];

/** `pick` chooses one of a list. */
export function sketcher(pick) {
  const some = (make) => Array.from({ length: pick([1, 2, 2, 3]) }, (_, at) => make(at));
  const field = (name, depth) => ({ name, mode: pick(MODES), item: sketch(depth) });
  const object = (depth) => ({ kind: "object", options: pick(OPTIONS), list: some((at) => field(NAMES[at], depth)) });

  function sketch(depth) {
    const kind =
      depth <= 0
        ? "leaf"
        : pick([
            "leaf",
            "object",
            "object",
            "object",
            "nullable",
            "array",
            "set",
            "record",
            "map",
            "tuple",
            "union",
            "tagged",
            "keyed",
            "objects",
            "first",
            "first",
            "chain",
          ]);
    if (kind === "leaf") return { kind, name: pick(Object.keys(LEAVES)) };
    if (kind === "object") return object(depth - 1);
    if (kind === "tagged")
      return {
        kind,
        hasFallback: pick([true, false]),
        list: some((at) => ({ name: NAMES[at], item: object(depth - 1) })),
      };
    if (kind === "first" || kind === "objects")
      return { kind, list: some(() => ({ item: pick([object, object, sketch])(depth - 1) })) };
    if (kind === "keyed")
      return { kind, list: some((at) => ({ name: NAMES[at], mode: "required", item: sketch(depth - 1) })) };
    if (kind === "tuple" || kind === "union")
      return { kind, list: some(() => ({ mode: pick(MODES), item: sketch(depth - 1) })) };
    return { kind, item: sketch(depth - 1) };
  }

  function changedList(old) {
    const list = [...old.list];
    const at = pick([...list.keys()]);
    const name = pick(NAMES);
    pick([
      () => list.splice(at, 1, { ...list[at], item: changed(list[at].item) }),
      () => list.splice(at, 1, { ...list[at], item: changed(list[at].item) }),
      () => list.splice(at, 1, { ...list[at], mode: pick(MODES) }),
      () => list.splice(at, 1, { ...list[at], name }),
      () =>
        list.splice(pick([at, list.length]), 0, {
          name,
          mode: pick(MODES),
          item: old.kind === "tagged" ? object(0) : sketch(0),
        }),
      () => list.length > 1 && list.splice(at, 1),
      () => list.reverse(),
    ])();
    return { ...old, list };
  }

  function changed(old) {
    const inside = old.list
      ? () => changedList(old)
      : old.item
        ? () => ({ ...old, item: changed(old.item) })
        : () => sketch(0);
    return pick([
      inside,
      inside,
      inside,
      inside,
      () => ({ ...old, options: pick(OPTIONS), hasFallback: pick([true, false]) }),
      () =>
        old.item
          ? pick([old.item, { ...old, kind: pick(["array", "set", "record", "map"]) }])
          : { kind: "nullable", item: old },
      () => pick([sketch(1), { kind: "union", list: [{ item: old }, { item: sketch(pick([0, 1])) }] }]),
    ])();
  }

  return { sketch, changed };
}

const few = (values) => fc.array(values, { maxLength: 2 });
const withoutUndefined = (object) =>
  Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined));

function builtField({ mode, item }) {
  const [type, values] = built(item);
  const orAbsent = fc.oneof(values, fc.constant(undefined));
  if (mode === "optional") return [type.optional(), orAbsent];
  if (mode === "default") return [type.default(() => fc.sample(values, { seed: 1, numRuns: 1 })[0]), orAbsent];
  return [mode === "aliased" ? type.alias("b") : type, values];
}

const byName = (list, part) => Object.fromEntries(list.map(({ name }, at) => [name, part(at)]));

function builtObject(list, options) {
  const fields = list.map(builtField);
  const values = byName(list, (at) => (options.missing ? fc.option(fields[at][1], { nil: undefined }) : fields[at][1]));
  if (options.rest) values.other = fc.constantFrom(undefined, 1);
  return [
    t.object(
      byName(list, (at) => fields[at][0]),
      options,
    ),
    fc.record(values).map(withoutUndefined),
  ];
}

/** The type, and values for it. Throws a DefinitionError for a sketch that is no type. */
export function built(sketch) {
  const { kind, list } = sketch;
  if (kind === "leaf") return LEAVES[sketch.name];
  if (kind === "object") return builtObject(list, sketch.options);
  if (kind === "tuple") {
    const items = list.map((item) => builtField({ ...item, mode: item.mode === "aliased" ? "required" : item.mode }));
    return [t.tuple(items.map(([type]) => type)), fc.tuple(...items.map(([, values]) => values))];
  }
  if (list) {
    const members = list.map((member) => (kind === "keyed" ? builtObject([member], {}) : built(member.item)));
    if (kind !== "tagged")
      return [
        t.union(
          members.map(([type]) => type),
          kind === "first" ? { match: "first" } : {},
        ),
        fc.oneof(...members.map(([, values]) => values)),
      ];
    const values = members.map(([, own], at) => own.map((value) => ({ type: list[at].name, ...value })));
    return [
      t.union(
        byName(list, (at) => members[at][0]),
        sketch.hasFallback ? { fallback: t.any } : {},
      ),
      fc.oneof(...values),
    ];
  }
  const [item, values] = built(sketch.item);
  const entries = few(fc.tuple(fc.constantFrom(...NAMES, "1"), values));
  if (kind === "nullable") return [item.nullable(), fc.option(values, { freq: 2 })];
  if (kind === "array") return [t.array(item), few(values)];
  if (kind === "set") return [t.set(item), few(values).map((items) => new Set(items))];
  if (kind === "record") return [t.record(item), entries.map(Object.fromEntries)];
  if (kind === "map") return [t.map(t.string, item), entries.map((pairs) => new Map(pairs))];
  const link = t.object({ item, next: t.lazy(() => link).optional() });
  return [link, fc.record({ item: values, next: fc.record({ item: values }) })];
}
