import type { Tree } from "./tree.js";

/** What a format holds as it is. Typed values of the other kinds reach it as strings. */
export interface Native {
  readonly bytes?: boolean;
  readonly dates?: boolean;
  /** 64-bit integers, as bigints. An untyped bigint reaches every format as a bigint. */
  readonly int64?: boolean;
  /** NaN and the infinities. */
  readonly nonFinite?: boolean;
  /** Without this, a string with a lone surrogate is refused before the format sees it. */
  readonly loneSurrogates?: boolean;
  /** Recognises the format's own extra values, which pass through untyped data untouched. */
  readonly isExtension?: (value: object) => boolean;
}

export interface WriteOptions {
  readonly indent?: number;
}

export interface ReadOptions {
  readonly maxDepth: number;
  readonly maxBytes: number;
  /** How many scalars, lists and maps the input may hold. */
  readonly maxValues?: number;
  /** How many digits an integer may have. */
  readonly maxDigits?: number;
  /** Asks a built-in text format to keep scalars' spellings for the target type. */
  readonly spellings?: boolean;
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
