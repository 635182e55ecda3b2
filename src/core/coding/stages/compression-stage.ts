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

export async function compressAsync(...work: Parameters<typeof compress>): Promise<Uint8Array> {
  const [compression, bytes, level, maxBytes] = work;
  if (!compression.compressAsync) return compress(...work);
  try {
    return withinLimit(EncodeError, asResult(await compression.compressAsync(bytes, { level })), maxBytes);
  } catch (error) {
    throw compressError(compression, error);
  }
}

export async function decompressAsync(...work: Parameters<typeof decompress>): Promise<Uint8Array> {
  const [compression, bytes, maxBytes] = work;
  if (!compression.decompressAsync) return decompress(...work);
  try {
    return await compression.decompressAsync(withinLimit(DecodeError, bytes, maxBytes), { maxBytes });
  } catch (error) {
    throw decompressError(compression, error);
  }
}
