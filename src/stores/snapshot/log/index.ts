import { randomBytes } from "node:crypto";
import { constants, type Stats } from "node:fs";
import { type FileHandle, open, realpath } from "node:fs/promises";
import { dirname } from "node:path";
import { cbor } from "../../../../formats/cbor/index.js";
import { json } from "../../../../formats/json/index.js";
import { msgpack } from "../../../../formats/msgpack/index.js";
import { NEWLINE } from "../../../../formats/text.js";
import { withinLimit } from "../../../core/coding/stages/faults.js";
import { DefinitionError, EncodeError } from "../../../core/errors/errors.js";
import { amended } from "../../../core/errors/report.js";
import type { Given, Infer, TypeLike } from "../../../core/types/type.js";
import { type OnError, takeOnError } from "../../records/read.js";
import { framedRecord } from "../../records/write.js";
import { filling, persistently, replaceFile, syncFlag, syncFolder } from "../atomic.js";
import { asyncDisk } from "../disk.js";
import { type FilePath, type Job, jobFor, namingFile } from "../job.js";
import type { LoadRecordsOptions } from "../records.js";
import { runAsync, type Steps, step } from "../steps.js";
import { Appender, synced } from "./appender.js";
import { chunksBetween, Surveyor } from "./survey.js";

const { O_RDWR, O_CREAT, O_WRONLY, O_APPEND } = constants;

/** A file of records that only grows. */
export interface Log<T> {
  /** The file that holds what opening has cut off the log's end, if it has cut anything. */
  readonly recovered: string | undefined;
  /** Reads the value now, and resolves once its record is synced. If it fails, no part of the record stays. */
  append(value: T | Given<T>): Promise<void>;
  /** Waits for the appends that are under way. */
  close(): Promise<void>;
}

/** Copies the log's end to a new file beside it, which is no easier to read than the log. */
async function putAside(path: string, file: FileHandle, stats: Stats, start: number): Promise<string> {
  const aside = `${path}.${new Date().toISOString().replace(/\W|\d+Z/g, "")}-${randomBytes(3).toString("hex")}.torn`;
  const land = (temporary: string): Steps => persistently(asyncDisk, () => step(asyncDisk.rename(temporary, aside)));
  await runAsync(replaceFile(asyncDisk, aside, stats, filling(chunksBetween(file, start, stats.size)), land));
  return aside;
}

/** Makes the log end with a whole record, and returns the name of the file that holds what it has cut off. */
async function repair(
  file: FileHandle,
  { path, signal, pipeline }: Job,
  onError: OnError["onError"],
): Promise<string | undefined> {
  const stats = await file.stat();
  if (!stats.isFile()) throw new DefinitionError("a log must be a regular file");
  const surveyor = new Surveyor(file, stats.size, pipeline.writing.stage, { signal, onError });
  const { end, lacksNewline } = await surveyor.survey();
  const recovered = end < stats.size ? await putAside(path, file, stats, end) : undefined;
  if (recovered) await file.truncate(end);
  if (lacksNewline) await file.write(Uint8Array.of(NEWLINE), 0, 1, end);
  // The file may be new, or its last writer may have been killed before a sync.
  await synced(file);
  await runAsync(syncFolder(asyncDisk, dirname(await realpath(path))));
  return recovered;
}

function logOn(appender: Appender, { path, pipeline }: Job, recovered: string | undefined): Log<unknown> {
  let closing: Promise<void> | undefined;
  return {
    recovered,
    async append(value) {
      if (closing) throw new DefinitionError(`${path}: the log is closed`);
      // A reader counts the end of the line too.
      return appender.append(withinLimit(EncodeError, framedRecord(value, pipeline), pipeline.readOptions.maxBytes));
    },
    close() {
      closing ??= appender.close();
      return closing;
    },
  };
}

/** Opens or creates a log in JSON Lines, MessagePack or CBOR, which `loadRecords` reads. A torn last record is moved to another file. */
export function openLog<S extends TypeLike>(
  path: FilePath,
  type: S,
  options?: LoadRecordsOptions,
): Promise<Log<Infer<S>>>;
/** The same, for untyped values. */
export function openLog(path: FilePath, options?: LoadRecordsOptions): Promise<Log<unknown>>;
export async function openLog(file: FilePath, first?: unknown, second?: LoadRecordsOptions): Promise<Log<unknown>> {
  const [type, options, onError] = takeOnError(first, second);
  const job = jobFor(file, type, options, "records");
  const { path, pipeline } = job;
  const { format, compression } = pipeline.writing;
  if (compression || ![json, msgpack, cbor].includes(format))
    throw new DefinitionError(`${path}: a log is JSON Lines, MessagePack or CBOR, with no compression`, {
      code: "coding",
    });

  const handle = await open(path, O_RDWR | O_CREAT | syncFlag());
  try {
    const recovered = await repair(handle, job, namingFile(onError, path));
    return logOn(new Appender(handle, await open(path, O_WRONLY | O_APPEND | syncFlag())), job, recovered);
  } catch (error) {
    await handle.close();
    throw amended(error, { file: path });
  }
}
