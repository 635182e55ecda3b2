import { brand } from "../support/brand.js";
import type { ClassOptions, ObjectOptions } from "./options.js";

// A descriptor is the data behind a type. The engines know these few kinds; the rest are built on `custom`.

/** What `t.literal` takes. */
export type Literal = string | number | boolean | null;
export type ScalarName = "string" | "int" | "number" | "boolean" | "bigint" | "bytes" | "date";
export type Fields = ReadonlyMap<string, Descriptor>;

/** Any class, whatever its constructor takes. */
export interface Class<T = object> extends CallableFunction {
  readonly prototype: T;
}

export interface ScalarDescriptor {
  readonly kind: "scalar";
  readonly name: ScalarName;
  /** A string that also reads a number, as its digits. */
  readonly readsNumbers?: boolean;
  /** A string that does not read the text of a bare YAML scalar which stands for something else. */
  readonly takesNoSpelling?: boolean;
  /** For a string with a binary form, which `coerce` reads. Gives undefined for other bytes. */
  readonly fromBytes?: (bytes: Uint8Array) => string | undefined;
  /** Gives the scalar for a date or a typed array that a format holds as such, or else undefined. */
  readonly fromNative?: (tree: unknown) => string | Uint8Array | undefined;
}

interface ArrayDescriptor {
  readonly kind: "array";
  readonly item: Descriptor;
  /** A list of pairs that also reads a map. */
  readonly readsMaps?: boolean;
}

export interface ObjectDescriptor {
  readonly kind: "object";
  readonly fields: Fields;
  readonly options: ObjectOptions;
  readonly class?: Class;
  /** The type of the values under all other keys, or that there may be none. It does not reach nested types. */
  readonly rest?: Descriptor | "reject" | undefined;
  readonly origin?: Origin | undefined;
  /** For the newest version of a chain: its `ChainPlanner`. */
  readonly chain?: object;
}

/** What a derived type knows of its source. */
interface Origin {
  /** The class whose initializers it has. */
  readonly class?: Class | undefined;
  readonly construct?: ClassOptions["construct"];
  readonly leftOut: Fields;
  /** The fields whose types are not the class's, and so may not fit its initializers. */
  readonly restated?: readonly string[];
  /** What is picked is all that is wanted, so no other key is kept. */
  readonly isPicked?: boolean | undefined;
}

/** The fields and options that one declaration gives a class. */
export interface Stated {
  readonly fields: Fields;
  readonly options: ClassOptions;
}

/** A class by reference, since its declaration and those of its parents may not be complete until it is first used. */
export interface ClassDescriptor {
  readonly kind: "class";
  readonly class: Class;
  /** What `t.class` was given, where this is the type that it made. */
  readonly stated?: Stated;
}

/** Whether two values are written the same: by the type, or else untyped. */
export type IsSame = (one: unknown, other: unknown, type?: Descriptor) => boolean;

/** For a type that keeps only some of its values: each one is read back when it is written, and compared. */
export interface RoundTripCheck {
  isKept(value: unknown, copy: unknown, isSame: IsSame): boolean;
  readonly problem: string;
}

export interface UnionDescriptor {
  readonly kind: "union";
  readonly members: readonly Descriptor[];
  /** The key that the union writes, and its value for each member. */
  readonly tag?: { readonly key: string; readonly values: readonly string[] };
  readonly fallback?: Descriptor;
  /** Whether members that nothing tells apart are tried in turn. `"needed"` does so only where the union would be refused. */
  readonly match?: "first" | "needed" | undefined;
}

