import type { Chunks, Streaming } from "./chunks.js";
import { slicesOf } from "./chunks.js";
import type { Compression } from "./compression.js";
import { Gathered } from "./concat.js";
import { corrupt } from "./fault.js";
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

/** Runs bytes through a native stream. What is pushed gives its output in parts, and then any error. */
class Coder {
  private readonly output: Uint8Array[] = [];
  private failure: Error | null = null;
  private readonly stream: NativeStream;

  /** With a level it compresses, and without one it inflates. */
  constructor(private readonly level?: number) {
    const { Stream, CHECK_CRC64, CONCATENATED } = library();
    this.stream = new Stream();
    if (level) this.stream.easyEncoder({ preset: level, check: CHECK_CRC64 });
    else this.stream.streamDecoder({ memlimit: MOST_MEMORY, flags: CONCATENATED });
    this.stream.bufferHandler = (output, _, error) => {
      this.failure ??= error;
      if (output) this.output.push(output);
    };
  }

  /** Null ends the input. */
  *push(bytes: Uint8Array | null): Iterable<Uint8Array> {
    for (const slice of bytes ? slicesOf(bytes, SLICE) : [null]) {
      this.stream.code(slice && Buffer.from(slice), false);
      yield* this.output.splice(0);
      if (this.failure) throw this.level ? this.failure : corrupt("xz", this.failure);
    }
  }

  close(): void {
    this.stream.resetUnderlying();
  }
}

function whole(bytes: Uint8Array, maxBytes: number, level?: number): Uint8Array {
  const [coder, output] = [new Coder(level), new Gathered(maxBytes)];
  try {
    for (const input of [bytes, null]) for (const part of coder.push(input)) output.add(part);
    return output.whole();
  } finally {
    coder.close();
  }
}

async function* inPieces(chunks: Chunks, level?: number): Chunks {
  const coder = new Coder(level);
  try {
    for await (const chunk of chunks) yield* coder.push(chunk);
    yield* coder.push(null);
  } finally {
    coder.close();
  }
}

const streaming: Streaming = {
  name: "xz",
  levels: [1, 9],
  compress: (bytes, { level }) => whole(bytes, Number.POSITIVE_INFINITY, level),
  decompress: (bytes, { maxBytes }) => whole(bytes, maxBytes),
  compressChunks: inPieces,
  inflateChunks: (chunks) => inPieces(chunks),
};

/** The xz container, with a CRC-64. Needs the package `lzma-native`. */
export const xz: Compression = streaming;
