import { brand } from "../support/brand.js";

/** What kind of thing went wrong. */
export type ErrorCode =
  | "type"
  | "missing"
  | "unknown_key"
  | "constraint"
  | "cycle"
  | "version"
  | "syntax"
  | "corrupt"
  | "limit"
  | "coding"
  | "custom"
  | "definition";

export type Path = readonly (string | number)[];

/** One thing that is wrong with a value. */
export interface Issue {
  readonly code: ErrorCode;
  readonly path: Path;
  /** What is wrong, without the path. */
  readonly message: string;
  /** Where the value stands in a JSON or YAML file, both from 1. */
  readonly line?: number;
  readonly column?: number;
}

export interface Details {
  readonly code?: ErrorCode;
  readonly path?: Path;
  readonly issues?: readonly Issue[];
  readonly cause?: unknown;
}

/** The base of every error that bytefold throws. `code` and `path` are those of the first issue. */
export class BytefoldError extends Error {
  override name = "BytefoldError";
  readonly code: ErrorCode;
  /** Keys and indexes from the root: property names when encoding, wire names when decoding. */
  readonly path: Path;
  /** All that is wrong with the value, up to 100 issues. */
  readonly issues: readonly Issue[];
  /** The file that was being read. */
  declare readonly file?: string;
  /** The number of the record, from 1. */
  declare readonly record?: number;
  /** Where the fault is in a text, both from 1. */
  declare readonly line?: number;
  declare readonly column?: number;
  /** Where the fault is in MessagePack, in bytes from the start of the value or record. */
  declare readonly offset?: number;
  /** The option that would help, such as `"limits.maxDepth"` or `"coding"`. */
  declare readonly option?: string;

  static {
    brand(BytefoldError, "BytefoldError");
  }

  constructor(message: string, { code = "custom", path = [], issues, cause }: Details = {}) {
    super(message, cause === undefined ? undefined : { cause });
    this.code = code;
    this.path = path;
    this.issues = issues ?? [{ code, path, message }];
  }
}

/** A value does not fit its type, or cannot be written. */
export class EncodeError extends BytefoldError {
  override name = "EncodeError";

  static {
    brand(EncodeError, "EncodeError");
  }
}

/** Bytes or a tree are damaged, or do not fit the type. */
export class DecodeError extends BytefoldError {
  override name = "DecodeError";

  static {
    brand(DecodeError, "DecodeError");
  }
}

/** A type, option or query is itself wrong, whatever the data. */
export class DefinitionError extends BytefoldError {
  override name = "DefinitionError";

  static {
    brand(DefinitionError, "DefinitionError");
  }

  constructor(message: string, details: Details = {}) {
    super(message, { code: "definition", ...details });
  }
}

export type ErrorClass = typeof EncodeError | typeof DecodeError;

/** A global that not every host has. It is looked for only when it is needed. */
export function hostGlobal<Name extends keyof typeof globalThis>(name: Name): (typeof globalThis)[Name] {
  const value = globalThis[name];
  if (value === undefined) throw new DefinitionError(`this host has no ${name}; add a polyfill for it`);
  return value;
}
