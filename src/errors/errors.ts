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
}

interface Details {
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
}

/** Bytes or a tree are damaged, or do not fit the type. */
export class DecodeError extends BytefoldError {
  override name = "DecodeError";
}

/** A type, option or query is itself wrong, whatever the data. */
export class DefinitionError extends BytefoldError {
  override name = "DefinitionError";

  constructor(message: string, details: Details = {}) {
    super(message, { code: "definition", ...details });
  }
}

export type ErrorClass = typeof EncodeError | typeof DecodeError;

function renderPath(path: Path): string {
  const step = (key: string | number): string =>
    typeof key === "string" && /^[A-Za-z_$][\w$]*$/.test(key) ? `.${key}` : `[${JSON.stringify(key)}]`;
  return `$${path.map(step).join("")}`;
}

export function definitionError(message: string, path: Path): DefinitionError {
  return new DefinitionError(`${message} at ${renderPath(path)}`, { path });
}

/** One error for a value's issues, of which there is at least one. */
export function issuesError(Class: ErrorClass, issues: readonly Issue[], cause?: unknown): BytefoldError {
  const { code, path, message } = issues[0] as Issue;
  // A path as long as the depth limit would bury the message.
  const place = code === "limit" ? "" : ` at ${renderPath(path)}`;
  const more = issues.length > 1 ? ` (and ${issues.length - 1} more)` : "";
  return new Class(message + place + more, { code, path, issues, cause });
}

/** The same error, with words before its message that say where it happened. */
export function inContext(context: string, error: BytefoldError, message: string = error.message): BytefoldError {
  const Class = error.constructor as typeof BytefoldError;
  return new Class(`${context}: ${message}`, error);
}
