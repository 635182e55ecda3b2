import * as node from "node:zlib";
import type { Streaming } from "./chunks.js";
import type { Compression } from "./compression.js";
import { type AsyncCall, Inflater, later } from "./zlib/node-calls.js";
import { compressThrough, inflateThrough } from "./zlib/node-streams.js";

const { BROTLI_PARAM_QUALITY, BROTLI_OPERATION_FLUSH } = node.constants;
const settings = (level: number): node.BrotliOptions => ({ params: { [BROTLI_PARAM_QUALITY]: level } });
const inflater = new Inflater("brotli", node.brotliDecompressSync, node.brotliDecompress as AsyncCall);

const streaming: Streaming = {
  name: "brotli",
  levels: [0, 11],
  compress: (bytes, { level }) => node.brotliCompressSync(bytes, settings(level)),
  decompress: (bytes, { maxBytes }) => inflater.now(bytes, maxBytes),
  compressAsync: (bytes, { level }) => later(node.brotliCompress as AsyncCall, bytes, settings(level)),
  decompressAsync: (bytes, { maxBytes }) => inflater.later(bytes, maxBytes),
  compressChunks: (chunks, level) =>
    compressThrough(() => node.createBrotliCompress(settings(level)), BROTLI_OPERATION_FLUSH, chunks),
  inflateChunks: (chunks) => inflateThrough("brotli", node.createBrotliDecompress, chunks),
};

/** Brotli, through node:zlib. Like raw deflate, it has no checksum. */
export const brotli: Compression = streaming;
