import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import type { Compression } from "./compression.js";
import { inflateWhole } from "./zlib/node-inflate.js";

/** Brotli, through node:zlib. Like raw deflate, it has no checksum. */
export const brotli: Compression = {
  name: "brotli",
  levels: [0, 11],
  compress: (bytes, { level }) => brotliCompressSync(bytes, { params: { [constants.BROTLI_PARAM_QUALITY]: level } }),
  decompress: (bytes, { maxBytes }) => inflateWhole("brotli", brotliDecompressSync, bytes, maxBytes),
};
