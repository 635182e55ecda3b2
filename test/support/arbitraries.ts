import { t } from "bytefold";
import fc from "fast-check";
import { classShapes, instances } from "./class-cases.js";
import { ints, keys, LEAVES, of, plainRecord } from "./leaves.js";

const SETTINGS = {
  naming: fc.constantFrom("snake_case", "kebab-case", "camelCase", "keep", (name) => `${name}!`),
  omitNull: fc.boolean(),
  unknownKeys: fc.constantFrom("ignore", "reject", "keep"),
  missing: fc.constantFrom("error", "skip"),
  coerce: fc.boolean(),
  validate: fc.boolean(),
  layout: fc.constantFrom("map", "array"),
  dates: fc.constantFrom("native", "iso"),
  converters: fc.constant([
    [
      t.date,
      t.custom(t.string, {
        encode: (date) => `@${date.getTime()}`,
        decode: millisecondsToDate,
        is: (value) => value instanceof Date,
      }),
    ],
  ]),
};

function millisecondsToDate(text) {
  const date = new Date(Number(text.slice(1)));
  if (Number.isNaN(date.getTime())) throw new Error("not a time");
  return date;
}

const someOf = (arbitraries) =>
  fc
    .subarray(Object.keys(arbitraries), { maxLength: 3 })
    .chain((names) =>
      fc.record(Object.fromEntries(names.map((name) => [name, arbitraries[name]])), { noNullPrototype: true }),
    );

export const settings = someOf(SETTINGS);
const { layout, omitNull, ...memberSettings } = SETTINGS;
const objectOptions = someOf({ ...memberSettings, layout, version: fc.constantFrom(1, 3) });
const memberOptions = someOf({ ...memberSettings, version: fc.constantFrom(1, 3) });

const NAMES = [
  "a",
  "bb",
  "userName",
  "first_name",
  "aVeryLongFieldNameOfMoreThanThirtyOneBytes",
  "é😀",
  "7",
  'q"\\\n',
  "valueOf",
  "",
];

function fieldOf(name, inner, mode) {
  const orAbsent = (values) => fc.option(values, { nil: undefined });
  // In array layout, nothing can hold the place of a field that takes any value.
  const takesAnything = /any|hooked|json/.test(inner.name);
  if (mode === "optional" && !takesAnything) return [name, inner.type.optional(), orAbsent(inner.values)];
  if (mode === "both" && !takesAnything)
    return [name, inner.type.nullable().optional(), orAbsent(fc.option(inner.values))];
  if (mode === "default")
    return [name, inner.type.default(() => fc.sample(inner.values, { numRuns: 1, seed: 1 })[0]), inner.values];
  if (mode === "alias") return [name, inner.type.alias(`@${name}`), inner.values];
  return [name, inner.type, inner.values];
}

export function fieldsOf(inner) {
  const mode = fc.constantFrom("plain", "plain", "optional", "both", "default", "alias");
  return fc
    .uniqueArray(fc.tuple(fc.constantFrom(...NAMES), inner, mode), { selector: ([name]) => name, maxLength: 5 })
    .map((list) => {
      const fields = list.map((field) => fieldOf(...field));
      const present = (values) =>
        fields.flatMap(([name], index) => (values[index] === undefined ? [] : [[name, values[index]]]));
      return {
        name: list.map(([name, { name: type }, how]) => `${JSON.stringify(name)}: ${how} ${type}`).join(", "),
        types: Object.fromEntries(fields.map(([name, type]) => [name, type])),
        samples: Object.fromEntries(
          fields.map(([name, , values]) => [name, () => fc.sample(values, { numRuns: 1, seed: 2 })[0]]),
        ),
        optional: list.flatMap(([name, , how]) => (how === "optional" || how === "both" ? [name] : [])),
        values: fc.tuple(...fields.map(([, , values]) => values)).map((values) => plainRecord(present(values))),
      };
    });
}

