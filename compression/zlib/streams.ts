import type { Transform } from "node:stream";
import * as zlib from "node:zlib";
import { CompressionFault, corrupt, TRAILING_BYTES } from "../fault.js";
import { isPadding } from "./node-inflate.js";

export type Chunks = AsyncIterable<Uint8Array>;
type ZlibStream = Transform & zlib.Zlib;
type Create = (options: zlib.ZlibOptions) => ZlibStream;

const STREAMS: Readonly<Record<string, { compress: Create; inflate: Create }>> = {
  gzip: { compress: zlib.createGzip, inflate: zlib.createGunzip },
  zlib: { compress: zlib.createDeflate, inflate: zlib.createInflate },
  deflate: { compress: zlib.createDeflateRaw, inflate: zlib.createInflateRaw },
};

/** Deflate expands about a thousandfold at most, so one slice inflates to at most 16 MiB. */
const SLICE = 16 * 1024;

function streamsOf(name: string): { compress: Create; inflate: Create } {
  const streams = STREAMS[name];
  if (streams) return streams;
  throw new CompressionFault("coding", `records cannot be streamed through ${name}; use gzip, zlib or deflate`);
}

/** Drives a zlib stream one write at a time. Piping would drop the output that came before an error. */
class Pump {
  private readonly output: Uint8Array[] = [];
  private failure: unknown;
  private wake = (): void => undefined;

  constructor(readonly stream: ZlibStream) {
    stream.on("data", (chunk: Uint8Array) => this.output.push(chunk));
    stream.on("end", () => this.wake());
    stream.on("error", (error) => {
      this.failure = error;
      this.wake();
    });
  }

  /** Writes a chunk, or ends the stream, and yields what comes of that. */
  async *push(chunk: Uint8Array | undefined, explain: (error: unknown) => unknown = (error) => error): Chunks {
    await new Promise<void>((resolve) => {
      this.wake = resolve;
      if (chunk) this.stream.write(chunk, (error) => error || resolve());
      else if (this.stream.readableEnded) resolve();
      else this.stream.end();
    });
    yield* this.output.splice(0);
    if (this.failure) throw explain(this.failure);
  }
}

export async function* compressChunks(name: string, chunks: Chunks, level: number): Chunks {
  const pump = new Pump(streamsOf(name).compress({ level }));
  try {
    for await (const chunk of chunks) yield* pump.push(chunk);
    yield* pump.push(undefined);
  } finally {
    pump.stream.destroy();
  }
}

export async function* inflateChunks(name: string, chunks: Chunks): Chunks {
  const pump = new Pump(streamsOf(name).inflate({}));
  const explain = (error: unknown): CompressionFault => corrupt(name, error);
  let offered = 0;
  try {
    for await (const chunk of chunks) {
      for (let at = 0; at < chunk.length; at += SLICE) {
        const slice = chunk.subarray(at, at + SLICE);
        const hasEnded = pump.stream.bytesWritten < offered;
        if (!hasEnded) yield* pump.push(slice, explain);
        const unused = hasEnded ? slice : slice.subarray(pump.stream.bytesWritten - offered);
        if (!isPadding(name, unused)) throw corrupt(name, TRAILING_BYTES);
        offered += slice.length;
      }
    }
    if (pump.stream.bytesWritten === offered) yield* pump.push(undefined, explain);
  } finally {
    pump.stream.destroy();
  }
}
