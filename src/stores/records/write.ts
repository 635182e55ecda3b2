import type { Chunks } from "../../../compression/chunks.js";
import { concat } from "../../../compression/concat.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import type { FormatStage } from "../../core/coding/stages/format-stage.js";
import { EncodeError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { expected } from "../../core/interpret/wording.js";
import { inChunks, inLiveChunks } from "./batches.js";
import { compressed } from "./compressions.js";
import { framingOf } from "./framings.js";
import { isSource, type Owned, own } from "./sources.js";

/** Encodes a record, and names it in an error if it has a number. */
function encodedRecord(value: unknown, stage: FormatStage, record: number | undefined): Uint8Array {
  try {
    return stage.encode(value);
  } catch (error) {
    throw amended(error, { record });
  }
}

/** One record with what stands around it. */
export function framedRecord(value: unknown, { writing: { format, stage } }: Pipeline, number?: number): Uint8Array {
  const { before, after } = framingOf(format);
  return concat([before, encodedRecord(value, stage, number), after]);
}

export interface WriteSettings {
  readonly signal?: AbortSignal | undefined;
  /** Whether someone reads the bytes as they come, so that no record may be held back. */
  readonly isLive?: boolean;
}

export function ownRecords(values: unknown, signal: AbortSignal | undefined): Owned<unknown> {
  if (!isSource(values)) throw new EncodeError(expected("an iterable of records", values), { code: "type" });
  return own(values, signal);
}

/** The bytes of a record file. */
export function writeRecords(records: Owned<unknown>, pipeline: Pipeline, { signal, isLive }: WriteSettings): Chunks {
  const { format, stage } = pipeline.writing;
  const { before, after, end } = framingOf(format);
  let count = 0;
  const piecesOf = (value: unknown): Uint8Array[] => {
    signal?.throwIfAborted();
    return [before, encodedRecord(value, stage, ++count), after];
  };
  return compressed(isLive ? inLiveChunks(records, piecesOf, end) : inChunks(records, piecesOf), pipeline);
}
