import { gzip } from "#zlib";
import type { Chunks } from "../../../compression/chunks.js";
import { gzipInBlocks } from "../../../compression/zlib/node-blocks.js";
import { hasPlaces } from "../../../formats/places/index.js";
import { detect } from "../../core/coding/detect/coding.js";
import { isMisfit, located } from "../../core/coding/located.js";
import type { Pipeline } from "../../core/coding/pipeline.js";
import { compress, compressAsync, decompress } from "../../core/coding/stages/compression-stage.js";
import { fromOwnFault } from "../../core/coding/stages/faults.js";
import { BytefoldError, DecodeError } from "../../core/errors/errors.js";
import { amended, reportOf } from "../../core/errors/report.js";
import type { Given, Infer, TypeLike } from "../../core/types/type.js";
import { compressed } from "../records/compressions.js";
import { framedRecord } from "../records/write.js";
import { type FilePath, type Job, jobFor, type SnapshotOptions } from "./job.js";
import { readFile, readFileBlocking } from "./read-file.js";
import { writeFile, writeFileBlocking } from "./write-file.js";

function encoded(value: unknown, { pipeline, isLines }: Job): Uint8Array {
  return isLines ? framedRecord(value, pipeline, 1) : pipeline.writing.stage.encode(value);
}

async function* only(bytes: Uint8Array): Chunks {
  yield bytes;
}

async function* compressedWhole(bytes: Uint8Array, pipeline: Pipeline): Chunks {
  const { writing, level, readOptions } = pipeline;
  yield await (writing.compression === gzip
    ? compressAsync(gzipInBlocks(gzip), bytes, level, readOptions.maxBytes)
    : pipeline.compressAsync(bytes));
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
  const job = jobFor(file, type, options, "value");
  const { path, signal, pipeline, isLines } = job;
  const bytes = encoded(value, job);
  await writeFile(path, isLines ? compressed(only(bytes), pipeline) : compressedWhole(bytes, pipeline), { signal });
}

/** As `save`, for a program that cannot wait. No earlier `save` of the file undoes it. */
export function saveSync<S extends TypeLike>(path: FilePath, value: Infer<S>, type: S, options?: SnapshotOptions): void;
/** The same, for an untyped value. */
export function saveSync(path: FilePath, value: unknown, options?: SnapshotOptions): void;
/** The same, for a read-only value. */
export function saveSync<S extends TypeLike>(
  path: FilePath,
  value: Given<Infer<S>>,
  type: S,
  options?: SnapshotOptions,
): void;
export function saveSync(file: FilePath, value: unknown, type?: unknown, options?: SnapshotOptions): void {
  const job = jobFor(file, type, options, "value");
  const { writing, level, readOptions } = job.pipeline;
  const bytes = encoded(value, job);
  writeFileBlocking(
    job.path,
    writing.compression ? compress(writing.compression, bytes, level, readOptions.maxBytes) : bytes,
  );
}

/** The inflated bytes are made again, since only a failure needs them. */
function locatedInFile(error: DecodeError, bytes: Uint8Array, { pipeline, coding }: Job): unknown {
  const { readOptions, allowed } = pipeline;
  const found = coding ?? detect(bytes, readOptions, allowed);
  if (found instanceof BytefoldError || !hasPlaces(found.format)) return error;
  const payload = found.compression ? decompress(found.compression, bytes, readOptions.maxBytes) : bytes;
  return located(error, payload, pipeline.stageFor(found.format));
}

function explained(thrown: unknown, bytes: Uint8Array | undefined, job: Job): unknown {
  const error = bytes && isMisfit(thrown) ? locatedInFile(thrown, bytes, job) : fromOwnFault(DecodeError, thrown);
  const isSeveral = error instanceof BytefoldError && reportOf(error).extent === "long";
  const advice = isSeveral && { remedy: { text: "if these are records, use loadRecords" } };
  return amended(error, { file: job.path, ...advice });
}

/** Reads the one value of a file. */
export function load<S extends TypeLike>(path: FilePath, type: S, options?: SnapshotOptions): Promise<Infer<S>>;
/** Reads the one value of a file, as plain data. */
export function load(path: FilePath, options?: SnapshotOptions): Promise<unknown>;
export async function load(file: FilePath, type?: unknown, options?: SnapshotOptions): Promise<unknown> {
  const job = jobFor(file, type, options, "value");
  const { path, signal, pipeline, coding } = job;
  let bytes: Uint8Array | undefined;
  try {
    bytes = await readFile(path, pipeline.readOptions.maxBytes, signal);
    const value = await (coding ? pipeline.decodeAsyncAs(bytes, coding) : pipeline.decodeAsync(bytes));
    signal?.throwIfAborted();
    return value;
  } catch (thrown) {
    throw explained(thrown, bytes, job);
  }
}

/** As `load`, for a program that cannot wait. */
export function loadSync<S extends TypeLike>(path: FilePath, type: S, options?: SnapshotOptions): Infer<S>;
/** The same, for plain data. */
export function loadSync(path: FilePath, options?: SnapshotOptions): unknown;
export function loadSync(file: FilePath, type?: unknown, options?: SnapshotOptions): unknown {
  const job = jobFor(file, type, options, "value");
  let bytes: Uint8Array | undefined;
  try {
    bytes = readFileBlocking(job.path, job.pipeline.readOptions.maxBytes);
    return job.pipeline.decode(bytes);
  } catch (thrown) {
    throw explained(thrown, bytes, job);
  }
}