export interface Conversion {
  encode(value: unknown): unknown;
  decode(wire: unknown): unknown;
  /** Recognises the values, so that a union can choose this member. */
  readonly is?: (value: unknown) => boolean;
  /** Built-in types have a name, which errors use. `encode` sees only values that pass `is`. */
  readonly name?: string;
  /** Whether the name is that of a class of the user's, and so says nothing of the wire. */
  readonly isUsersOwn?: true;
  /** What `min` and `max` measure, where that is not simply the value or its length. */
  readonly measure?: "decimal" | "nothing";
  /** Puts two values in order, for a type whose bounds are its own values or their text. */
  readonly compare?: ((one: unknown, other: unknown) => number) | undefined;
  /** For a Set or Map: what the list that stands for it holds. The values in it pass through unconverted. */
  readonly holds?: "items" | "pairs";
  readonly roundTrip?: RoundTripCheck | undefined;
  /** For the member of a union that takes the tags which no other has: the key of those tags. */
  readonly takesOthersAt?: string;
  /** JSON Schema keywords to add to those of the wire type. */
  readonly schema?: Readonly<Record<string, unknown>>;
}

export interface CustomDescriptor {
  readonly kind: "custom";
  readonly wire: Descriptor;
  readonly conversion: Conversion;
}

export type Keywords = Readonly<Record<string, unknown>>;

export interface CheckDetails {
  /** The same for the same rule, and another for any other. */
  readonly signature?: string;
  /** The pattern of a rule that has a message of its own, if that is all that it tests. */
  readonly regexp?: RegExp;
  /** Types of which one must take the value. */
  readonly anyOf?: () => readonly Descriptor[];
  /** Types of which one must take each key. */
  readonly keys?: readonly Descriptor[];
}

export interface Check {
  readonly predicate: (value: unknown) => unknown;
  readonly message: string;
  /** Says more than the message, of a value that has failed. Paths start at that value. */
  readonly explain?: (
    value: unknown,
  ) => readonly { readonly message: string; readonly path: readonly (string | number)[] }[];
  /** The one scalar that it is about, and how JSON Schema says it of that. */
  readonly about?: "string" | "number" | undefined;
  readonly keywords?: Keywords | undefined;
  /** What `breakingChanges` is told of a rule that has no keywords, or got them after the first shapes were stored. */
  readonly meaning?: Readonly<Record<string, unknown>> | undefined;
  /** The pattern, if that is all that it tests. */
  readonly regexp?: RegExp;
  /** What `breakingChanges` needs besides, to see any change of a built-in rule. */
  readonly details?: CheckDetails | undefined;
}

export type Bound = number | bigint | string | Date;

export interface Modifier {
  /** An outer modifier may set these back to undefined. A `"keyed"` field that is absent is read as a key that holds undefined. */
  readonly optional?: true | "keyed" | undefined;
  /** A value, or a function that makes one. */
  readonly default?: { readonly value: unknown } | undefined;
  readonly nullable?: true | undefined;
  readonly description?: string;
  /** Lets a value through although it breaks the rules. */
  readonly admits?: (value: unknown) => boolean;
  /** Those values, where they can be listed. */
  readonly admitted?: () => readonly unknown[];
  readonly alias?: string | number;
  readonly alsoNamed?: readonly string[];
  readonly min?: Bound;
  readonly max?: Bound;
  readonly check?: Check;
  /** Marks what comes of a Zod schema, whose shape must say that it shows all rules. */
  readonly isZod?: true;
}

export type Descriptor =
  | ScalarDescriptor
  | ArrayDescriptor
  | ObjectDescriptor
  | UnionDescriptor
  | { readonly kind: "enum"; readonly values: readonly Literal[] }
  | {
      readonly kind: "tuple";
      readonly items: readonly Descriptor[];
      readonly rest?: Descriptor | undefined;
      readonly keepsLength?: boolean;
    }
  | { readonly kind: "record"; readonly value: Descriptor }
  | CustomDescriptor
  | { readonly kind: "any"; readonly extension?: object; readonly listed?: ReadonlyMap<string, Descriptor> }
  | { readonly kind: "lazy"; readonly resolve: () => Descriptor }
  | ClassDescriptor
  | { readonly kind: "modified"; readonly inner: Descriptor; readonly modifier: Modifier };

/** Thrown by a built-in conversion. Its message names kinds and never quotes the data. */
export class Mismatch extends Error {
  static {
    brand(Mismatch, "Mismatch");
  }
}
