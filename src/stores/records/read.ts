import type { Chunks } from "../../../compression/chunks.js";
import { byHead, slicesOf } from "../../../compression/chunks.js";
import { CompressionFault } from "../../../compression/fault.js";
import { tooLarge } from "../../../formats/fault.js";
import type { Format, ReadOptions } from "../../../formats/format.js";
import { typeAndOptions } from "../../core/coding/calls/call-cache.js";
import type { CodingParts } from "../../core/coding/codings/byte-coding.js";
import { startsWith } from "../../core/coding/detect/coding.js";
import type { DecodeError } from "../../core/errors/errors.js";
import { abortable } from "../../core/support/abortable.js";
import { checkOptions, FUNCTION } from "../../core/types/check-options.js";
import { inflated } from "./compressions.js";
import { Cutter, type Failure, type RecordReader } from "./cutter.js";
import { framingOf } from "./framings.js";
import { oneByOne, type Supply } from "./one-by-one.js";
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
export async function* recordSupplies<T>(
  payload: Chunks,
  format: Format,
  reader: RecordReader<T>,
  options: ReadOptions,
  { signal, onError, source }: ReadSettings = {},
): AsyncIterable<Supply<T>> {
  const framing = framingOf(format);
  const cutter = new Cutter(framing, reader, options, signal);
  const { pending, pace } = cutter;
  let isReporting = false;

  async function report(failure: Failure): Promise<void> {
    if (!onError) throw failure.thrown;
    const { number } = cutter;
    const error = cutter.passOver(failure);
    isReporting = true;
    await abortable(Promise.resolve(onError(error, number)), signal);
    isReporting = false;
    if (pace.isDue(failure.record?.length ?? 0)) await pace.pause();
  }

  try {
    for await (const chunk of thenEnd(framing.isText ? asUtf8(payload) : payload)) {
      cutter.add(chunk);
      if (pace.isDue(chunk?.length ?? 0)) await pace.pause();
      for (;;) {
        cutter.resume();
        yield cutter;
        const { halt } = cutter;
        if (halt === "needs bytes") break;
        await (typeof halt === "object" ? report(halt) : pace.pause());
      }
      if (pending.size > options.maxBytes) throw tooLarge("the record", options.maxBytes);
    }
  } catch (thrown) {
    if (thrown !== CLOSED) throw isReporting ? thrown : cutter.placed(thrown);
  } finally {
    await source?.close();
  }
}

export function eachRecord<T>(...work: Parameters<typeof recordSupplies<T>>): AsyncGenerator<T, void, undefined> {
  return oneByOne(recordSupplies(...work));
}
