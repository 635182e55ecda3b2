import { type Chunks, compressChunks } from "../../../compression/zlib/streams.js";
import type { CodingParts } from "../../coding/codings/byte-coding.js";
import type { Pipeline } from "../../coding/pipeline.js";
import { fromOwnFault } from "../../coding/stages/faults.js";
import { EncodeError } from "../../errors/errors.js";
import { amended } from "../../errors/report.js";
import { expected } from "../../tree/wording.js";
import { framingOf } from "./framings.js";

export type Values<T = unknown> = Iterable<T> | AsyncIterable<T>;

const CHUNK_SIZE = 64 * 1024;

/** Joins small pieces into chunks that are worth a write. It takes pieces only as chunks are asked for. */
export async function* inChunks<T>(items: Values<T>, piecesOf: (item: T) => Uint8Array[]): Chunks {
  const pieces: Uint8Array[] = [];
  let size = 0;
  const add = (item: T): boolean => {
    for (const piece of piecesOf(item)) {
      if (piece.length > 0) pieces.push(piece);
      size += piece.length;
    }
    return size >= CHUNK_SIZE;
  };
  const flush = (): Uint8Array => {
    size = 0;
    return Buffer.concat(pieces.splice(0));
  };
  // Awaiting each item of a plain iterable would cost more than encoding it.
  if (Symbol.asyncIterator in items) {
    for await (const item of items) if (add(item)) yield flush();
  } else for (const item of items) if (add(item)) yield flush();
  if (size > 0) yield flush();
}

export async function* compressed(chunks: Chunks, { compression }: CodingParts, level: number): Chunks {
  try {
    yield* compression ? compressChunks(compression.name, chunks, level) : chunks;
  } catch (error) {
    throw fromOwnFault(EncodeError, error);
  }
}

/** Encodes one record after another, and names the record in an error. */
export function recordEncoder(pipeline: Pipeline, { format }: CodingParts): (value: unknown) => Uint8Array {
  const stage = pipeline.stageFor(format);
  let count = 0;
  return (value) => {
    count++;
    try {
      return stage.encode(value);
    } catch (error) {
      throw amended(error, { record: count });
    }
  };
}

/** The bytes of a record file. */
export function writeRecords(values: Values, pipeline: Pipeline, coding: CodingParts, signal?: AbortSignal): Chunks {
  if (typeof values !== "object" || !(Symbol.iterator in Object(values) || Symbol.asyncIterator in Object(values))) {
    throw new EncodeError(expected("an iterable of records", values), { code: "type" });
  }
  const { before, after } = framingOf(coding.format);
  const encode = recordEncoder(pipeline, coding);
  const chunks = inChunks(values, (value) => {
    signal?.throwIfAborted();
    return [before, encode(value), after];
  });
  return compressed(chunks, coding, pipeline.level);
}

/** The bytes of a file of one record. It is encoded now, so that later changes to the value do not reach the file. */
export function writeOneRecord(value: unknown, pipeline: Pipeline, coding: CodingParts): Chunks {
  const { before, after } = framingOf(coding.format);
  const chunks = inChunks([recordEncoder(pipeline, coding)(value)], (record) => [before, record, after]);
  return compressed(chunks, coding, pipeline.level);
}
