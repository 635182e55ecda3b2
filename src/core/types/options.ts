import type { TypeLike } from "./type.js";

/** How property names become wire names. */
export type Naming = "camelCase" | "snake_case" | "kebab-case" | "keep" | ((name: string) => string);

/** Options for turning values into trees and back. They reach nested types, and the nearest setting wins. */
export interface Settings {
  /** How property names become wire names. Record keys, aliases and tags stay. Default `"keep"`. */
  readonly naming?: Naming;
  /** Leave out nulls wherever the absent field decodes to null or stays absent. */
  readonly omitNull?: boolean;
  /** What to do on reading a key that the type does not have. `"keep"` also writes it again. Default `"ignore"`. */
  readonly unknownKeys?: "ignore" | "reject" | "keep";
  /** `"skip"` leaves an absent required field unset. Default `"error"`. */
  readonly missing?: "error" | "skip";
  /** Cast on reading where nothing is lost, such as `"12"` to 12. */
  readonly coerce?: boolean;
  /** `false` skips `min`, `max` and `check`. Kinds are always checked. */
  readonly validate?: boolean;
  /** `"array"` writes fields by position, without names. Default `"map"`. */
  readonly layout?: "map" | "array";
  /** `"iso"` writes dates as strings in MessagePack too. */
  readonly dates?: "native" | "iso";
  /** Keep the identity of objects and instances, and so allow cycles. */
  readonly shared?: boolean;
  /** Pairs of a type or class, and the type to use in its place. */
  readonly converters?: readonly (readonly [TypeLike, TypeLike])[];
}

/** Lifts an object's tree by one version. It gets, and returns, the tree without its version. */
// biome-ignore lint/suspicious/noExplicitAny: only the migration knows the old tree's shape
export type Migration = (tree: any) => unknown;

/** Options of an object type. */
export interface ObjectOptions extends Settings {
  /** The version that is written, as `"$v"`. Data without one is version 1. */
  readonly version?: number;
  /** For each older version, the step to the next. */
  readonly migrations?: { readonly [from: number]: Migration };
}

/** Options of `t.object`. */
export interface PlainObjectOptions extends ObjectOptions {
  /** The type of the values under all other keys, which are then kept, as for an index signature. */
  readonly rest?: TypeLike;
}

/** Options of a class. */
// biome-ignore lint/suspicious/noExplicitAny: a class decorator cannot see the class's fields
export interface ClassOptions<Instance = object, Fields = any> extends ObjectOptions {
  /** How decoding makes an instance. Default: `"new"` if the constructor needs no argument, else `"bypass"`. */
  readonly construct?: "new" | "bypass" | ((fields: Fields) => Instance);
}
