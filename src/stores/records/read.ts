import type { Chunks } from "../../../compression/chunks.js";
import { byHead, slicesOf } from "../../../compression/chunks.js";
import { concat } from "../../../compression/concat.js";
import { CompressionFault } from "../../../compression/fault.js";
import { Pace } from "../../../compression/pace.js";
import { tooLarge } from "../../../formats/fault.js";
import type { Format, ReadOptions } from "../../../formats/format.js";
import { typeAndOptions } from "../../core/coding/calls/call-cache.js";
import type { CodingParts } from "../../core/coding/codings/byte-coding.js";
import { startsWith } from "../../core/coding/detect/coding.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { fromOwnFault } from "../../core/coding/stages/faults.js";
import { BytefoldError, DecodeError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { abortable } from "../../core/support/abortable.js";
import { checkOptions, FUNCTION } from "../../core/types/check-options.js";
import { inflated } from "./compressions.js";
import { framingOf } from "./framings.js";
import { Pending } from "./pending.js";
import { Position } from "./position.js";
import { CLOSED, type Owned } from "./sources.js";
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
  /** The record is as the file has it. `bytes` are the same, after any lines that it takes over from an earlier one. */
  read(bytes: Uint8Array, record: Uint8Array): T;
  /** For the space and comments between records, which are otherwise passed over. */
  readBlank?(bytes: Uint8Array): T;
}

export interface OnError {
  /** Is told of a bad record, with its number from 1. Reading goes on wherever the next one can be found for sure. */
  readonly onError?: ((error: DecodeError, number: number) => unknown) | undefined;
}

export function takeOnError<O extends OnError>(
  first: unknown,
  second: O | undefined,
): [type: unknown, options: Partial<Omit<O, "onError">>, OnError["onError"]] {
  const [type, { onError, ...options }] = typeAndOptions(first, second);
  return [type, options as Partial<Omit<O, "onError">>, checkOptions({ onError }, { onError: FUNCTION }).onError];
}

interface ReadSettings extends OnError {
  readonly signal?: AbortSignal | undefined;
  /** Closed however reading ends. */
  readonly source?: Owned<unknown>;
}

/** Cuts inflated bytes into records and reads each. An error names its record, and comes after all the records before it. */
export async function* eachRecord<T>(
  payload: Chunks,
  format: Format,
  reader: RecordReader<T>,
  options: ReadOptions,
  { signal, onError, source }: ReadSettings = {},
): AsyncGenerator<T, void, undefined> {
  const framing = framingOf(format);
  const [pending, position, pace] = [new Pending(), new Position(), new Pace()];
  let splitter = framing.splitter(options);
  let number = 1;
  let isReporting = false;
  const placed = (thrown: unknown): unknown => {
    const error = fromOwnFault(DecodeError, thrown);
    return error instanceof BytefoldError
      ? amended(error, { record: number, ...position.of(error, splitter.lead) })
      : error;
  };

  /** Throws what cannot be passed over. */
  async function passOver(record: Uint8Array, thrown: unknown): Promise<void> {
    if (!onError || !(thrown instanceof DecodeError) || record.length > options.maxBytes) throw thrown;
    const next = thrown.code === "syntax" ? splitter.recovery?.() : splitter;
    if (!next) throw thrown;
    isReporting = true;
    await abortable(Promise.resolve(onError(placed(thrown) as DecodeError, number++)), signal);
    isReporting = false;
    if (next !== splitter) pending.putBack(record);
    else if (framing.isText) position.pass(record);
    splitter = next;
  }

  try {
    for await (const chunk of thenEnd(framing.isText ? asUtf8(payload) : payload)) {
      if (chunk) pending.add(chunk);
      for (;;) {
        const record = pending.take(splitter, !chunk);
        if (pace.isDue((record ?? chunk)?.length ?? 0)) await pace.pause();
        signal?.throwIfAborted();
        if (!record) break;
        if (!splitter.wasBlank) {
          let value: T;
          try {
            value = reader.read(splitter.lead ? concat([splitter.lead, record]) : record, record);
          } catch (thrown) {
            await passOver(record, thrown);
            continue;
          }
          yield value;
          number++;
        } else if (reader.readBlank) yield reader.readBlank(record);
        if (framing.isText) position.pass(record);
      }
      if (pending.size > options.maxBytes) throw tooLarge("the record", options.maxBytes);
    }
  } catch (thrown) {
    if (thrown !== CLOSED) throw isReporting ? thrown : placed(thrown);
  } finally {
    await source?.close();
  }
}

/** The values of a record file. */
export function readRecords(
  input: Chunks,
  pipeline: Pipeline,
  coding: CodingParts,
  settings: ReadSettings,
): AsyncGenerator<unknown, void, undefined> {
  const { readOptions } = pipeline;
  const stage = pipeline.stageFor(coding.format);
  const payload = payloadOf(input, coding, readOptions.maxBytes);
  return eachRecord(payload, coding.format, { read: (bytes) => stage.decode(bytes) }, readOptions, settings);
}
