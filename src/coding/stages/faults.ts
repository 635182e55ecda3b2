import { CompressionFault } from "../../../compression/fault.js";
import { FormatFault, tooLarge } from "../../../formats/fault.js";
import { BytefoldError, DecodeError, type ErrorClass, type ErrorCode } from "../../errors/errors.js";
import { isStackOverflow, messageOf } from "../../errors/thrown.js";

/** Turns whatever a format or compression threw into one of our errors. `doing` says what failed. */
export function fromFault(Class: ErrorClass, error: unknown, code: ErrorCode, doing: string): BytefoldError {
  if (error instanceof BytefoldError) return error;
  if (error instanceof FormatFault || error instanceof CompressionFault) {
    return new Class(error.message, { code: error.code, cause: error.cause });
  }
  if (isStackOverflow(error)) {
    return new Class("the data nests deeper than the call stack allows; lower limits.maxDepth", {
      code: "limit",
      cause: error,
    });
  }
  const isLimit = (error as { code?: unknown } | null | undefined)?.code === "limit";
  return new Class(`${doing}: ${messageOf(error)}`, { code: isLimit ? "limit" : code, cause: error });
}

export function withinLimit(Class: ErrorClass, bytes: Uint8Array, maxBytes: number): Uint8Array {
  if (bytes.length <= maxBytes) return bytes;
  throw new Class(tooLarge(Class === DecodeError ? "input" : "output", maxBytes).message, { code: "limit" });
}
