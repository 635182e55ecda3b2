import { CompressionFault } from "../../compression/fault.js";
import { FormatFault, tooLarge } from "../../formats/fault.js";
import { builtinTag, isBytes } from "../../formats/tree.js";
import { BytefoldError, DecodeError, type ErrorClass, type ErrorCode, isStackOverflow, messageOf } from "../errors.js";
import { expected } from "../tree/wording.js";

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

/** What `decode` takes. */
export type BytesLike = Uint8Array | ArrayBuffer;

export function inputBytes(input: unknown): Uint8Array {
  // A buffer that has been transferred away has no length, and throws when it is read.
  if (isBytes(input)) return input.length > 0 ? input : new Uint8Array(0);
  if (/^(?:Shared)?ArrayBuffer$/.test(builtinTag(input))) {
    return (input as ArrayBuffer).byteLength > 0 ? new Uint8Array(input as ArrayBuffer) : new Uint8Array(0);
  }
  const advice = typeof input === "string" ? "; to read text, use the loads of its format, as in bytefold/json" : "";
  throw new DecodeError(expected("a Uint8Array or ArrayBuffer", input) + advice, { code: "type" });
}
