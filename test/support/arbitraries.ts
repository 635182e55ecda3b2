import { fromTree, Model, t, toTree } from "bytefold";
import fc from "fast-check";
import { Temporal } from "temporal-polyfill";

// A case is a type and an arbitrary of values that survive a round trip through it.

const AWKWARD = [
  "",
  "NaN",
  "null",
  "yes",
  "No",
  "1e3",
  "0x1F",
  "01234",
  "2024-01-02",
  "a: b",
  "- x",
  " \n",
  "a\nb\n",
  "\ufeffx",
  "é",
  '"\\',
  "\0",
  "<<",
  "~",
];
export const strings = fc.oneof(
  fc.constantFrom(...AWKWARD),
  fc.string(),
  fc.string({ unit: "binary", maxLength: 20 }),
  fc.string({ unit: fc.constantFrom(..." \n\t:#-a1.é😀"), maxLength: 8 }),
  fc.string({ minLength: 28, maxLength: 300, size: "max" }),
);
const keys = fc.oneof(strings, fc.constantFrom("__proto__", "constructor", "toString", "1", "$v"));
const nearPowers = fc
  .tuple(fc.nat(52), fc.integer({ min: -2, max: 2 }), fc.constantFrom(1, -1))
  .map(([power, offset, sign]) => sign * (2 ** power + offset) + 0);
const ints = fc.oneof(fc.integer({ min: -40, max: 300 }), nearPowers, fc.maxSafeInteger());
const decimals = fc.tuple(fc.integer(), fc.nat(9)).map(([digits, places]) => digits / 10 ** places + 0);
const finite = fc.oneof(
  ints,
  decimals,
  fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0),
);
const numbers = fc.oneof({ weight: 6, arbitrary: finite }, fc.constantFrom(Number.NaN, 1 / 0, -1 / 0));
const dates = fc.oneof(
  fc.date({ noInvalidDate: true }),
  fc.nat(2 ** 31 - 1).map((n) => new Date(n * 1000)),
  fc.nat(2 ** 31 - 1).map((n) => new Date(n * 9001)),
);
const plainRecord = (entries) => Object.fromEntries(entries);
const plainData = fc.letrec((tie) => ({
  data: fc.oneof(
    { maxDepth: 2 },
    fc.oneof(strings, finite, fc.boolean(), fc.bigInt({ min: 2n ** 53n, max: 2n ** 64n - 1n })),
    fc.array(fc.option(tie("data")), { maxLength: 3 }),
    fc.array(fc.tuple(keys, tie("data")), { maxLength: 3 }).map(plainRecord),
  ),
})).data;

class Celsius {
  constructor(degrees) {
    this.degrees = degrees;
  }
  [toTree]() {
    return [this.degrees];
  }
  static [fromTree](tree) {
    if (!Array.isArray(tree) || !Number.isInteger(tree[0])) throw new Error("not a temperature");
    return new Celsius(tree[0]);
  }
}

const of = (name, type, values) => ({ name, type, values });

const LEAVES = [
  of("string", t.string, strings),
  of("int", t.int, ints),
  of("number", t.number, numbers),
  of("boolean", t.boolean, fc.boolean()),
  of("null", t.null, fc.constant(null)),
  of("bigint", t.bigint, fc.oneof(ints.map(BigInt), fc.bigInt({ min: -(2n ** 65n), max: 2n ** 65n }))),
  of("bytes", t.bytes, fc.uint8Array({ maxLength: 300 })),
  of("date", t.date, dates),
  of("enum", t.enum(["a", "1", 1, 0, true, "no", 2.5]), fc.constantFrom("a", "1", 1, 0, true, "no", 2.5)),
  of("long enum", t.enum([..."abcdefghi", 0, ""]), fc.constantFrom(..."abcdefghi", 0, "")),
  of("bounded int", t.int.min(0).max(9), fc.nat(9)),
  of("bounded number", t.number.min(-1.5), fc.constantFrom(-1.5, 0, 7.25, 1 / 0)),
  of("bounded string", t.string.min(1).max(2), fc.constantFrom("a", "ab", "😀😀")),
  of(
    "checked",
    t.int.check((value) => value % 2 === 0, "odd"),
    fc.nat(99).map((n) => n * 2),
  ),
  of("uuid", t.uuid, fc.uuid()),
  of(
    "decimal",
    t.decimal.min("-1e9"),
    fc.constantFrom("0", "1.10", "-12.5", "1E+3", "123456789012345678901234567890.1"),
  ),
  of("isoDate", t.isoDate, fc.constantFrom("2024-02-29", "0001-01-01")),
  of("isoTime", t.isoTime, fc.constantFrom("12:30", "13:04:05.000078+05:30")),
  of("isoDuration", t.isoDuration, fc.constantFrom("P1D", "-PT0.5S", "P1Y2M3DT4H")),
  of(
    "url",
    t.url,
    fc.webUrl().map((text) => new URL(text)),
  ),
  of("regexp", t.regexp, fc.constantFrom(/a\/b/giu, /(?:)/, /\n[/]/)),
  of(
    "temporal",
    t.temporal(Temporal.PlainDate),
    fc.nat(9999).map((year) => new Temporal.PlainDate(year, 3, 4)),
  ),
  of("typedArray", t.typedArray(Int16Array), fc.int16Array()),
  of(
    "ndarray",
    t.ndarray,
    fc.int32Array({ minLength: 6, maxLength: 6 }).map((data) => ({ shape: [2, 3], dtype: "int32", data })),
  ),
  of("any", t.any, plainData),
  of(
    "hooked",
    t.class(Celsius),
    fc.nat(99).map((n) => new Celsius(n)),
  ),
  of(
    "custom",
    t.custom(t.tuple([t.int]), { encode: ({ n }) => [n], decode: ([n]) => ({ n }) }),
    ints.map((n) => ({ n })),
  ),
  of(
    "scalar union",
    t.union([t.string, t.number, t.boolean, t.null]),
    fc.option(fc.oneof(strings, finite, fc.boolean())),
  ),
  of(
    "literal union",
    t.union([t.literal("never"), t.date, t.enum([1, 2])]),
    fc.oneof(dates, fc.constantFrom("never", 1, 2)),
  ),
];

