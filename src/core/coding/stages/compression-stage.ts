import type { Compression } from "../../../../compression/compression.js";
import { asResult } from "../../../../formats/bytes/buffer.js";
import type { BytefoldError } from "../../errors/errors.js";
import { DecodeError, EncodeError } from "../../errors/errors.js";
import { checkOptions, wholeNumber } from "../../types/check-options.js";
import { fromFault, withinLimit } from "./faults.js";

export function levelFor(compression: Compression | undefined, level: number | undefined): number {
  const [lowest, highest] = compression?.levels ?? [0, 9];
  checkOptions({ level }, { level: wholeNumber(lowest, highest) });
  return level ?? Math.max(lowest, Math.min(6, highest));
}

function compressError({ name }: Compression, thrown: unknown): BytefoldError {
  return fromFault(EncodeError, thrown, "coding", `cannot compress with ${name}`);
}

function decompressError({ name }: Compression, thrown: unknown): BytefoldError {
  return fromFault(DecodeError, thrown, "corrupt", `corrupt ${name} data`);
}

export function compress(compression: Compression, bytes: Uint8Array, level: number, maxBytes: number): Uint8Array {
  try {
    return withinLimit(EncodeError, asResult(compression.compress(bytes, { level })), maxBytes);
  } catch (error) {
    throw compressError(compression, error);
  }
}

export function decompress(compression: Compression, bytes: Uint8Array, maxBytes: number): Uint8Array {
  try {
    return compression.decompress(withinLimit(DecodeError, bytes, maxBytes), { maxBytes });
  } catch (error) {
    throw decompressError(compression, error);
  }
}

export async function compressAsync(
  compression: Compression,
  bytes: Uint8Array,
  level: number,
  maxBytes: number,
): Promise<Uint8Array> {
  if (!compression.compressAsync) return compress(compression, bytes, level, maxBytes);
  try {
    return withinLimit(EncodeError, asResult(await compression.compressAsync(bytes, { level })), maxBytes);
  } catch (error) {
    throw compressError(compression, error);
  }
}

export async function decompressAsync(
  compression: Compression,
  bytes: Uint8Array,
  maxBytes: number,
): Promise<Uint8Array> {
  if (!compression.decompressAsync) return decompress(compression, bytes, maxBytes);
  try {
    return await compression.decompressAsync(withinLimit(DecodeError, bytes, maxBytes), { maxBytes });
  } catch (error) {
    throw decompressError(compression, error);
  }
}
