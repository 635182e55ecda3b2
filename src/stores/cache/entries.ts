import { gzip } from "#zlib";
import { allocate } from "../../../formats/bytes/buffer.js";
import { encodeUtf8 } from "../../../formats/bytes/utf8.js";
import { isBytes } from "../../../formats/tree.js";
import { type CodingParts, nameOf, partsNamed } from "../../coding/codings/byte-coding.js";
import type { Pipeline } from "../../coding/pipeline.js";
import { compress } from "../../coding/stages/compression-stage.js";
import { DecodeError } from "../../errors/errors.js";

// An entry is the name of its coding, a newline, and the bytes. Detection would not do: a cached 49 in
// MessagePack is a 1 in JSON.

const NEWLINE = 0x0a;
const LONGEST_NAME = 64;

export function writeEntry(value: unknown, pipeline: Pipeline, coding: CodingParts, threshold: number): Uint8Array {
  const { format, compression = gzip } = coding;
  const plain = pipeline.stageFor(format).encode(value);
  const packed =
    plain.length >= threshold ? compress(compression, plain, pipeline.level, Number.POSITIVE_INFINITY) : plain;
  const isSmaller = packed.length < plain.length;
  const label = encodeUtf8(`${nameOf(isSmaller ? { format, compression } : { format })}\n`);
  const body = isSmaller ? packed : plain;
  const entry = allocate(label.length + body.length);
  entry.set(label);
  entry.set(body, label.length);
  return entry;
}

export function readEntry(entry: unknown, pipeline: Pipeline, own: CodingParts): unknown {
  const end = isBytes(entry) ? entry.subarray(0, LONGEST_NAME).indexOf(NEWLINE) : -1;
  const bytes = entry as Uint8Array;
  const coding = end > 0 ? partsNamed(String.fromCharCode(...bytes.subarray(0, end)), own) : undefined;
  if (!coding)
    throw new DecodeError("the entry does not start with a coding that this cache knows", { code: "coding" });
  return pipeline.decodeAs(bytes.subarray(end + 1), coding);
}
