import { fileURLToPath } from "node:url";
import type { Chunks } from "../../../compression/chunks.js";
import { json } from "../../../formats/json/index.js";
import { typeAndOptions } from "../../core/coding/calls/call-cache.js";
import { pipelineFor } from "../../core/coding/calls/functions.js";
import { type CodingParts, partsOf } from "../../core/coding/codings/byte-coding.js";
import type { Options, Pipeline } from "../../core/coding/pipeline.js";
import { fromOwnFault } from "../../core/coding/stages/faults.js";
import { BytefoldError, DecodeError, DefinitionError } from "../../core/errors/errors.js";
import { amended, reportOf } from "../../core/errors/report.js";
import type { Given, Infer, TypeLike } from "../../core/types/type.js";
import { type OnError, readRecords, takeOnError } from "../records/read.js";
import { closingOnFailure, type Owned, readWhole } from "../records/sources.js";
import { ownRecords, writeOneRecord, writeRecords } from "../records/write.js";
import { codingOfFile, KNOWN_EXTENSIONS } from "./extensions.js";
import { fileChunks } from "./read-file.js";
import { writeFile } from "./write-file.js";

/** Options of the snapshot functions. Without a `coding`, the file's extension decides. */
export interface SnapshotOptions extends Options {
  /** Stops the work. An aborted save leaves the file as it was. */
  readonly signal?: AbortSignal;
}

/** Options of `loadRecords`. */
export interface LoadRecordsOptions extends SnapshotOptions, OnError {}

type FilePath = string | URL;

interface Job {
  readonly path: string;
  readonly signal: AbortSignal | undefined;
  readonly pipeline: Pipeline;
  /** Undefined for `"auto"`. */
  readonly coding: CodingParts | undefined;
  readonly isLines: boolean;
}

function jobFor(file: FilePath, first: unknown, second: SnapshotOptions | undefined, holds: "value" | "records"): Job {
  const [type, { signal, ...options }] = typeAndOptions(first, second);
  const path = typeof file === "string" ? file : fileURLToPath(file);
  const byName = options.coding === undefined ? codingOfFile(path) : undefined;
  const refuse = (problem: string): Error => new DefinitionError(`${path}: ${problem}`, { code: "coding" });
  if (options.coding === undefined && !byName) throw refuse(`pass a coding, or end the name in ${KNOWN_EXTENSIONS}`);
  if (holds === "records" && options.coding === "auto") throw refuse('records need a named coding, not "auto"');
  if (holds === "records" && byName?.format === json && !byName.isLines)
    throw refuse('a .json file holds one value; records go in .jsonl, or pass coding: "json"');

  const coding = options.coding === "auto" ? undefined : (byName ?? partsOf(options.coding));
  const isLines = byName?.isLines ?? (holds === "records" && coding?.format === json);
  const indent = isLines ? undefined : options.indent;
  const comments = options.comments ?? codingOfFile(path)?.hasComments;
  signal?.throwIfAborted();
  return {
    path,
    signal,
    coding,
    isLines,
    pipeline: pipelineFor(type, { ...options, coding: coding ?? "auto", indent, comments }),
  };
}

async function* compressedWhole(bytes: Uint8Array, pipeline: Pipeline): Chunks {
  yield await pipeline.compressAsync(bytes);
}

