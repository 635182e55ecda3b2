import type { Chunks } from "../../compression/chunks.js";
import type { Compression } from "../../compression/compression.js";
import { CompressionFault } from "../../compression/fault.js";
import { cbor } from "../../formats/cbor/index.js";
import type { ReadOptions } from "../../formats/format.js";
import { json } from "../../formats/json/index.js";
import { msgpack } from "../../formats/msgpack/index.js";
import { NEWLINE } from "../../formats/text.js";
import { yaml } from "../../formats/yaml/index.js";
import type { CodingParts } from "../core/coding/codings/byte-coding.js";
import { partsNamed } from "../core/coding/codings/byte-coding.js";
import { announcedCompression, announcedOptional, detect, startsWith } from "../core/coding/detect/coding.js";
import { decompress } from "../core/coding/stages/compression-stage.js";
import { withinLimit } from "../core/coding/stages/faults.js";
import { BytefoldError, DecodeError } from "../core/errors/errors.js";
import { reportOf } from "../core/errors/report.js";
import { eachRecord, payloadOf } from "../stores/records/read.js";
import { compressionNamed, compressionOfFile } from "../stores/snapshot/extensions.js";
import { readDocument } from "./convert/read/document.js";
import type { Document } from "./convert/values.js";
import type { ByteSource } from "./source.js";

/** CBOR can pass for MessagePack, so only this tag tells it. */
const CBOR_MARK = [0xd9, 0xd9, 0xf7];
const FIRST_LOOK = 1024 * 1024;
/** Thrown where the bytes in hand end, if the input goes on. */
const TO_BE_CONTINUED = new CompressionFault("corrupt", "the input goes on");

/** How far some bytes read as records of one coding. */
interface Trial {
  readonly coding: CodingParts;
  containers: number;
  scalars: number;
  failure?: unknown;
}

async function tryAs(bytes: Uint8Array, isAll: boolean, coding: CodingParts, options: ReadOptions): Promise<Trial> {
  const trial: Trial = { coding, containers: 0, scalars: 0 };
  async function* chunks(): Chunks {
    yield bytes;
    if (!isAll) throw TO_BE_CONTINUED;
  }
  const read = (record: Uint8Array): Document =>
    readDocument(record, coding.format, { ...options, tags: "ignore" }, true);
  try {
    for await (const { kind } of eachRecord(
      payloadOf(chunks(), coding, options.maxBytes),
      coding.format,
      { read },
      options,
    )) {
      trial[kind === "scalar" ? "scalars" : "containers"]++;
      // Nearly any bytes are a run of MessagePack's numbers.
      if (trial.scalars > 0 && coding.format !== json) break;
    }
  } catch (error) {
    if (!(error instanceof BytefoldError) || reportOf(error).reason !== TO_BE_CONTINUED.reason) trial.failure = error;
  }
  return trial;
}

/** The coding in which the bytes start as records. Failing that, one in which only a later record is bad. */
async function asRecords(
  bytes: Uint8Array,
  isAll: boolean,
  compression: Compression | undefined,
  options: ReadOptions,
): Promise<CodingParts | undefined> {
  let damaged: CodingParts | undefined;
  for (const format of [json, yaml, msgpack]) {
    const { coding, containers, scalars, failure } = await tryAs(bytes, isAll, { format, compression }, options);
    // YAML reads much damaged JSON as one document. A string may yet be YAML's first key, and one byte is MessagePack too.
    const isSure =
      scalars === 0
        ? containers > (format === yaml && isAll ? 1 : 0)
        : format === json && bytes.length > 1 && (isAll || bytes.at(-1) === NEWLINE);
    if (isSure && !failure) return coding;
    if (failure && containers > 0 && scalars === 0) damaged ??= coding;
  }
  return damaged;
}

/** zlib with dictionaries also reads data that has none. */
export function withDictionary(
  compression: Compression | undefined,
  dictionary: Compression | undefined,
): Compression | undefined {
  return compression?.name === dictionary?.name ? dictionary : compression;
}

async function ofWhole(
  bytes: Uint8Array,
  compression: Compression | undefined,
  options: ReadOptions,
): Promise<CodingParts> {
  const isOptional = compression !== undefined && partsNamed(`json+${compression.name}`)?.compression !== compression;
  const found = detect(isOptional ? decompress(compression, bytes, options.maxBytes) : bytes, options);
  if (!(found instanceof BytefoldError))
    return { format: found.format, compression: isOptional ? compression : found.compression };
  const coding = await asRecords(bytes, true, compression, options);
  if (coding) return coding;
  throw found;
}

/** Finds the coding from the content. Input that is long or slow is judged by its first records, so that it streams. */
export async function detectSource(
  source: ByteSource,
  options: ReadOptions,
  dictionary: Compression | undefined,
): Promise<CodingParts> {
  const byName = compressionOfFile(source.name);
  for (let [size, least] = [FIRST_LOOK, 1]; ; ) {
    const bytes = await source.peek(Math.min(size, options.maxBytes + 1), least);
    if (startsWith(bytes, CBOR_MARK)) return { format: cbor };
    const announced = announcedCompression(bytes) ?? compressionNamed(announcedOptional(bytes));
    const compression = withDictionary(announced ?? byName, dictionary);
    const isSmall = source.hasEnded && bytes.length < FIRST_LOOK;
    const coding = isSmall ? undefined : await asRecords(bytes, false, compression, options);
    if (coding) return coding;
    withinLimit(DecodeError, bytes, options.maxBytes);
    if (source.hasEnded) return ofWhole(bytes, compression, options);
    [size, least] = [Math.max(size, bytes.length * 2), bytes.length + 1];
  }
}

/** Whether the first bytes of input that could not be read would do as CBOR, which has no mark to be detected by. */
export async function mayBeCbor(head: Uint8Array, isAll: boolean, options: ReadOptions): Promise<boolean> {
  const { failure, containers, scalars } = await tryAs(head, isAll, { format: cbor }, options);
  // Bytes from 0x80 on start a list, a map or a tag, and no text.
  return !failure && (head[0] ?? 0) >= 0x80 && (containers > 0 || scalars === 0);
}
