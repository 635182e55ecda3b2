import type { Chunks } from "../../../compression/chunks.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { EncodeError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { expected } from "../../core/interpret/wording.js";
import { inChunks, inLiveChunks } from "./batches.js";
import { compressed } from "./compressions.js";
import { framingOf } from "./framings.js";
import { isSource, type Owned, own } from "./sources.js";

/** Encodes one record after another, and names the record in an error. */
function recordEncoder(pipeline: Pipeline): (value: unknown) => Uint8Array {
  const { stage } = pipeline.writing;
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

export interface WriteSettings {
  readonly signal?: AbortSignal | undefined;
  /** Whether someone reads the bytes as they come, so that no record may be held back. */
  readonly isLive?: boolean;
}

/** Frames records that `encode` turns into bytes, and compresses them. */
function framedRecords<T>(
  items: Iterable<T> | AsyncIterable<T>,
  encode: (record: T) => Uint8Array,
  pipeline: Pipeline,
  { signal, isLive }: WriteSettings,
): Chunks {
  const { before, after, end } = framingOf(pipeline.writing.format);
  const piecesOf = (record: T): Uint8Array[] => {
    signal?.throwIfAborted();
    return [before, encode(record), after];
  };
  return compressed(isLive ? inLiveChunks(items, piecesOf, end) : inChunks(items, piecesOf), pipeline);
}

export function ownRecords(values: unknown, signal: AbortSignal | undefined): Owned<unknown> {
  if (!isSource(values)) throw new EncodeError(expected("an iterable of records", values), { code: "type" });
  return own(values, signal);
}

/** The bytes of a record file. */
export function writeRecords(records: Owned<unknown>, pipeline: Pipeline, settings: WriteSettings): Chunks {
  return framedRecords(records, recordEncoder(pipeline), pipeline, settings);
}

/** The bytes of a file of one record. It is encoded now, so that later changes to the value do not reach the file. */
export function writeOneRecord(value: unknown, pipeline: Pipeline): Chunks {
  return framedRecords([recordEncoder(pipeline)(value)], (bytes) => bytes, pipeline, {});
}
