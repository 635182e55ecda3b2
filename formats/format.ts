import type { Tree } from "./tree.js";

/** What a format holds as it is. Typed values of the other kinds reach it as strings. */
export interface Native {
  readonly bytes?: boolean;
  readonly dates?: boolean;
  /** 64-bit integers, as bigints. An untyped bigint reaches every format as a bigint. */
  readonly int64?: boolean;
  /** Integers of any size, as bigints. */
  readonly bigints?: boolean;
  /** NaN and the infinities. */
  readonly nonFinite?: boolean;
  /** Without this, a string with a lone surrogate is refused before the format sees it. */
  readonly loneSurrogates?: boolean;
  /** Recognises the format's own extra values, which pass through untyped data untouched. */
  readonly isExtension?: (value: object) => boolean;
}

/** What the trees of `serialize` hold: the same as JSON's. */
export const PLAIN_TREE: Native = { loneSurrogates: true };

/** For trees that only pass from our writer to our reader. */
export const EVERYTHING: Native = { bytes: true, dates: true, nonFinite: true, loneSurrogates: true };

export interface WriteOptions {
  readonly indent?: number;
}

/** Options for reading what others wrote. */
export interface ForeignOptions {
  /**
   * What to do at a tag of YAML or CBOR that we don't know. A function gets the tag and the plain value, and gives the tree to
   * read in their place. Default: such a tag is refused on a scalar that a type other than `t.any` reads, and otherwise ignored.
   */
  readonly tags?: "ignore" | "reject" | ((tag: string, value: Tree) => unknown) | undefined;
  /** `"1.1"` reads `0644` as octal, `yes` as true and `1_000` as a number. A `%YAML` directive wins. Default `"1.2"`. */
  readonly yamlVersion?: "1.1" | "1.2" | undefined;
  /** Lets JSON have comments and trailing commas. On by default only for `.jsonc` files. */
  readonly comments?: boolean | undefined;
}

export interface ReadOptions extends ForeignOptions {
  readonly maxDepth: number;
  readonly maxBytes: number;
  /** How many scalars, lists and maps the input may hold. */
  readonly maxValues?: number;
  /** How many digits an integer may have. */
  readonly maxDigits?: number;
  /** Asks a built-in text format to keep scalars' spellings for the target type. */
  readonly spellings?: boolean;
  /** Lets a map's key be bytes that hold UTF-8. In MessagePack, it also makes bytes of a string that is no UTF-8. */
  readonly binaryKeys?: boolean;
  /** Has MessagePack refuse a string that is no UTF-8 only once it is used. */
  readonly rawText?: boolean | undefined;
  /** Has MessagePack refuse a key that cannot be a string. With such keys, many other bytes pass for it by chance. */
  readonly plainKeys?: boolean;
  /** Asks a built-in format to remember the order of each map's keys. */
  readonly keyOrder?: boolean;
}

/**
 * Turns trees into bytes and back. An error that it throws reaches the user as the `cause` of a
 * BytefoldError, with the code `"limit"` if it carries that `code`.
 */
export interface Format {
  /** Lower case, as in `"msgpack"`. It labels cache entries and messages. */
  readonly name: string;
  readonly native: Native;
  /** Returns bytes that the format does not touch again. */
  encode(tree: Tree, options: WriteOptions): Uint8Array;
  decode(bytes: Uint8Array, options: ReadOptions): Tree;
}
