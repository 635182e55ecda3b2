import type { Chunks } from "../../compression/chunks.js";
import { byHead } from "../../compression/chunks.js";
import { json } from "../../formats/json/index.js";
import { msgpack } from "../../formats/msgpack/index.js";
import { yaml } from "../../formats/yaml/index.js";
import { nameOf } from "../coding/codings/byte-coding.js";
import { announcedCompression, detect } from "../coding/detect/coding.js";
import type { Pipeline } from "../coding/pipeline.js";
import { BytefoldError, DecodeError } from "../errors/errors.js";
import { amended } from "../errors/report.js";
import { readRecords } from "../records/read.js";
import { readWhole } from "../records/sources.js";
import { codingOfFile, type FileCoding } from "../stores/snapshot/extensions.js";
import { fileChunks } from "../stores/snapshot/read-file.js";

/** What a file holds: one value, or any number of records. */
export interface Input {
  readonly coding: FileCoding;
  readonly values: AsyncIterable<unknown>;
  /** Whether it is exactly one value. JSON Lines are records even where there is only one. */
  readonly isSingle: boolean;
  readonly isEmpty?: boolean;
}

export function labelOf(coding: FileCoding): string {
  return coding.isLines ? nameOf(coding).replace("json", "jsonl") : nameOf(coding);
}

export const isWholeJson = ({ format, isLines }: FileCoding): boolean => format === json && !isLines;

const chunksOf = (file: string): Chunks => (file === "-" ? process.stdin : fileChunks(file));

export async function* sequence<T>(...parts: (Iterable<T> | AsyncIterable<T>)[]): AsyncIterable<T> {
  for (const part of parts) yield* part;
}

const single = (coding: FileCoding, value: unknown): Input => ({ coding, values: sequence([value]), isSingle: true });

/** Reads two records ahead, to learn whether there are several. */
async function records(chunks: Chunks, coding: FileCoding, pipeline: Pipeline): Promise<Input> {
  const rest = readRecords(chunks, pipeline, coding);
  const ahead = [await rest.next(), await rest.next()].flatMap(({ done, value }) => (done ? [] : [value]));
  return {
    coding,
    values: sequence(ahead, rest),
    isSingle: ahead.length === 1 && !coding.isLines,
    isEmpty: ahead.length === 0,
  };
}

/** Every ASCII character is a MessagePack number, so text under a wrong name would convert to nonsense. */
function refusingText(head: Uint8Array, chunks: Chunks): Chunks {
  if (!/^[\t\n\r -~]{4}/.test(String.fromCharCode(...head.subarray(0, 4)))) return chunks;
  throw new DecodeError("the bytes look like text, not MessagePack; say which with --from", { code: "coding" });
}

async function inCoding(chunks: Chunks, coding: FileCoding, pipeline: Pipeline): Promise<Input> {
  if (!isWholeJson(coding)) return records(chunks, coding, pipeline);
  return single(coding, pipeline.decodeAs(await readWhole(chunks, pipeline.trees.limits.maxBytes), coding));
}

/** Detection knows single values. Failing that, the bytes may be records of one format from end to end. */
async function detected(chunks: Chunks, pipeline: Pipeline): Promise<Input> {
  const bytes = await readWhole(chunks, pipeline.trees.limits.maxBytes);
  const found = detect(bytes, pipeline.trees.limits);
  if (!(found instanceof BytefoldError)) {
    return single({ ...found, isLines: false }, pipeline.stageFor(found.format).decode(found.payload));
  }
  for (const format of [json, yaml, msgpack]) {
    const coding = { format, compression: announcedCompression(bytes), isLines: format === json };
    const isRecord = (value: unknown): boolean => typeof value === "object" && value !== null;
    let count = 0;
    try {
      for await (const value of readRecords(sequence([bytes]), pipeline, coding))
        count = isRecord(value) ? count + 1 : Number.NaN;
    } catch {
      continue;
    }
    if (count > 1) return records(sequence([bytes]), coding, pipeline);
  }
  throw found;
}

function byName(file: string, coding: FileCoding, pipeline: Pipeline): Promise<Input> {
  const isBare = coding.format === msgpack && !coding.compression;
  return inCoding(
    isBare ? byHead(chunksOf(file), (head) => head.length >= 4, refusingText) : chunksOf(file),
    coding,
    pipeline,
  );
}

function choose(
  file: string,
  from: FileCoding | undefined,
  pipeline: Pipeline,
  trusts: "name" | "content",
): Promise<Input> {
  if (from) return inCoding(chunksOf(file), from, pipeline);
  const named = codingOfFile(file);
  if (!named) return detected(chunksOf(file), pipeline);
  if (trusts === "name" || named.isLines) return byName(file, named, pipeline);
  return detected(chunksOf(file), pipeline).catch(() => byName(file, named, pipeline));
}

/** Opens a file in the coding given, or else in the one that its name or its content shows, whichever is trusted more. */
export async function openInput(
  file: string,
  from: FileCoding | undefined,
  pipeline: Pipeline,
  trusts: "name" | "content",
): Promise<Input> {
  const inFile = (error: unknown): never => {
    throw amended(error, { file: file === "-" ? "standard input" : file });
  };
  const input = await choose(file, from, pipeline, trusts).catch(inFile);
  async function* values(): AsyncIterable<unknown> {
    try {
      yield* input.values;
    } catch (error) {
      inFile(error);
    }
  }
  return { ...input, values: values() };
}
