/** Why a compression cannot do its work. */
export class CompressionFault extends Error {
  constructor(
    readonly code: "corrupt" | "limit" | "coding",
    readonly reason: string,
    cause?: unknown,
    readonly remedy?: {
      readonly text: string;
      readonly option?: string;
      readonly verb?: "raise" | "pass";
      readonly value?: string;
    },
  ) {
    super(remedy ? `${reason}; ${remedy.text}` : reason, cause === undefined ? undefined : { cause });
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
  const remedy = { text: "raise limits.maxBytes", option: "limits.maxBytes", verb: "raise" } as const;
  return new CompressionFault("limit", `input inflates to more than ${maxBytes} bytes`, undefined, remedy);
}

/** gzip alone may be padded with zeros, as on tapes and block devices. */
export function isPadding(name: string, rest: Uint8Array): boolean {
  return rest.length === 0 || (name === "gzip" && rest.every((byte) => byte === 0));
}
