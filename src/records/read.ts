import type { Chunks } from "../../compression/chunks.js";
import { byHead, slicesOf } from "../../compression/chunks.js";
import { CompressionFault } from "../../compression/fault.js";
import { tooLarge } from "../../formats/fault.js";
import type { Format, ReadOptions } from "../../formats/format.js";
import type { CodingParts } from "../coding/codings/byte-coding.js";
import { startsWith } from "../coding/detect/coding.js";
import type { Pipeline } from "../coding/pipeline.js";
import { fromOwnFault } from "../coding/stages/faults.js";
import { BytefoldError, DecodeError } from "../errors/errors.js";
import { amended } from "../errors/report.js";
import { inflated } from "./compressions.js";
import { framingOf } from "./framings.js";
import { Pending } from "./pending.js";
import { Position } from "./position.js";
import { asUtf8 } from "./text.js";

const GZIP_START = [0x1f, 0x8b, 8];

/** The bytes in the format, once inflated. */
export function payloadOf(input: Chunks, { format, compression }: CodingParts, maxBytes: number): Chunks {
  if (compression) return inflated(input, compression, maxBytes);
  const isEnough = (head: Uint8Array): boolean => head.length >= 3 || head.some((byte, at) => byte !== GZIP_START[at]);
  return byHead(input, isEnough, (head, chunks) => {
    // Read as MessagePack, gzip's header would pass for a few small records.
    if (!startsWith(head, GZIP_START)) return chunks;
    const remedy = {
      text: "name the file .gz, or pass a coding with gzip",
      option: "coding",
      verb: "pass",
      value: `${format.name}+gzip`,
    } as const;
    throw new CompressionFault("coding", "the bytes look like gzip", undefined, remedy);
  });
}

const LARGEST_STEP = 1024 * 1024;

async function* thenEnd(chunks: Chunks): AsyncIterable<Uint8Array | undefined> {
  // Slices keep one large chunk from being copied whole.
  for await (const chunk of chunks) yield* slicesOf(chunk, LARGEST_STEP);
  yield undefined;
}

/** What to make of each record's bytes, which are valid only during the call. */
export interface RecordReader<T> {
  read(bytes: Uint8Array): T;
  /** For the space and comments between records, which are otherwise passed over. */
  readBlank?(bytes: Uint8Array): T;
}

/** Cuts inflated bytes into records and reads each. An error names its record, and comes after all the records before it. */
export async function* eachRecord<T>(
  payload: Chunks,
  format: Format,
  reader: RecordReader<T>,
  options: ReadOptions,
  signal?: AbortSignal,
): AsyncGenerator<T, void, undefined> {
  const framing = framingOf(format);
  const splitter = framing.splitter(options);
  const pending = new Pending();
  const position = new Position();
  let number = 1;
  try {
    for await (const chunk of thenEnd(framing.isText ? asUtf8(payload) : payload)) {
      signal?.throwIfAborted();
      if (chunk) pending.add(chunk);
      for (let record = pending.take(splitter, !chunk); record; record = pending.take(splitter, !chunk)) {
        signal?.throwIfAborted();
        if (!splitter.wasBlank) {
          yield reader.read(record);
          number++;
        } else if (reader.readBlank) yield reader.readBlank(record);
        if (framing.isText) position.pass(record);
      }
      if (pending.size > options.maxBytes) throw tooLarge("the record", options.maxBytes);
    }
  } catch (thrown) {
    const error = fromOwnFault(DecodeError, thrown);
    throw error instanceof BytefoldError ? amended(error, { record: number, ...position.of(error) }) : error;
  }
}

/** The values of a record file. */
export function readRecords(
  input: Chunks,
  pipeline: Pipeline,
  coding: CodingParts,
  signal?: AbortSignal,
): AsyncGenerator<unknown, void, undefined> {
  const { readOptions } = pipeline;
  const stage = pipeline.stageFor(coding.format);
  const payload = payloadOf(input, coding, readOptions.maxBytes);
  return eachRecord(payload, coding.format, { read: (bytes) => stage.decode(bytes) }, readOptions, signal);
}