/** Unions whose members overlap. Each has its own settings where the call's would make the members alike. */
function overlapping(inner) {
  const object = (fields) => t.object(fields, { layout: "map", missing: "error" });
  const tag = (wire, value) => t.custom(t.literal(wire), { encode: () => wire, decode: () => value });
  const first = { match: "first" };
  const scalars = fc.oneof(ints, fc.bigInt(), fc.constantFrom("5", "AQ==", new Date(0).toISOString()), fc.uint8Array());
  const unions = {
    untagged: (x) => [
      t.union([object({ x, k: t.literal("a").optional() }), object({ k: t.union([t.literal(1), t.literal("b")]), x })]),
      [{}, { k: "a" }, { k: 1 }],
    ],
    converted: (x) => [t.union([object({ k: tag("a", 1), x }), object({ k: tag("b", 2), x })]), [{ k: 1 }, { k: 2 }]],
    keyless: (x) => [t.union([object({ x }), object({ x, at: t.int })]), [{}, { at: 1 }]],
    first: (x) => [
      t.union([object({ x }), object({ x, at: t.int.optional() }), object({ x, at: t.array(t.int) })], first),
      [{}, { at: 1 }, { at: [] }],
    ],
  };
  return fc.oneof(
    fc.tuple(fc.constantFrom(...Object.keys(unions)), inner).map(([name, item]) => {
      const [type, marks] = unions[name](t.array(item.type));
      const values = fc.tuple(fc.constantFrom(...marks), item.values).map(([own, one]) => ({ ...own, x: [one] }));
      return of(`${name}<${item.name}>`, type, values);
    }),
    inner.map((item) =>
      of(
        `marked<${item.name}>`,
        t.union([t.int, t.bigint, t.string, t.bytes, object({ at: t.union([t.date, t.bytes]), x: [item.type] })]),
        fc.oneof(
          scalars,
          item.values.map((one) => ({ at: new Date(5), x: [one] })),
        ),
      ),
    ),
  );
}

