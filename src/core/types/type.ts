interface StandardIssue {
  readonly message: string;
  readonly path: readonly (string | number)[];
}

/** What Standard Schema asks of a type. */
export interface StandardProps<T> {
  readonly version: 1;
  readonly vendor: "bytefold";
  readonly validate: (tree: unknown) => { value: T; issues?: undefined } | { issues: readonly StandardIssue[] };
  /** Standard JSON Schema. Both functions describe the tree, since a value need not be JSON. */
  readonly jsonSchema: Readonly<
    Record<"input" | "output", (options: { readonly target: string }) => Record<string, unknown>>
  >;
  readonly types?: { readonly input: unknown; readonly output: T };
}

/** Describes values of `T` and their wire form. Types are immutable: each modifier returns a new one. */
export interface Type<T = unknown> {
  /** The Standard Schema interface: a tree goes in, a value comes out. */
  readonly "~standard": StandardProps<T>;
  /** Internal: the type as data. */
  readonly "~bytefold": object;

  /** The value may be absent. */
  optional(): OptionalType<T>;
  /** The value may be null. */
  nullable(): Type<T | null>;
  /** What an absent value decodes to. Each result gets a copy, or a fresh call of the function. */
  default(valueOrFactory: T | (() => T)): DefaultedType<Exclude<T, undefined>>;
  /** The field's name on the wire, which `naming` leaves alone. An integer stays one in MessagePack and CBOR. */
  alias(wireName: string | number): this;
  /** Further wire names under which the field is read. Its own name wins, and then the first of these. */
  alsoNamed(...wireNames: [string | number, ...(string | number)[]]): this;
  /** The least value of a number, bigint or decimal, or the least length of a string or collection. */
  min(bound: number | bigint | string): this;
  /** The least Temporal value, which may also be given as its text. */
  min(bound: T & { toJSON(): string }): this;
  /** The earliest date. */
  min(bound: Date): this;
  /** The greatest value of a number, bigint or decimal, or the greatest length of a string or collection. */
  max(bound: number | bigint | string): this;
  /** The greatest Temporal value, which may also be given as its text. */
  max(bound: T & { toJSON(): string }): this;
  /** The latest date. */
  max(bound: Date): this;
  /** A string must match this, anywhere in it unless the pattern is anchored. */
  pattern(regexp: RegExp): this;
  /** A number must not be NaN or an infinity. */
  finite(): this;
  /** The `description` in JSON Schema. */
  describe(text: string): this;
  /** A rule for values in both directions. An optional or nullable type does not ask it about absence or null. */
  check(predicate: (value: NonNullable<T>) => boolean, message?: string): this;
}

/** A type whose value may be absent. */
export interface OptionalType<T> extends Type<T | undefined> {
  /** Internal: exists for inference only. */
  readonly "~presence": "optional";
  nullable(): OptionalType<T | null>;
}

/** A type with a default, which a model's constructor need not be given. */
export interface DefaultedType<T> extends Type<T> {
  /** Internal: exists for inference only. */
  readonly "~presence": "defaulted";
  nullable(): DefaultedType<T | null>;
}

/** A class, even one that is abstract or has a private constructor. */
// biome-ignore lint/complexity/noBannedTypes: no construct signature matches a private constructor
export type ClassOf<T = unknown> = Function & { readonly prototype: T };

/** What may stand for a type: a `Type`, a declared class, `[T]`, or a constructor such as `String`. */
export type TypeLike = { readonly "~bytefold": object } | ClassOf | readonly TypeLike[];

/** The values of a type: `Infer<typeof Order>`. */
export type Infer<S> = S extends { readonly "~bytefold": unknown; readonly "~standard": StandardProps<infer T> }
  ? T
  : S extends readonly (infer Item)[]
    ? Infer<Item>[]
    : S extends StringConstructor
      ? string
      : S extends NumberConstructor
        ? number
        : S extends BooleanConstructor
          ? boolean
          : S extends BigIntConstructor
            ? bigint
            : S extends Uint8ArrayConstructor
              ? Uint8Array
              : S extends { readonly prototype: infer Instance }
                ? Instance
                : never;

/** Any JSON value. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** Libraries such as Prisma declare the keys of a JSON object as optional. */
type GivenJson =
  null | boolean | number | string | readonly GivenJson[] | { readonly [key: string]: GivenJson | undefined };

/** What writing takes for a `T`: the same, or read-only at any depth. */
export type Given<T> = unknown extends T
  ? T
  : [T, Json] extends [Json | undefined, T]
    ? T | GivenJson
    : T extends
          | string
          | number
          | bigint
          | boolean
          | null
          | undefined
          | CallableFunction
          | Date
          | RegExp
          | Error
          | ArrayBufferView
      ? T
      : T extends ReadonlyMap<infer Key, infer Value>
        ? ReadonlyMap<Given<Key>, Given<Value>>
        : T extends ReadonlySet<infer Item>
          ? ReadonlySet<Given<Item>>
          : T extends readonly (infer Item)[]
            ? Item[] extends T
              ? readonly Given<Item>[]
              : { readonly [Index in keyof T]: Given<T[Index]> }
            : { readonly [Name in keyof T]: Given<T[Name]> };

/** The fields of an object, each with its type. */
export type FieldTypes = { readonly [name: string]: TypeLike };

/** A type that is optional, or has a default. */
export type Marked<Presence extends "optional" | "defaulted"> = { readonly "~presence": Presence };

/** `unknown` includes undefined, so for `t.any` only the flag can tell. */
type IsOptional<S> =
  S extends Marked<"optional"> ? true : unknown extends Infer<S> ? false : undefined extends Infer<S> ? true : false;

/** Makes editors show an intersection as one object. */
export type Flat<T> = { [K in keyof T]: T[K] } & {};

/** The values of an object with these fields. */
export type InferFields<F> = Flat<
  { -readonly [K in keyof F as IsOptional<F[K]> extends true ? never : K]: Infer<F[K]> } & {
    -readonly [K in keyof F as IsOptional<F[K]> extends true ? K : never]?: Infer<F[K]>;
  }
>;
