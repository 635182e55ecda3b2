import type { Chunks } from "../../../compression/chunks.js";
import { concat } from "../../../compression/concat.js";
import { lent } from "../../../formats/bytes/output.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { withinLimit } from "../../core/coding/stages/faults.js";
import type { FormatStage } from "../../core/coding/stages/format-stage.js";
import type { Runnable } from "../../core/coding/stages/operation.js";
import { EncodeError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { expected } from "../../core/interpret/wording.js";
import { remembered } from "../../core/support/remembered.js";
import { inChunks, inLiveChunks } from "./batches.js";
import { compressed } from "./compressions.js";
import { framingOf } from "./framings.js";
import { isSource, type Owned, own } from "./sources.js";

const writers = new WeakMap<FormatStage, Runnable<unknown, Uint8Array>>();

/** Gives a record with what stands around it, in pieces that must be copied at once. An error names its number, if it has one. */
function recordEncoder({ writing: { format, stage } }: Pipeline): (value: unknown, number?: number) => Uint8Array[] {
  const { before, after } = framingOf(format);
  const writer = remembered(writers, stage, () => stage.writerWith(lent));
  return (value, record) => {
    try {
      return [before, withinLimit(EncodeError, writer.run(value), stage.readOptions.maxBytes), after];
    } catch (error) {
      throw amended(error, { record });
    }
  };
}

/** One record with what stands around it. */
export function framedRecord(value: unknown, pipeline: Pipeline, number?: number): Uint8Array {
  return concat(recordEncoder(pipeline)(value, number));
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
  const { end } = framingOf(pipeline.writing.format);
  const encode = recordEncoder(pipeline);
  let count = 0;
  const piecesOf = (value: unknown): Uint8Array[] => {
    signal?.throwIfAborted();
    return encode(value, ++count);
  };
  return compressed(isLive ? inLiveChunks(records, piecesOf, end) : inChunks(records, piecesOf), pipeline);
}
