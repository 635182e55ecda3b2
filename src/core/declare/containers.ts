import { declareFromOutside } from "../classes/meaning.js";
import { checkedObjectOptions, checkOptions, FUNCTION } from "../types/check-options.js";
import { mapOf, setOf } from "../types/collections.js";
import type { Class, Conversion, Descriptor } from "../types/descriptor.js";
import type { ClassOptions, PlainObjectOptions } from "../types/options.js";
import { arrayOf, descriptorOf, fieldsOf } from "../types/shorthands.js";
import { synchronous } from "../types/synchronous.js";
import type { ClassOf, FieldTypes, Infer, InferFields, Type, TypeLike } from "../types/type.js";
import { need, typeFrom } from "./builder.js";

function array<S extends TypeLike>(item: S): Type<Infer<S>[]> {
  return typeFrom(arrayOf(descriptorOf(item, "the item of t.array")));
}

function set<S extends TypeLike>(item: S): Type<Set<Infer<S>>> {
  return typeFrom(setOf(descriptorOf(item, "the item of t.set")));
}

type InferItems<Items> = { -readonly [Index in keyof Items]: Infer<Items[Index]> };

function tuple<const Items extends readonly TypeLike[]>(items: Items): Type<InferItems<Items>>;
function tuple<const Items extends readonly TypeLike[], Rest extends TypeLike>(
  items: Items,
  rest: Rest,
): Type<[...InferItems<Items>, ...Infer<Rest>[]]>;
function tuple(items: readonly TypeLike[], rest?: TypeLike): Type<unknown> {
  need(Array.isArray(items), "t.tuple takes a list of types");
  return typeFrom({
    kind: "tuple",
    items: items.map((item, index) => descriptorOf(item, `item ${index} of t.tuple`)),
    rest: rest && descriptorOf(rest, "the rest of t.tuple"),
  });
}

function record<S extends TypeLike>(value: S, ...none: []): Type<Record<string, Infer<S>>> {
  need(none.length === 0, "t.record takes only the type of its values; for other keys than strings, use t.map");
  return typeFrom({ kind: "record", value: descriptorOf(value, "the value of t.record") });
}

function map<K extends TypeLike, V extends TypeLike>(key: K, value: V): Type<Map<Infer<K>, Infer<V>>> {
  return typeFrom(mapOf(descriptorOf(key, "the key of t.map"), descriptorOf(value, "the value of t.map")));
}

function object<F extends FieldTypes>(fields: F, options: PlainObjectOptions = {}): Type<InferFields<F>> {
  const { rest, ...others } = checkedObjectOptions(options, "object");
  return typeFrom({
    kind: "object",
    fields: fieldsOf(fields),
    options: others,
    rest: rest && descriptorOf(rest, 'the option "rest"'),
  });
}

function classOf<T extends object>(declared: ClassOf<T>): Type<T>;
function classOf<T extends object, F extends FieldTypes>(
  target: ClassOf<T>,
  fields: F,
  options?: ClassOptions<T, InferFields<F>>,
): Type<T>;
function classOf(target: ClassOf, fields?: FieldTypes, options?: ClassOptions): Type<unknown> {
  const reference = descriptorOf(target, "the class of t.class");
  need(reference.kind === "class", "t.class takes a class");
  need(fields || !options, "t.class takes options only together with fields");
  if (!fields) return typeFrom(reference);
  return typeFrom(
    declareFromOutside(target as Class, {
      fields: fieldsOf(fields),
      options: checkedObjectOptions(options ?? {}, "class"),
    }),
  );
}

function lazy<S extends TypeLike>(getType: () => S): Type<Infer<S>> {
  need(typeof getType === "function", "t.lazy takes a function that returns a type");
  let target: Descriptor | undefined;
  const resolve = (): Descriptor => {
    target ??= descriptorOf(getType(), "the result of t.lazy");
    return target;
  };
  return typeFrom({ kind: "lazy", resolve });
}

type CustomConversion<T, Wire> = {
  encode(value: T): Wire;
  decode(wire: Wire): T;
  /** Recognises the values. A union with several custom members needs it. */
  is?(value: unknown): boolean;
};

function custom<S extends TypeLike, T>(wire: S, conversion: CustomConversion<T, Infer<S>>): Type<T> {
  checkOptions(conversion, { encode: FUNCTION, decode: FUNCTION, is: FUNCTION });
  need(conversion.encode !== undefined && conversion.decode !== undefined, "t.custom needs both encode and decode");
  const { encode, decode, is } = conversion as Conversion;
  return typeFrom({
    kind: "custom",
    wire: descriptorOf(wire, "the wire type of t.custom"),
    conversion: { encode, decode, is: is && synchronous(is, "the `is` of t.custom") },
  });
}

export const containers = { array, classOf, custom, lazy, map, object, record, set, tuple };
