import { Deflate, type DeflateOptions, Gzip, Inflate, Zlib } from "#fflate";
import { type Chunks, FLUSH, slicesOf } from "../chunks.js";
import { concat } from "../concat.js";
import { Cursor } from "../cursor.js";
import { type Container, hasNextMember, refuseTrailingBytes } from "./containers.js";
import { Survey } from "./survey.js";

export async function* compressChunks({ name, dictionary }: Container, chunks: Chunks, level: number): Chunks {
  const output: Uint8Array[] = [];
  const Stream = { gzip: Gzip, zlib: Zlib, deflate: Deflate }[name];
  const stream = new Stream({ level, mtime: 0, dictionary } as DeflateOptions, (part) => output.push(part));
  for await (const chunk of chunks) {
    if (chunk === FLUSH) stream.flush(true);
    else stream.push(chunk);
    yield* output.splice(0);
  }
  stream.push(new Uint8Array(0), true);
  yield* output;
}

/** Deflate expands about a thousandfold at most, so one slice inflates to at most 8 MiB. */
const SLICE = 8 * 1024;
/** More than any stored block or sensible header. */
const MOST_HELD = 256 * 1024;

async function* inSlices(chunks: Chunks): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) yield* slicesOf(chunk, SLICE);
}

/** A cursor on the bytes that have arrived. */
class Feed extends Cursor {
  constructor(
    name: string,
    private readonly slices: AsyncIterator<Uint8Array>,
  ) {
    super(name, new Uint8Array(0));
  }

  /** Drops the bytes before the position and adds new ones, if there are any. */
  async more(): Promise<boolean> {
    const { done, value } = await this.slices.next();
    if (done) return false;
    this.bytes = concat([this.bytes.subarray(this.pos), value]);
    this.pos = 0;
    this.check(this.bytes.length < MOST_HELD, "the header is too long");
    return true;
  }

  /** Reads a part whole, starting over whenever the bytes end within it. */
  async read<T>(part: () => T): Promise<T> {
    for (;;) {
      const start = this.pos;
      try {
        return part();
      } catch (fault) {
        this.pos = start;
        if (!this.ranOut || !(await this.more())) throw fault;
      }
    }
  }
}

async function* inflateMember(container: Container, input: Feed, isFirst: boolean): Chunks {
  await input.read(() => container.readHeader(input, isFirst));
  const { dictionary } = container;
  const survey = new Survey(input, dictionary?.length ?? 0);
  const output: Uint8Array[] = [];
  const stream = new Inflate({ dictionary }, (part) => output.push(part));
  let checksum = container.checksum(new Uint8Array(0));
  for (let isWhole = false; !isWhole; ) {
    const start = input.pos;
    const fault = survey.advance();
    isWhole = !fault;
    stream.push(input.bytes.subarray(start, input.pos), isWhole);
    for (const part of output.splice(0)) {
      checksum = container.checksum(part, checksum);
      yield part;
    }
    if (fault && !(input.ranOut && (await input.more()))) throw fault;
  }
  (await input.read(() => container.readTrailer(input)))(checksum, survey.size);
}

export async function* inflateChunks(container: Container, chunks: Chunks): Chunks {
  const slices = inSlices(chunks);
  const input = new Feed(container.name, slices);
  try {
    let isFirst = true;
    do {
      yield* inflateMember(container, input, isFirst);
      isFirst = false;
    } while ((!input.isAtEnd || (await input.more())) && hasNextMember(container, input));
    do {
      refuseTrailingBytes(container, input);
      input.pos = input.bytes.length;
    } while (await input.more());
  } finally {
    await slices.return(undefined);
  }
}
