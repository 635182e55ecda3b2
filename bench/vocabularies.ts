import { Type as Fury, type TypeDescription } from "@furyjs/fury";
import { type Type as JoyType, t as joy } from "@jsonjoy.com/json-type";
import { type Type, t } from "bytefold";
import * as S from "sury";
import type { Vocabulary } from "./shape.js";

export const ours: Vocabulary<Type> = {
  scalars: t,
  array: t.array,
  record: (item) => t.record(item),
  object: t.object,
  nullable: (type) => type.nullable(),
  optional: (type) => type.optional(),
};

/** Every object is one of two, which are told apart by their keys. */
export const oursInUnions: Vocabulary<Type> = {
  ...ours,
  object: (fields) => t.union([t.object(fields), t.object({ onlyInTheOther: t.string })]),
};

type SurySchema = S.Schema<unknown, unknown>;

export const sury: Vocabulary<SurySchema> = {
  // Its integers end at 32 bits, so ours are its numbers, which it checks less.
  scalars: { null: S.schema(null), string: S.string, int: S.number, number: S.number, boolean: S.boolean, any: S.json },
  array: (item) => S.array(item),
  record: (item) => S.record(item),
  object: (fields) => S.schema(fields),
  nullable: (schema) => S.union([schema, null]),
  optional: (schema) => S.optional(schema),
} as Vocabulary<SurySchema>;

const joyOptionals = new WeakSet<JoyType>();

export const jsonType: Vocabulary<JoyType> = {
  scalars: { null: joy.nil, string: joy.str, int: joy.num, number: joy.num, boolean: joy.bool, any: joy.any },
  array: (item) => joy.Array(item),
  record: (item) => joy.Map(item),
  object: (fields) =>
    joy.Object(
      ...Object.entries(fields).map(([name, type]) =>
        joyOptionals.has(type) ? joy.KeyOpt(name, type) : joy.Key(name, type),
      ),
    ),
  nullable: (type) => joy.Or(joy.nil, type).options({ discriminator: ["?", ["==", null, ["$", ""]], 0, 1] }),
  optional(type) {
    // A copy, since the scalars are shared.
    const marked: JoyType = Object.create(type);
    joyOptionals.add(marked);
    return marked;
  },
};

/** Avro's schemas as data. It has no absent fields, so an optional one is null by default. */
export function avro(): Vocabulary<unknown> {
  let records = 0;
  const orNull = (schema: unknown): unknown[] => [...new Set(["null", schema].flat())];
  const optionals = new Set<unknown>();
  return {
    scalars: { null: "null", string: "string", int: "long", number: "double", boolean: "boolean", any: "unsupported" },
    array: (items) => ({ type: "array", items }),
    record: (values) => ({ type: "map", values }),
    object: (fields) => ({
      type: "record",
      name: `Record${records++}`,
      fields: Object.entries(fields).map(([name, type]) => ({
        name,
        type,
        ...(optionals.has(type) && { default: null }),
      })),
    }),
    nullable: orNull,
    optional(schema) {
      const union = orNull(schema);
      optionals.add(union);
      return union;
    },
  };
}

/** Any of Fury's values may be null. Its 64-bit integers are bigints, so ours are its doubles. */
export function fury(): Vocabulary<TypeDescription> {
  let objects = 0;
  const [string, number, any] = [Fury.string(), Fury.double(), Fury.any()];
  return {
    scalars: { null: string, string, int: number, number, boolean: Fury.bool(), any },
    array: (item) => Fury.array(item),
    record: () => any,
    object: (fields) => Fury.object(`Object${objects++}`, fields),
    nullable: (type) => type,
    optional: (type) => type,
  };
}
