import type { Streaming } from "./chunks.js";
import type { Compression } from "./compression.js";
import { CompressionFault } from "./fault.js";

/** Deflating this much takes about a millisecond, which is not worth the trip to another thread. */
export const SMALL = 32 * 1024;
/** Inflating is several times as fast. */
const SMALL_INFLATED = 8 * SMALL;

/** The same compression, whose async methods do small work at once. */
export function smallAtOnce(
  compression: Streaming & Required<Pick<Compression, "compressAsync" | "decompressAsync">>,
): Streaming {
  const { compress, decompress, compressAsync, decompressAsync } = compression;
  return {
    ...compression,
    compressAsync: async (bytes, options) => (bytes.length < SMALL ? compress : compressAsync)(bytes, options),
    async decompressAsync(bytes, { maxBytes }) {
      try {
        if (bytes.length < SMALL) return decompress(bytes, { maxBytes: Math.min(maxBytes, SMALL_INFLATED) });
      } catch (error) {
        if (!(error instanceof CompressionFault && error.code === "limit")) throw error;
      }
      return decompressAsync(bytes, { maxBytes });
    },
  };
}
