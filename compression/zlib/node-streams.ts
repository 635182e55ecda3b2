import type { Transform } from "node:stream";
import type { Zlib } from "node:zlib";
import { type Chunks, FLUSH, slicesOf } from "../chunks.js";
import { corrupt, isPadding, TRAILING_BYTES } from "../fault.js";

export type ZlibStream = Transform & Zlib;

/** Deflate expands about a thousandfold at most, so a slice gives at most 16 MiB on a Node that never pauses it. */
const SLICE = 16 * 1024;

/** Drives a stream of node:zlib one step at a time. Piping would drop the output that came before an error. */
export class Pump {
  private failure: unknown;
  private wake = (): void => undefined;

  constructor(
    readonly stream: ZlibStream,
    private readonly explain: (error: unknown) => unknown = (error) => error,
  ) {
    stream.on("readable", () => this.wake());
    stream.on("end", () => this.wake());
    stream.on("error", (error) => {
      this.failure = error;
      this.wake();
    });
  }

  write(chunk: Uint8Array): Chunks {
    return this.outputOf((done) => this.stream.write(chunk, (error) => error || done()));
  }

  flush(kind: number): Chunks {
    return this.outputOf((done) => this.stream.flush(kind, done));
  }

  end(): Chunks {
    return this.outputOf(() => this.stream.end());
  }

  /** The stream pauses while its output is not read, which bounds what a few bytes can inflate to. */
  private async *outputOf(step: (done: () => void) => void): Chunks {
    const { stream } = this;
    let isDone = false;
    step(() => {
      isDone = true;
      this.wake();
    });
    for (;;) {
      for (let chunk = stream.read(); chunk !== null; chunk = stream.read()) yield chunk;
      if (this.failure) throw this.explain(this.failure);
      if (isDone || stream.readableEnded) return;
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
  }
}

export async function* compressThrough(create: () => ZlibStream, flushKind: number, chunks: Chunks): Chunks {
  const pump = new Pump(create());
  try {
    for await (const chunk of chunks) yield* chunk === FLUSH ? pump.flush(flushKind) : pump.write(chunk);
    yield* pump.end();
  } finally {
    pump.stream.destroy();
  }
}

/** Feeds one of node:zlib's decompressors, and refuses the trailing bytes that it ignores. */
export class Inflation {
  private readonly pump: Pump;
  private offered = 0;

  constructor(
    private readonly name: string,
    private readonly stream: ZlibStream,
  ) {
    this.pump = new Pump(stream, (error) => corrupt(name, error));
  }

  /** Takes at most a slice. */
  async *write(bytes: Uint8Array): Chunks {
    const hasEnded = this.stream.bytesWritten < this.offered;
    if (!hasEnded) yield* this.pump.write(bytes);
    const unused = hasEnded ? bytes : bytes.subarray(this.stream.bytesWritten - this.offered);
    if (!isPadding(this.name, unused)) throw corrupt(this.name, TRAILING_BYTES);
    this.offered += bytes.length;
  }

  async *end(): Chunks {
    if (this.stream.bytesWritten === this.offered) yield* this.pump.end();
  }
}

export async function* inflateThrough(
  name: string,
  create: () => ZlibStream,
  chunks: Chunks,
  Kind: typeof Inflation = Inflation,
): Chunks {
  const stream = create();
  const inflation = new Kind(name, stream);
  try {
    for await (const chunk of chunks) for (const slice of slicesOf(chunk, SLICE)) yield* inflation.write(slice);
    yield* inflation.end();
  } finally {
    stream.destroy();
  }
}
