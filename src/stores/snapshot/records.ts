import type { Chunks } from "../../../compression/chunks.js";
import { decodeLocated } from "../../core/coding/located.js";
import { amended } from "../../core/errors/report.js";
import type { Given, Infer, TypeLike } from "../../core/types/type.js";
import { oneByOne, type Supply } from "../records/one-by-one.js";
import { type OnError, payloadOf, recordSupplies, takeOnError } from "../records/read.js";
import { closingOnFailure, type Owned } from "../records/sources.js";
import { ownRecords, writeRecords } from "../records/write.js";
import { jobFor, namingFile, type SnapshotOptions } from "./job.js";
import { fileChunks } from "./read-file.js";
import { writeFile } from "./write-file.js";

/** Options of `loadRecords`. */
export interface LoadRecordsOptions extends SnapshotOptions, OnError {}

/** Streams values into a file, as JSON Lines, a MessagePack or CBOR sequence or YAML documents. The file changes only on success. */
export function saveRecords<S extends TypeLike>(
  path: string | URL,
  values: Iterable<Infer<S>> | AsyncIterable<Infer<S>>,
  type: S,
  options?: SnapshotOptions,
): Promise<void>;
/** Streams untyped values into a file. */
export function saveRecords(
  path: string | URL,
  values: Iterable<unknown> | AsyncIterable<unknown>,
  options?: SnapshotOptions,
): Promise<void>;
/** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function saveRecords<S extends TypeLike>(
  path: string | URL,
  values: Iterable<Given<Infer<S>>> | AsyncIterable<Given<Infer<S>>>,
  type: S,
  options?: SnapshotOptions,
): Promise<void>;
export async function saveRecords(
  file: string | URL,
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

async function* suppliesOf(
  file: string | URL,
  first: unknown,
  second?: LoadRecordsOptions,
): AsyncIterable<Supply<unknown>> {
  const [type, options, onError] = takeOnError(first, second);
  const { path, signal, pipeline } = jobFor(file, type, options, "records");
  const { writing: coding, readOptions } = pipeline;
  const { stage, format } = coding;
  const read = (bytes: Uint8Array): unknown => decodeLocated(stage, bytes);
  try {
    const payload = payloadOf(fileChunks(path, signal), coding, readOptions.maxBytes);
    yield* recordSupplies(payload, format, { read, stage }, readOptions, {
      signal,
      onError: namingFile(onError, path),
    });
  } catch (error) {
    throw amended(error, { file: path });
  }
}

/** Streams a file's records. Limits apply to each; a bad one throws, with its number, after those before it. */
export function loadRecords<S extends TypeLike>(
  path: string | URL,
  type: S,
  options?: LoadRecordsOptions,
): AsyncGenerator<Infer<S>, void>;
/** Streams a file's records, as plain data. */
export function loadRecords(path: string | URL, options?: LoadRecordsOptions): AsyncGenerator<unknown, void>;
export function loadRecords(
  file: string | URL,
  type?: unknown,
  options?: LoadRecordsOptions,
): AsyncGenerator<unknown, void> {
  return oneByOne(suppliesOf(file, type, options));
}
