import type { WireKind } from "../../core/plan/plan.js";
import type { Literal, ScalarName } from "../../core/types/descriptor.js";

// A shape is stored data, which every later release must read. Add to it, and change nothing.

/** What a type writes and what it reads, as plain JSON. Its content is for `breakingChanges` alone. */
export interface Shape {
  /** The version of this form. */
  readonly bytefoldShape: number;
  /** Only where the options name one. */
  readonly coding?: string;
  /** Only for a type with a Zod schema in it. The first shapes left out some of Zod's rules. */
  readonly showsAllRules?: true;
  readonly type: unknown;
  /** The parts that are used more than once, or within themselves. */
  readonly shared?: readonly unknown[];
}

export const SHAPE_VERSION = 1;

/** A number, or the text of one that JSON cannot hold. */
export type Amount = number | string;

export interface Rules {
  /** Of a number, a length or a date's milliseconds, by what they stand on. */
  readonly min?: Amount;
  readonly max?: Amount;
  /** Bounds that exclude themselves. */
  readonly above?: number;
  readonly below?: number;
  readonly multipleOf?: number;
  /** The name of a form of string, as JSON Schema has it. */
  readonly format?: string;
  readonly earliest?: number;
  readonly latest?: number;
  /** The bounds of a Temporal value, as it is written. */
  readonly from?: string;
  readonly until?: string;
  readonly pattern?: string;
  readonly finite?: true;
  /** Whether the first shapes left this rule out, though their type had it. */
  readonly isLater?: true;
  /** The pattern as it was given, where the rest of the rule states it only roughly. */
  readonly regexp?: string;
  // Only a shape that shows all rules has these three.
  /** Names a rule that is known only to be the same as itself. */
  readonly signature?: string;
  /** One of these takes the value. */
  readonly anyOf?: readonly Part[];
  /** One of these takes each key. */
  readonly keys?: readonly Part[];
}

export interface Field {
  readonly key: string;
  /** Whether the binary formats have the key as an integer. Either form is read, so this only words advice. */
  readonly isInteger?: true;
  /** The other keys under which it is read. */
  readonly alsoNamed?: readonly string[];
  /** Only where it differs from the key. */
  readonly name?: string;
  readonly type: Part;
  /** What the reader makes of its absence. Without this, that is an error. */
  readonly whenAbsent?: "unset" | "null" | "default";
  /** When the writer leaves it out. Without this, it never does. */
  readonly leftOut?: "unset" | "unset or null";
  /** What stands for its absence before the end of a list, and with `coerce` in a map too. */
  readonly placeholder?: "null" | "object" | "boolean";
  /** A getter, which is written and not read. */
  readonly isComputed?: true;
}

export interface ObjectPart {
  readonly kind: "object";
  readonly layout: "map" | "array";
  readonly tag?: { readonly key: string; readonly value: string };
  readonly version?: number;
  readonly migratesFrom?: readonly number[];
  /** For a chain: what reads each earlier version, and what is written if that is not this one. */
  readonly earlier?: readonly (readonly [version: number, part: Part])[];
  readonly written?: Part;
  readonly fields: readonly Field[];
  /** Without this, other keys are ignored. */
  readonly others?: "reject" | Part;
  /** Whether the other keys are the type's own data, and not only passed on for newer code. */
  readonly hasRest?: true;
  readonly identity?: number;
}

/**
 * A member by its index; or members by the literal at a key or position; or by a key that only they have; or by trying
 * each. `otherwise` is the member for an object with no tag, or with none of the keys.
 */
export type Route =
  | number
  | {
      readonly at: string | number;
      readonly alsoAt?: readonly string[];
      readonly cases: readonly (readonly [Literal, number])[];
      /** Whether all other tags are read too, and passed on. */
      readonly takesOthers?: true;
      readonly otherwise?: number;
    }
  | { readonly keys: readonly (readonly [string, number])[]; readonly otherwise?: number }
  | { readonly tried: readonly number[] };

export interface UnionPart {
  readonly kind: "union";
  readonly members: readonly Part[];
  readonly routes: Partial<Record<WireKind, Route>>;
  /** The members that are marked where they could be mistaken, by the mark's name. */
  readonly marked?: Readonly<Record<string, number>>;
  readonly fallback?: Part;
}

/** A part that says by itself what stands on the wire. Those with one `identity` may hold references to each other's objects. */
export type Core =
  | { readonly kind: ScalarName; readonly coerce?: true }
  | {
      readonly kind: "any";
      readonly identity?: number;
      /** For a lossless value: the names that its marks may have, besides the built-in ones. Null for a class with no type. */
      readonly lossless?: Readonly<Record<string, Part | null>>;
    }
  | { readonly kind: "enum"; readonly values: readonly Literal[] }
  | { readonly kind: "array"; readonly item: Part }
  | { readonly kind: "tuple"; readonly items: readonly Part[]; readonly least: number; readonly rest?: Part }
  | { readonly kind: "record"; readonly value: Part; readonly identity?: number }
  | { readonly kind: "custom"; readonly name?: string; readonly wire: Part }
  | ObjectPart;

export type Part =
  | Core
  | UnionPart
  | { readonly kind: "nullable"; readonly inner: Part }
  | { readonly kind: "optional"; readonly inner: Part; readonly hasDefault?: true }
  | { readonly kind: "checked"; readonly inner: Part; readonly rules: readonly Rules[] }
  | { readonly kind: "shared"; readonly index: number };
