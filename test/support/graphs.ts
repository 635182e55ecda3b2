import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { keys, strings } from "./leaves.js";

/** Shows a value whole, with a number for each object, so that two values have one text only if their identities match too. */
export function shownGraph(root) {
  const numbers = new Map();
  const lines = [];
  const name = (value) => {
    if (typeof value === "string") return JSON.stringify(value);
    if (Object(value) !== value) return Object.is(value, -0) ? "-0" : `${typeof value} ${value}`;
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return `#${numbers.get(value)}`;
  };
  name(root);
  for (const value of numbers.keys()) {
    const isView = ArrayBuffer.isView(value);
    const parts =
      isView || value instanceof String ? [] : Object.keys(value).map((key) => `${name(key)}: ${name(value[key])}`);
    if (value instanceof Set) parts.push(...[...value].map(name));
    else if (value instanceof Map) parts.push(...[...value].flat().map(name));
    else if (value instanceof Error) parts.push(name(value.message), name(value.stack), name(value.cause));
    else if (value instanceof ArrayBuffer) parts.push(...new Uint8Array(value));
    else if (isView) parts.push(...new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
    else if (Array.isArray(value)) parts.push(value.length);
    else if (value instanceof RegExp) parts.push(String(value));
    else if ([Date, Number, String, Boolean, BigInt].some((Class) => value instanceof Class))
      parts.push(name(value.valueOf()));
    lines.push(`${Object.getPrototypeOf(value)?.constructor.name} ${parts.join(", ")}`);
  }
  return [name(root), ...lines].join("\n");
}

const primitives = fc.oneof(
  strings,
  fc.double(),
  fc.integer(),
  fc.bigInt(),
  fc.constantFrom(undefined, null, true, -0, 2 ** 53, 1e21, "\ud800", "a\udc00"),
);
const leafObjects = fc.oneof(
  fc.date().map((date) => () => new Date(date)),
  fc.uint8Array().map((bytes) => () => bytes.slice()),
  fc.uint8Array().map((bytes) => () => bytes.slice().buffer),
  fc.uint8Array().map((bytes) => () => new DataView(bytes.slice().buffer)),
  fc.float64Array({ noNaN: true }).map((numbers) => () => numbers.slice()),
  fc.bigInt64Array().map((numbers) => () => numbers.slice()),
  fc.constantFrom(/a\/b/gi, /(?:)/, /\n/u).map((pattern) => () => new RegExp(pattern)),
  primitives.map((value) => () => Object(value ?? 0)),
);
const names = fc.oneof(keys, fc.constantFrom("$id", "$ref", "$$ref", "$values", "$type", "$value", "\ud800"));
const define = (object, key, value) =>
  Object.defineProperty(object, key, { value, enumerable: true, writable: true, configurable: true });

/** Each makes an empty container, and puts one part into it. */
const CONTAINERS = [
  [() => ({}), define],
  [() => ({}), define],
  [() => [], (list, _, value) => list.push(value)],
  [
    () => [],
    (list, key, value) => (key.length % 2 ? define(list, list.length + 2, value) : define(list, `_${key}`, value)),
  ],
  [() => new Set(), (set, _, value) => set.add(value)],
  [() => new Map(), (map, key, value) => map.set(key.length % 2 ? value : key, value)],
  // Node's structuredClone fails on some causes that are objects.
  [() => new TypeError("no", { cause: 0 }), (error, key) => Object.assign(error, { cause: key })],
];

/** Values that `structuredClone` keeps whole: some objects, any of which may be a part of any other. */
export const cloneable = fc
  .array(
    fc.oneof(
      {
        weight: 3,
        arbitrary: fc.tuple(
          fc.constantFrom(...CONTAINERS),
          fc.array(fc.tuple(names, fc.option(fc.nat(), { freq: 3 }), primitives), { maxLength: 4 }),
        ),
      },
      leafObjects.map((make) => [[make], []]),
    ),
    { minLength: 1, maxLength: 8 },
  )
  .map((nodes) => {
    const objects = nodes.map(([[make]]) => make());
    nodes.forEach(([[, put], parts], at) => {
      for (const [key, target, value] of parts)
        put(objects[at], key, target === null ? value : objects[target % objects.length]);
    });
    return objects.length > 6 ? objects : objects[0];
  });

export const TEMPORAL_VALUES = [
  Temporal.Instant.fromEpochNanoseconds(1n),
  Temporal.ZonedDateTime.from("2024-02-29T12:00[Asia/Tokyo]"),
  Temporal.PlainDate.from("2024-02-29"),
  Temporal.Duration.from("P1M2DT3H"),
];
