import { gzip } from "#zlib";
import { SMALL } from "../../../compression/small.js";
import { allocate } from "../../../formats/bytes/buffer.js";
import { encodeUtf8 } from "../../../formats/bytes/utf8.js";
import { isBytes } from "../../../formats/tree.js";
import { type CodingParts, nameOf, partsNamed } from "../../core/coding/codings/byte-coding.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { compress, compressAsync } from "../../core/coding/stages/compression-stage.js";
import { DecodeError } from "../../core/errors/errors.js";
import type { Write } from "./writes.js";

// An entry is the name of its coding, a newline, and the bytes. Detection would not do: a cached 49 in
// MessagePack is a 1 in JSON.

const NEWLINE = 0x0a;
const LONGEST_NAME = 64;

function entryOf(coding: CodingParts, body: Uint8Array): Uint8Array {
  const label = encodeUtf8(`${nameOf(coding)}\n`);
  const entry = allocate(label.length + body.length);
  entry.set(label);
  entry.set(body, label.length);
  return entry;
}

/** Work beyond this is done at once, which holds back the caller: a queue for the thread pool would grow with the burst. */
const MOST_OFF_THE_LOOP = 8;
let offTheLoop = 0;

function counted<T>(work: Promise<T>): Promise<T> {
  offTheLoop++;
  return work.finally(() => offTheLoop--);
}

/** The value is read at the call. A large one is compressed off the event loop. */
export function writeEntry(value: unknown, pipeline: Pipeline, threshold: number, ttl: number | undefined): Write {
  const { format, compression = gzip, stage } = pipeline.writing;
  const plain = stage.encode(value);
  if (plain.length < threshold) return { entry: entryOf({ format }, plain), ttl };
  const smaller = (packed: Uint8Array): Uint8Array =>
    packed.length < plain.length ? entryOf({ format, compression }, packed) : entryOf({ format }, plain);
  const work = [compression, plain, pipeline.level, Number.POSITIVE_INFINITY] as const;
  if (plain.length < SMALL || offTheLoop >= MOST_OFF_THE_LOOP) return { entry: smaller(compress(...work)), ttl };
  return { entry: entryOf({ format }, plain), packed: counted(compressAsync(...work)).then(smaller), ttl };
}

/** Gives the value, or a promise of it. */
export function readEntry(entry: unknown, pipeline: Pipeline): unknown {
  const end = isBytes(entry) ? entry.subarray(0, LONGEST_NAME).indexOf(NEWLINE) : -1;
  const bytes = entry as Uint8Array;
  const coding =
    end > 0 ? partsNamed(String.fromCharCode(...bytes.subarray(0, end)), pipeline.allowed.named) : undefined;
  if (!coding)
    throw new DecodeError("the entry does not start with a coding that this cache knows", { code: "coding" });
  const { format, compression = gzip } = pipeline.writing;
  const isOwn = coding.format === format && (coding.compression ?? compression).name === compression.name;
  if (!isOwn) pipeline.allowed.admit(coding);
  const body = bytes.subarray(end + 1);
  const isAsync = coding.compression && offTheLoop < MOST_OFF_THE_LOOP;
  return isAsync ? counted(pipeline.decodeAsyncAs(body, coding)) : pipeline.decodeAs(body, coding);
}
