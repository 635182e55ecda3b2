/** Why a compression cannot do its work. The message is complete and reaches the user as it is. */
export class CompressionFault extends Error {
  constructor(
    readonly code: "corrupt" | "limit" | "coding",
    message: string,
    cause?: unknown,
  ) {
    super(message, cause === undefined ? undefined : { cause });
  }
}

export const CUT_SHORT = "the input is cut short";
export const TRAILING_BYTES = "more bytes follow the compressed data";

/** `reason` is our own words, or the error of a library. */
export function corrupt(name: string, reason: unknown): CompressionFault {
  if (reason instanceof CompressionFault) return reason;
  if (typeof reason === "string") return new CompressionFault("corrupt", `corrupt ${name} data: ${reason}`);
  return new CompressionFault("corrupt", `corrupt ${name} data: ${(reason as Error).message}`, reason);
}

export function inflatesTooFar(maxBytes: number): CompressionFault {
  return new CompressionFault("limit", `input inflates to more than ${maxBytes} bytes; raise limits.maxBytes`);
}
