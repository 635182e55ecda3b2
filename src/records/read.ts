import type { Chunks } from "../../compression/chunks.js";
import { byHead, slicesOf } from "../../compression/chunks.js";
import { CompressionFault } from "../../compression/fault.js";
import { allocate } from "../../formats/bytes/buffer.js";
import { tooLarge } from "../../formats/fault.js";
import { NEWLINE, type Splitter } from "../../formats/records/framing.js";
import type { CodingParts } from "../coding/codings/byte-coding.js";
import { startsWith } from "../coding/detect/coding.js";
import type { Pipeline } from "../coding/pipeline.js";
import { fromOwnFault } from "../coding/stages/faults.js";
import { BytefoldError, DecodeError } from "../errors/errors.js";
import { amended } from "../errors/report.js";
import { inflated } from "./compressions.js";
import { framingOf } from "./framings.js";
import { asUtf8 } from "./text.js";

/** The bytes that have arrived and not yet been taken. */
class Pending {
  private buffer: Uint8Array = allocate(0);
  private start = 0;
  private end = 0;

  get size(): number {
    return this.end - this.start;
  }

  add(chunk: Uint8Array): void {
    if (this.end + chunk.length > this.buffer.length) {
      const { buffer, size } = this;
      // Doubling keeps a record that spans many chunks linear.
      if (size + chunk.length > buffer.length / 2) this.buffer = allocate((size + chunk.length) * 2);
      this.buffer.set(buffer.subarray(this.start, this.end));
      this.start = 0;
      this.end = size;
    }
    this.buffer.set(chunk, this.end);
    this.end += chunk.length;
  }

  /** The next whole record, which stays valid until the next `add`. */
  take(splitter: Splitter, isLast: boolean): Uint8Array | undefined {
    const length = this.size > 0 ? splitter.next(this.buffer.subarray(this.start, this.end), isLast) : -1;
    if (length < 0) return undefined;
    this.start += length;
    return this.buffer.subarray(this.start - length, this.start);
  }
}

function countLines(bytes: Uint8Array): number {
  let count = 0;
  for (let at = bytes.indexOf(NEWLINE); at >= 0; at = bytes.indexOf(NEWLINE, at + 1)) count++;
  return count;
}

const GZIP_START = [0x1f, 0x8b, 8];

function payloadOf(input: Chunks, { compression }: CodingParts, maxBytes: number): Chunks {
  if (compression) return inflated(input, compression, maxBytes);
  const isEnough = (head: Uint8Array): boolean => head.length >= 3 || head.some((byte, at) => byte !== GZIP_START[at]);
  return byHead(input, isEnough, (head, chunks) => {
    // Read as MessagePack, gzip's header would pass for a few small records.
    if (!startsWith(head, GZIP_START)) return chunks;
    const remedy = { text: "name the file .gz, or pass a coding with gzip", option: "coding", verb: "pass" } as const;
    throw new CompressionFault("coding", "the bytes look like gzip", undefined, remedy);
  });
}

const LARGEST_STEP = 1024 * 1024;

async function* thenEnd(chunks: Chunks): AsyncIterable<Uint8Array | undefined> {
  // Slices keep one large chunk from being copied whole.
  for await (const chunk of chunks) yield* slicesOf(chunk, LARGEST_STEP);
  yield undefined;
}

/** The values of a record file. An error names its record, and comes after all the records before it. */
export async function* readRecords(
  input: Chunks,
  pipeline: Pipeline,
  coding: CodingParts,
  signal?: AbortSignal,
): AsyncGenerator<unknown, void, undefined> {
  const framing = framingOf(coding.format);
  const splitter = framing.splitter();
  const stage = pipeline.stageFor(coding.format);
  const { maxBytes } = pipeline.trees.limits;
  const payload = payloadOf(input, coding, maxBytes);
  const pending = new Pending();
  let number = 1;
  let linesBefore = 0;
  try {
    for await (const chunk of thenEnd(framing.isText ? asUtf8(payload) : payload)) {
      signal?.throwIfAborted();
      if (chunk) pending.add(chunk);
      for (let record = pending.take(splitter, !chunk); record; record = pending.take(splitter, !chunk)) {
        signal?.throwIfAborted();
        if (!splitter.wasBlank) {
          yield stage.decode(record);
          number++;
        }
        if (framing.isText) linesBefore += countLines(record);
      }
      if (pending.size > maxBytes) throw tooLarge("the record", maxBytes);
    }
  } catch (thrown) {
    const error = fromOwnFault(DecodeError, thrown);
    const line = error instanceof BytefoldError ? error.line : undefined;
    throw amended(error, { record: number, line: line && line + linesBefore });
  }
}
