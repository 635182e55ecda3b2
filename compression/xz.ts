import type { Compression } from "./compression.js";
import { concat } from "./concat.js";
import { corrupt, inflatesTooFar } from "./fault.js";
import { loadPeer } from "./peer.js";

/** The stream beneath lzma-native's asynchronous API, which can also run synchronously. */
interface NativeStream {
  bufferHandler: (output: Uint8Array | null, chunksDone: unknown, error: Error | null) => void;
  easyEncoder(options: { preset: number; check: unknown }): void;
  streamDecoder(options: { memlimit: number; flags: number }): void;
  /** A null chunk ends the input. */
  code(chunk: Uint8Array | null, isAsync: false): void;
  resetUnderlying(): void;
}

interface Lzma {
  readonly Stream: new () => NativeStream;
  readonly CHECK_CRC64: unknown;
  readonly CONCATENATED: number;
}

/** LZMA expands about seven thousandfold at most, so a slice overshoots `maxBytes` by at most 28 MiB. */
const SLICE = 4096;
/** Twice what `xz -9` needs for reading. A header can ask for gigabytes. */
const MOST_MEMORY = 130 * 1024 * 1024;

/** Not @napi-rs/lzma: its releases for Node 20 store the data without compressing it. */
const library = (): Lzma => loadPeer("xz", "lzma-native");

function runThrough(stream: NativeStream, bytes: Uint8Array, maxBytes: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  let failure: Error | null = null;
  stream.bufferHandler = (output, _, error) => {
    failure ??= error;
    if (output) parts.push(output);
    size += output?.length ?? 0;
  };
  const push = (chunk: Uint8Array | null): void => {
    stream.code(chunk, false);
    if (failure) throw failure;
    if (size > maxBytes) throw inflatesTooFar(maxBytes);
  };
  try {
    for (let at = 0; at < bytes.length; at += SLICE) push(Buffer.from(bytes.subarray(at, at + SLICE)));
    push(null);
    return concat(parts);
  } finally {
    stream.resetUnderlying();
  }
}

/** The xz container, with a CRC-64. Needs the package `lzma-native`. */
export const xz: Compression = {
  name: "xz",
  levels: [1, 9],
  compress(bytes, { level }) {
    const { Stream, CHECK_CRC64 } = library();
    const stream = new Stream();
    stream.easyEncoder({ preset: level, check: CHECK_CRC64 });
    return runThrough(stream, bytes, Number.POSITIVE_INFINITY);
  },
  decompress(bytes, { maxBytes }) {
    const { Stream, CONCATENATED } = library();
    const stream = new Stream();
    stream.streamDecoder({ memlimit: MOST_MEMORY, flags: CONCATENATED });
    try {
      return runThrough(stream, bytes, maxBytes);
    } catch (error) {
      throw corrupt("xz", error);
    }
  },
};
