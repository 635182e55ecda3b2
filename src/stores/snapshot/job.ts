import { fileURLToPath } from "node:url";
import { json } from "../../../formats/json/index.js";
import { typeAndOptions } from "../../core/coding/calls/call-cache.js";
import { pipelineFor } from "../../core/coding/calls/functions.js";
import { type CodingParts, partsOf } from "../../core/coding/codings/byte-coding.js";
import type { Options, Pipeline } from "../../core/coding/pipeline.js";
import { type DecodeError, DefinitionError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import type { OnError } from "../records/read.js";
import { codingOfFile, KNOWN_EXTENSIONS } from "./extensions.js";

/** Options of the snapshot functions. Without a `coding`, the file's extension decides. */
export interface SnapshotOptions extends Options {
  /** Stops the work. An aborted save leaves the file as it was. */
  readonly signal?: AbortSignal;
}

export type FilePath = string | URL;

/** What a call is to do with a file, once its arguments have been checked. */
export interface Job {
  readonly path: string;
  readonly signal: AbortSignal | undefined;
  readonly pipeline: Pipeline;
  /** Undefined for `"auto"`. */
  readonly coding: CodingParts | undefined;
  readonly isLines: boolean;
}

export function jobFor(
  file: FilePath,
  first: unknown,
  second: SnapshotOptions | undefined,
  holds: "value" | "records",
): Job {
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

export function namingFile(onError: OnError["onError"], path: string): OnError["onError"] {
  return onError && ((error, number) => onError(amended(error, { file: path }) as DecodeError, number));
}