/** Writes one value to a file, atomically and durably. */
export function save<S extends TypeLike>(
  path: FilePath,
  value: Infer<S>,
  type: S,
  options?: SnapshotOptions,
): Promise<void>;
/** Writes one untyped value to a file, atomically and durably. */
export function save(path: FilePath, value: unknown, options?: SnapshotOptions): Promise<void>;
/** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function save<S extends TypeLike>(
  path: FilePath,
  value: Given<Infer<S>>,
  type: S,
  options?: SnapshotOptions,
): Promise<void>;
export async function save(file: FilePath, value: unknown, type?: unknown, options?: SnapshotOptions): Promise<void> {
  const { path, signal, pipeline, isLines } = jobFor(file, type, options, "value");
  const content = isLines
    ? writeOneRecord(value, pipeline)
    : compressedWhole(pipeline.writing.stage.encode(value), pipeline);
  await writeFile(path, content, { signal });
}

const WHOLE_FILE_CHUNK = 1024 * 1024;

/** Reads the one value of a file. */
export function load<S extends TypeLike>(path: FilePath, type: S, options?: SnapshotOptions): Promise<Infer<S>>;
/** Reads the one value of a file, as plain data. */
export function load(path: FilePath, options?: SnapshotOptions): Promise<unknown>;
export async function load(file: FilePath, type?: unknown, options?: SnapshotOptions): Promise<unknown> {
  const { path, signal, pipeline, coding } = jobFor(file, type, options, "value");
  try {
    const bytes = await readWhole(fileChunks(path, signal, WHOLE_FILE_CHUNK), pipeline.trees.limits.maxBytes);
    const value = await (coding ? pipeline.decodeAsyncAs(bytes, coding) : pipeline.decodeAsync(bytes));
    signal?.throwIfAborted();
    return value;
  } catch (thrown) {
    const error = fromOwnFault(DecodeError, thrown);
    const isSeveral = error instanceof BytefoldError && reportOf(error).extent === "long";
    const advice = isSeveral && { remedy: { text: "if these are records, use loadRecords" } };
    throw amended(error, { file: path, ...advice });
  }
}

/** Streams values into a file, as JSON Lines, a MessagePack or CBOR sequence or YAML documents. The file changes only on success. */
export function saveRecords<S extends TypeLike>(
  path: FilePath,
  values: Iterable<Infer<S>> | AsyncIterable<Infer<S>>,
  type: S,
  options?: SnapshotOptions,
): Promise<void>;
/** Streams untyped values into a file. */
export function saveRecords(
  path: FilePath,
  values: Iterable<unknown> | AsyncIterable<unknown>,
  options?: SnapshotOptions,
): Promise<void>;
/** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function saveRecords<S extends TypeLike>(
  path: FilePath,
  values: Iterable<Given<Infer<S>>> | AsyncIterable<Given<Infer<S>>>,
  type: S,
  options?: SnapshotOptions,
): Promise<void>;
export async function saveRecords(
  file: FilePath,
  values: Iterable<unknown> | AsyncIterable<unknown>,
  type?: unknown,
  options?: SnapshotOptions,
): Promise<void> {
  const { path, signal, pipeline } = closingOnFailure(values, () => jobFor(file, type, options, "records"));
  let records: Owned<unknown> | undefined;
  const content = (): Chunks => {
    records = ownRecords(values, signal);
    return writeRecords(records, pipeline, { signal });
  };
  try {
    await writeFile(path, content, { signal, isOpenEnded: true });
  } finally {
    await records?.close();
  }
}

/** Streams a file's records. Limits apply to each; a bad one throws, with its number, after those before it. */
export function loadRecords<S extends TypeLike>(
  path: FilePath,
  type: S,
  options?: LoadRecordsOptions,
): AsyncGenerator<Infer<S>, void>;
/** Streams a file's records, as plain data. */
export function loadRecords(path: FilePath, options?: LoadRecordsOptions): AsyncGenerator<unknown, void>;
export async function* loadRecords(
  file: FilePath,
  first?: unknown,
  second?: LoadRecordsOptions,
): AsyncGenerator<unknown, void> {
  const [type, options, tell] = takeOnError(first, second);
  const { path, signal, pipeline, coding } = jobFor(file, type, options, "records");
  const onError: typeof tell = tell && ((error, number) => tell(amended(error, { file: path }) as DecodeError, number));
  try {
    yield* readRecords(fileChunks(path, signal), pipeline, coding as CodingParts, { signal, onError });
  } catch (error) {
    throw amended(error, { file: path });
  }
}
