import { CompressionFault } from "../../../../compression/fault.js";
import { FormatFault, tooDeepForStack, tooLarge } from "../../../../formats/fault.js";
import { BytefoldError, DecodeError, DefinitionError, type ErrorClass, type ErrorCode } from "../../errors/errors.js";
import { reported } from "../../errors/report.js";
import { isStackOverflow, messageOf } from "../../errors/thrown.js";

/** The error for a fault of one of our formats or compressions. Any other exception stays as it is. */
export function fromOwnFault(Class: ErrorClass, error: unknown): unknown {
  if (error instanceof FormatFault) return reported(Class, error.problem, { code: error.code, cause: error.cause });
  if (!(error instanceof CompressionFault)) return error;
  const { reason, remedy, code, cause } = error;
  return reported(Class, { reason, remedy }, { code, cause });
}

/** Turns whatever a format or compression threw into one of our errors. `doing` says what failed. */
export function fromFault(Class: ErrorClass, thrown: unknown, code: ErrorCode, doing: string): BytefoldError {
  const error = fromOwnFault(Class, thrown);
  if (error instanceof BytefoldError) return error;
  if (isStackOverflow(error))
    return reported(Class, tooDeepForStack("the data").problem, { code: "limit", cause: error });
  const own = (error as { code?: unknown } | null | undefined)?.code;
  if (own === "definition") return new DefinitionError(messageOf(error), { cause: error });
  return new Class(`${doing}: ${messageOf(error)}`, { code: own === "limit" ? own : code, cause: error });
}

export function withinLimit(Class: ErrorClass, bytes: Uint8Array, maxBytes: number): Uint8Array {
  if (bytes.length <= maxBytes) return bytes;
  throw fromOwnFault(Class, tooLarge(Class === DecodeError ? "input" : "output", maxBytes));
}