function containers(inner) {
  const fields = fieldsOf(inner);
  const list = (values) => fc.array(values, { maxLength: 3 });
  const style = classShapes;
  return fc.oneof(
    inner.map((item) =>
      of(
        `[${item.name}]`,
        t.array(item.type).max(20),
        fc.array(item.values, { maxLength: LEAVES.includes(item) ? 20 : 3, size: "max" }),
      ),
    ),
    inner.map((item) => of(`nullable ${item.name}`, item.type.nullable(), fc.option(item.values))),
    inner.map((item) =>
      of(
        `set<${item.name}>`,
        t.set(item.type),
        list(item.values).map((items) => new Set(items)),
      ),
    ),
    inner.map((item) =>
      of(`record<${item.name}>`, t.record(item.type), list(fc.tuple(keys, item.values)).map(plainRecord)),
    ),
    fc.tuple(inner, inner).map(([a, b]) =>
      of(
        `map<${a.name}, ${b.name}>`,
        t.map(a.type, b.type),
        list(fc.tuple(a.values, b.values)).map((pairs) => new Map(pairs)),
      ),
    ),
    fc
      .tuple(inner, inner)
      .map(([a, b]) => of(`tuple<${a.name}, ${b.name}>`, t.tuple([a.type, b.type]), fc.tuple(a.values, b.values))),
    fc.tuple(inner, inner).map(([a, b]) =>
      of(
        `tuple<${a.name}, ...${b.name}>`,
        t.tuple([a.type], b.type),
        fc.tuple(a.values, list(b.values)).map(([first, rest]) => [first, ...rest]),
      ),
    ),
    {
      weight: 3,
      arbitrary: fc
        .tuple(fields, objectOptions)
        .map(([f, options]) => of(`{${f.name}}${JSON.stringify(options)}`, t.object(f.types, options), f.values)),
    },
    fc.tuple(fields, objectOptions, style).map((parts) => instances(...parts)),
    fc.tuple(fields, fields, memberOptions, style).map(([a, b, options, how]) => {
      const second = instances(b, options, how);
      const type = t.union({ plain: t.object(a.types, options), instance: second.type }, { tag: "kind" });
      return of(
        `tagged<{${a.name}}, ${second.name}>`,
        type,
        fc.oneof(
          a.values.map((value) => ({ kind: "plain", ...value })),
          second.values,
        ),
      );
    }),
    fc.tuple(fields, fields, fc.boolean()).map(([a, b, hasFallback]) => {
      const members = [
        t.object({ kind: t.enum([1, "y"]).alias("kind"), ...b.types }, { layout: "map" }),
        t.object({ ...a.types, kind: t.literal("x").alias("kind") }, { layout: "map" }),
        t.int,
      ];
      const values = [
        a.values.map((value) => ({ ...value, kind: "x" })),
        b.values.map((value) => ({ kind: 1, ...value })),
        ints,
      ];
      if (hasFallback) values.push(fc.constantFrom({ kind: "other", n: 1 }, "text"));
      return of(
        `union<{${a.name}}, {${b.name}}, ${hasFallback ? "any" : "none"}>`,
        t.union(members, hasFallback ? { fallback: t.any } : {}),
        fc.oneof(...values),
      );
    }),
    inner.map((item) => {
      const link = t.object({ item: item.type, next: t.union([t.lazy(() => type), t.null]) }, { layout: "map" });
      const type = t.union([t.int, link]);
      const node = (next) => fc.record({ item: item.values, next }, { noNullPrototype: true });
      return of(`recursive union<${item.name}>`, type, fc.oneof(ints, node(fc.option(fc.oneof(ints, node(ints))))));
    }),
    fc.tuple(fields, objectOptions, fc.boolean()).map(([f, options, isPartial]) => {
      const source = t.object({ ...f.types, secret: t.string }, options);
      const type = isPartial
        ? t.partial(t.pick(source, Object.keys(f.types)))
        : t.omit(t.extend(source, { more: t.int }), ["more", "secret"]);
      return of(`derived{${f.name}}${JSON.stringify(options)}`, type, f.values);
    }),
    fc.tuple(inner, inner).map(([a, b]) => {
      const type = t.union([
        t.object({ data: [a.type] }, { layout: "map" }),
        t.object({ error: t.int }, { rest: t.array(b.type) }),
      ]);
      const values = fc.oneof(
        a.values.map((one) => ({ data: [one] })),
        b.values.map((one) => ({ error: 1, other: [one] })),
      );
      return of(`keyed<${a.name}, ${b.name}>`, type, values);
    }),
    overlapping(inner),
    inner.map((item) => {
      class Foreign {}
      const wrap = (content) => Object.assign(new Foreign(), { content });
      const Replacement = t.custom(t.tuple([item.type]), {
        encode: ({ content }) => [content],
        decode: ([content]) => wrap(content),
      });
      const type = t.object({ foreign: Foreign }, { converters: [[Foreign, Replacement]] });
      return of(
        `converted<${item.name}>`,
        type,
        item.values.map((content) => ({ foreign: wrap(content) })),
      );
    }),
    inner.map((item) => {
      const type = t.object({ item: item.type, next: t.array(t.lazy(() => type)) });
      const node = (next) => fc.record({ item: item.values, next }, { noNullPrototype: true });
      return of(`recursive<${item.name}>`, type, node(fc.array(node(fc.constant([])), { maxLength: 2 })));
    }),
  );
}

export const leaves = fc.constantFrom(...LEAVES);
export const shallow = fc.oneof(leaves, containers(leaves));
const cases = fc.oneof(shallow, containers(shallow));

/** A type, options for it, and a value that fits. */
export const samples = fc.tuple(cases, settings).chain(([{ name, type, values }, options]) =>
  values.map((value) => ({
    name,
    type,
    options,
    value,
    [fc.toStringMethod]: () => `${name} ${JSON.stringify(options)} ${fc.stringify(value)}`,
  })),
);
