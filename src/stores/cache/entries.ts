import { gzip } from "#zlib";
import { SMALL } from "../../../compression/small.js";
import { allocate } from "../../../formats/bytes/buffer.js";
import { encodeUtf8 } from "../../../formats/bytes/utf8.js";
import { isBytes } from "../../../formats/tree.js";
import { type CodingParts, nameOf, partsNamed } from "../../coding/codings/byte-coding.js";
import type { Pipeline } from "../../coding/pipeline.js";
import { compress, compressAsync } from "../../coding/stages/compression-stage.js";
import { DecodeError } from "../../errors/errors.js";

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

/** The value is read at the call. A large one is compressed off the event loop. */
export function writeEntry(value: unknown, pipeline: Pipeline, threshold: number): Uint8Array | Promise<Uint8Array> {
  const { format, compression = gzip, stage } = pipeline.writing;
  const plain = stage.encode(value);
  if (plain.length < threshold) return entryOf({ format }, plain);
  const smaller = (packed: Uint8Array): Uint8Array =>
    packed.length < plain.length ? entryOf({ format, compression }, packed) : entryOf({ format }, plain);
  const work = [compression, plain, pipeline.level, Number.POSITIVE_INFINITY] as const;
  return plain.length < SMALL ? smaller(compress(...work)) : compressAsync(...work).then(smaller);
}

/** Gives the value, or a promise of it. */
export function readEntry(entry: unknown, pipeline: Pipeline): unknown {
  const end = isBytes(entry) ? entry.subarray(0, LONGEST_NAME).indexOf(NEWLINE) : -1;
  const bytes = entry as Uint8Array;
  const coding = end > 0 ? partsNamed(String.fromCharCode(...bytes.subarray(0, end)), pipeline.named) : undefined;
  if (!coding)
    throw new DecodeError("the entry does not start with a coding that this cache knows", { code: "coding" });
  const { format, compression = gzip } = pipeline.writing;
  const isOwn = coding.format === format && (coding.compression ?? compression) === compression;
  if (!isOwn) pipeline.allowed.admit(coding);
  const body = bytes.subarray(end + 1);
  return coding.compression ? pipeline.decodeAsyncAs(body, coding) : pipeline.decodeAs(body, coding);
}
