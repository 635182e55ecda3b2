import { constants, deflateRawSync, deflateSync, gunzipSync, gzipSync, inflateRawSync, inflateSync } from "node:zlib";
import type { Compression } from "../compression.js";
import { inflateWhole } from "./node-inflate.js";

const OS_BYTE = 9;
const UNIX = 3;

/** Node's default chunk is 16 KiB of fresh memory per call; a small one comes from its pool. */
function settings(bytes: Uint8Array, level: number): { level: number; chunkSize: number } {
  return { level, chunkSize: Math.min(bytes.length + 64, 64 * 1024) };
}

/** The size in gzip's trailer, which is only a hint until the data has been checked. */
function statedSize(bytes: Uint8Array): number {
  let size = 0;
  for (let back = 1; back <= 4; back++) size = size * 256 + (bytes[bytes.length - back] ?? 0);
  return Math.max(size, bytes.length);
}

export const gzip: Compression = {
  name: "gzip",
  compress(bytes, { level }) {
    const result = gzipSync(bytes, settings(bytes, level));
    // The header names the operating system, which would make the bytes depend on the machine.
    result[OS_BYTE] = UNIX;
    return result;
  },
  decompress: (bytes, { maxBytes }) => inflateWhole("gzip", gunzipSync, bytes, maxBytes, statedSize(bytes)),
};

export const zlib: Compression = {
  name: "zlib",
  compress: (bytes, { level }) => deflateSync(bytes, settings(bytes, level)),
  decompress: (bytes, { maxBytes }) => inflateWhole("zlib", inflateSync, bytes, maxBytes),
};

export const deflate: Compression = {
  name: "deflate",
  compress: (bytes, { level }) => deflateRawSync(bytes, settings(bytes, level)),
  decompress: (bytes, { maxBytes }) => inflateWhole("deflate", inflateRawSync, bytes, maxBytes),
};

const UNFINISHED = { gzip: gunzipSync, zlib: inflateSync, deflate: inflateRawSync };

/** What the first bytes of a stream inflate to, unchecked. Throws where they are not such a stream. */
export function inflateHead(name: keyof typeof UNFINISHED, head: Uint8Array): Uint8Array {
  return UNFINISHED[name](head, { finishFlush: constants.Z_SYNC_FLUSH });
}
