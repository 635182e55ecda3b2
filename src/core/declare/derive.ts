import { isPlainObject } from "../../../formats/tree.js";
import { memoizeUntilRedeclared } from "../classes/declarations.js";
import { isComplete, typeOfClass } from "../classes/meaning.js";
import type { Descriptor, Modifier, ObjectDescriptor } from "../types/descriptor.js";
import type { ClassOptions } from "../types/options.js";
import { descriptorOf, fieldsOf } from "../types/shorthands.js";
import type { FieldTypes, Flat, Infer, InferFields, Type, TypeLike } from "../types/type.js";
import { need, typeFrom } from "./builder.js";

/** The fields of an object type or class, without its methods. */
export type DataOf<S> =
  Infer<S> extends infer T
    ? { [K in keyof T as 0 extends 1 & T[K] ? K : T[K] extends CallableFunction ? never : K]: T[K] }
    : never;

type Change = (source: ObjectDescriptor) => Descriptor;

/** Whether the type cannot be looked into yet. */
function isPending(type: Descriptor): boolean {
  if (type.kind === "modified") return isPending(type.inner);
  return type.kind === "class"
    ? !type.stated && !isComplete(type.class)
    : type.kind === "lazy" && !derivedNow.has(type);
}

/** The derived types that are lazy only so as to follow their class's declarations. */
const derivedNow = new WeakSet<Descriptor>();

export function objectIn(type: Descriptor, what: string): ObjectDescriptor {
  if (type.kind === "object") return type;
  if (type.kind === "lazy") return objectIn(type.resolve(), what);
  if (type.kind === "class") return objectIn(typeOfClass(type, []), what);
  need(type.kind === "modified", `${what} takes an object type, or a class with fields`);
  return objectIn((type as { inner: Descriptor }).inner, what);
}

/** `options` is what JavaScript has passed after the last parameter. */
function derive(source: TypeLike, what: string, [options]: unknown[], change: Change): Descriptor {
  need(!isPlainObject(options), `${what} takes no options; pass them to the call, or declare the type with t.object`);
  const type = descriptorOf(source, `the first argument of ${what}`);
  const make = (): Descriptor => {
    const { fields, rest, class: target, origin, options: all, chain } = objectIn(type, what);
    need(!chain, `${what} takes no chain; use it on each version`);
    const { version: _, migrations: __, construct, ...kept }: ClassOptions = all;
    return change({
      kind: "object",
      fields,
      options: kept,
      rest,
      origin: origin ?? { class: target, construct, leftOut: new Map() },
    });
  };
  return madeFrom([type], make);
}

/** A type that is made of others: at once if they can be looked into, and again when a class is declared anew. */
export function madeFrom(sources: readonly Descriptor[], make: () => Descriptor): Descriptor {
  if (sources.every(({ kind }) => kind === "object")) return make();
  const lazy: Descriptor = { kind: "lazy", resolve: memoizeUntilRedeclared(make) };
  if (!sources.some(isPending)) {
    // A fault, such as a wrong key, is reported here.
    lazy.resolve();
    derivedNow.add(lazy);
  }
  return lazy;
}

function keeping(what: string, names: readonly PropertyKey[], keepsNamed: boolean): Change {
  need(Array.isArray(names), `${what} takes a list of field names`);
  const named = new Set(names.map(String));
  return (source) => {
    const all = [...source.fields];
    for (const name of named)
      need(
        source.fields.has(name),
        `${what} cannot find the field "${name}"; the fields are ${[...source.fields.keys()].join(", ")}`,
      );
    const leftOut = new Map([
      ...(source.origin?.leftOut ?? []),
      ...all.filter(([name]) => named.has(name) !== keepsNamed),
    ]);
    const fields = new Map(all.filter(([name]) => named.has(name) === keepsNamed));
    const keepsOthers = typeof source.rest === "object" || source.options.unknownKeys === "keep";
    const closed = keepsNamed &&
      keepsOthers && { rest: undefined, options: { ...source.options, unknownKeys: "ignore" as const } };
    return {
      ...source,
      ...closed,
      fields,
      origin: { ...source.origin, leftOut, isPicked: keepsNamed || source.origin?.isPicked },
    };
  };
}

function pick<S extends TypeLike, const K extends keyof DataOf<S>>(
  type: S,
  names: readonly K[],
  ...none: []
): Type<Flat<Pick<DataOf<S>, K>>> {
  return typeFrom(derive(type, "t.pick", none, keeping("t.pick", names, true)));
}

function omit<S extends TypeLike, const K extends keyof DataOf<S>>(
  type: S,
  names: readonly K[],
  ...none: []
): Type<Flat<Omit<DataOf<S>, K>>> {
  return typeFrom(derive(type, "t.omit", none, keeping("t.omit", names, false)));
}

function partial<S extends TypeLike>(type: S, ...none: []): Type<Flat<Partial<DataOf<S>>>> {
  const modifier: Modifier = { optional: true, default: undefined };
  return typeFrom(
    derive(type, "t.partial", none, (source) => ({
      ...source,
      fields: new Map([...source.fields].map(([name, inner]) => [name, { kind: "modified", inner, modifier }])),
      origin: { leftOut: source.origin?.leftOut ?? new Map(), isPicked: source.origin?.isPicked },
    })),
  );
}

/** Puts the checks of `source` on `type`. */
function withChecksOf(source: Descriptor, type: Descriptor): Descriptor {
  if (source.kind === "lazy") return withChecksOf(source.resolve(), type);
  if (source.kind !== "modified") return type;
  const inner = withChecksOf(source.inner, type);
  return source.modifier.check ? { kind: "modified", inner, modifier: source.modifier } : inner;
}

function extend<S extends TypeLike, F extends FieldTypes>(
  type: S,
  fields: F,
  ...none: []
): Type<Flat<Omit<DataOf<S>, keyof F> & InferFields<F>>> {
  const added = fieldsOf(fields);
  return typeFrom(
    derive(type, "t.extend", none, (source) =>
      withChecksOf(descriptorOf(type), {
        ...source,
        fields: new Map([...source.fields, ...added]),
        origin: source.origin && { ...source.origin, restated: [...(source.origin.restated ?? []), ...added.keys()] },
      }),
    ),
  );
}

export const derived = { extend, omit, partial, pick };
