import * as node from "node:zlib";
import type { Streaming } from "../chunks.js";
import { smallAtOnce } from "../small.js";
import { zlibAmong } from "./dictionaries.js";
import type { AsyncCall } from "./node-calls.js";
import { Inflater, later } from "./node-calls.js";
import { MemberInflation } from "./node-members.js";
import { compressThrough, inflateThrough } from "./node-streams.js";

/** Each direction's function for now, for later, and for a stream. */
const CALLS = {
  gzip: [node.gzipSync, node.gzip, node.createGzip, node.gunzipSync, node.gunzip, node.createGunzip],
  zlib: [node.deflateSync, node.deflate, node.createDeflate, node.inflateSync, node.inflate, node.createInflate],
  deflate: [
    node.deflateRawSync,
    node.deflateRaw,
    node.createDeflateRaw,
    node.inflateRawSync,
    node.inflateRaw,
    node.createInflateRaw,
  ],
} as const;

const OS_BYTE = 9;
const UNIX = 3;

function container(name: keyof typeof CALLS, dictionary?: Uint8Array): Streaming {
  const [compressNow, compressLater, compressor, inflateNow, inflateLater, decompressor] = CALLS[name];
  const inflater = new Inflater(name, inflateNow, inflateLater as AsyncCall, dictionary);
  // Node's default chunk is 16 KiB of fresh memory per call; a small one comes from its pool.
  const settings = (bytes: Uint8Array, level: number): node.ZlibOptions => ({
    level,
    chunkSize: Math.min(bytes.length + 64, 64 * 1024),
    dictionary,
  });
  const finished = (result: Uint8Array): Uint8Array => {
    // The header names the operating system, which would make the bytes depend on the machine.
    if (name === "gzip") result[OS_BYTE] = UNIX;
    return result;
  };
  return smallAtOnce({
    name,
    compress: (bytes, { level }) => finished(compressNow(bytes, settings(bytes, level))),
    decompress: (bytes, { maxBytes }) => inflater.now(bytes, maxBytes),
    compressAsync: (bytes, { level }) =>
      later(compressLater as AsyncCall, bytes, settings(bytes, level)).then(finished),
    decompressAsync: (bytes, { maxBytes }) => inflater.later(bytes, maxBytes),
    compressChunks: (chunks, level) =>
      compressThrough(() => compressor({ level, dictionary }), node.constants.Z_SYNC_FLUSH, chunks),
    inflateChunks: (chunks) =>
      inflateThrough(name, () => decompressor({ dictionary }), chunks, name === "gzip" ? MemberInflation : undefined),
  });
}

export const gzip: Streaming = container("gzip");
export const zlibWithAll = (dictionaries: readonly Uint8Array[]): Streaming =>
  zlibAmong((one) => container("zlib", one), dictionaries);
export const zlib: Streaming = zlibWithAll([]);
export const deflate: Streaming = container("deflate");

/** What the first bytes of a stream inflate to, unchecked. Throws where they are not such a stream. */
export function inflateHead(name: keyof typeof CALLS, head: Uint8Array): Uint8Array {
  const [, , , inflateNow] = CALLS[name];
  return inflateNow(head, { finishFlush: node.constants.Z_SYNC_FLUSH });
}
