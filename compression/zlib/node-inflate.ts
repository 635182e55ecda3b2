import { constants } from "node:buffer";
import { corrupt, inflatesTooFar, TRAILING_BYTES } from "../fault.js";

type Inflate = (bytes: Uint8Array, options: { info: true; maxOutputLength: number; chunkSize: number }) => unknown;

/** What node:zlib returns when asked for `info`; its types do not say so. */
interface Inflated {
  readonly buffer: Uint8Array;
  readonly engine: { readonly bytesWritten: number };
}

const SMALLEST_CHUNK = 1024;
const LARGEST_CHUNK = 4 * 1024 * 1024;

/** gzip alone may be padded with zeros, as on tapes and block devices. */
export function isPadding(name: string, rest: Uint8Array): boolean {
  return rest.length === 0 || (name === "gzip" && rest.every((byte) => byte === 0));
}

/** Runs one of node:zlib's decompressors, bounded, and refuses the trailing bytes that it ignores. */
export function inflateWhole(
  name: string,
  inflate: Inflate,
  bytes: Uint8Array,
  maxBytes: number,
  likelySize: number = bytes.length * 6,
): Uint8Array {
  const chunkSize = Math.min(Math.max(likelySize + 1, SMALLEST_CHUNK), LARGEST_CHUNK);
  let result: Inflated;
  try {
    const maxOutputLength = Math.min(maxBytes, constants.MAX_LENGTH);
    result = inflate(bytes, { info: true, maxOutputLength, chunkSize }) as Inflated;
  } catch (error) {
    throw (error as { code?: unknown }).code === "ERR_BUFFER_TOO_LARGE"
      ? inflatesTooFar(maxBytes)
      : corrupt(name, error);
  }
  const used = result.engine.bytesWritten;
  if (used < bytes.length && !isPadding(name, bytes.subarray(used))) throw corrupt(name, TRAILING_BYTES);
  return result.buffer;
}