const SETTINGS = {
  naming: fc.constantFrom("snake_case", "kebab-case", "camelCase", "keep", (name) => `${name}!`),
  omitNull: fc.boolean(),
  unknownKeys: fc.constantFrom("ignore", "reject"),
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
  const takesAnything = /any|hooked/.test(inner.name);
  if (mode === "optional" && !takesAnything) return [name, inner.type.optional(), orAbsent(inner.values)];
  if (mode === "both" && !takesAnything)
    return [name, inner.type.nullable().optional(), orAbsent(fc.option(inner.values))];
  if (mode === "default")
    return [name, inner.type.default(() => fc.sample(inner.values, { numRuns: 1, seed: 1 })[0]), inner.values];
  if (mode === "alias") return [name, inner.type.alias(`@${name}`), inner.values];
  return [name, inner.type, inner.values];
}

function fieldsOf(inner) {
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
        values: fc.tuple(...fields.map(([, , values]) => values)).map((values) => plainRecord(present(values))),
      };
    });
}

function instances(fields, options, style) {
  const Class = style === "model" ? class extends Model(fields.types, options) {} : class {};
  const type = style === "model" ? t.class(Class) : t.class(Class, fields.types, { ...options, construct: style });
  const values = fields.values.map((given) => Object.assign(Object.create(Class.prototype), given));
  return of(`${style} class{${fields.name}}${JSON.stringify(options)}`, type, values);
}

function containers(inner) {
  const fields = fieldsOf(inner);
  const list = (values) => fc.array(values, { maxLength: 3 });
  const style = fc.constantFrom("model", "new", "bypass");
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
        t.object({ ...a.types, kind: t.literal("x").alias("kind") }, { layout: "map" }),
        t.object({ kind: t.enum([1, "y"]).alias("kind"), ...b.types }, { layout: "map" }),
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
      const type = t.object({ item: item.type, next: t.array(t.lazy(() => type)) });
      const node = (next) => fc.record({ item: item.values, next }, { noNullPrototype: true });
      return of(`recursive<${item.name}>`, type, node(fc.array(node(fc.constant([])), { maxLength: 2 })));
    }),
  );
}

const leaves = fc.constantFrom(...LEAVES);
const shallow = fc.oneof(leaves, containers(leaves));
const cases = fc.oneof(shallow, containers(shallow));

/** A type, options for it, and a value that fits. */
export const samples = fc.tuple(cases, settings).chain(([{ name, type, values }, options]) =>
  values.map((value) => ({
    type,
    options,
    value,
    [fc.toStringMethod]: () => `${name} ${JSON.stringify(options)} ${fc.stringify(value)}`,
  })),
);

const JUNK = [
  undefined,
  null,
  true,
  0,
  -0,
  1.5,
  2 ** 53,
  Number.NaN,
  5n,
  "",
  "12",
  "yes",
  "\ud800",
  [],
  [null],
  {},
  { $v: 2 },
  new Date(0),
  new Date(Number.NaN),
  new Map(),
  new Uint8Array(1),
  Symbol.iterator,
  Math.max,
];

/** A copy of a value or tree with one part replaced, dropped, added or moved. `choices` says which. */
export function damaged(data, choices) {
  const [choice = 0, ...later] = choices;
  const isContainer =
    typeof data === "object" && data !== null && Object.prototype.toString.call(data).match(/Object|\bArray/);
  const names = isContainer ? Object.keys(data) : [];
  if (names.length === 0 || later.length === 0) return JUNK[choice % JUNK.length];
  const name = names[choice % names.length];
  const copy = Array.isArray(data)
    ? [...data]
    : Object.create(Object.getPrototypeOf(data), Object.getOwnPropertyDescriptors(data));
  const put = (key, value) =>
    Object.defineProperty(copy, key, { value, enumerable: true, writable: true, configurable: true });
  const action = (choice >> 8) % 8;
  if (action === 0) Array.isArray(copy) ? copy.splice(Number(name), 1) : delete copy[name];
  else if (action === 1) put(Array.isArray(copy) ? copy.length : "extra", data[name]);
  else if (action === 2 && !Array.isArray(copy)) delete copy[name] && put(name, data[name]);
  else put(name, damaged(data[name], later));
  return copy;
}

export const choices = fc.array(fc.noBias(fc.nat()), { minLength: 1, maxLength: 5 });
