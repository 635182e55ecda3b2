import type { Chunks } from "../../compression/chunks.js";
import { Pipeline } from "../coding/pipeline.js";
import { DecodeError } from "../errors/errors.js";
import { inChunks } from "../records/batches.js";
import { compressed } from "../records/compressions.js";
import { recordEncoder, writeRecords } from "../records/write.js";
import { codingOfFile, type FileCoding } from "../stores/snapshot/extensions.js";
import { writeFile } from "../stores/snapshot/write-file.js";
import { ANY } from "../types/shorthands.js";
import { type Input, isWholeJson, openInput, sequence } from "./input.js";
import type { Settings } from "./settings.js";
import { print, withProgress } from "./terminal.js";
import { UsageError } from "./usage.js";

const text = (characters: string): Uint8Array => Buffer.from(characters);

/** A JSON file cannot hold several values, so records become its one list. */
async function* jsonList(values: AsyncIterable<unknown>, pipeline: Pipeline): Chunks {
  const encode = recordEncoder(pipeline);
  const [opening, comma] = [text("[\n"), text(",\n")];
  let isEmpty = true;
  yield* inChunks(values, (value) => {
    const before = isEmpty ? opening : comma;
    isEmpty = false;
    return [before, encode(value)];
  });
  yield text(isEmpty ? "[]\n" : "\n]\n");
}

async function* output(input: Input, pipeline: Pipeline, to: FileCoding): Chunks {
  const { values, isSingle, coding: from } = input;
  if (!isSingle) {
    yield* isWholeJson(to) ? compressed(jsonList(values, pipeline), pipeline) : writeRecords(values, pipeline, {});
    return;
  }
  for await (const value of values) {
    if (to.isLines) yield* writeRecords(isWholeJson(from) && Array.isArray(value) ? value : [value], pipeline, {});
    else yield* sequence([pipeline.encode(value)], isWholeJson(to) && !to.compression ? [text("\n")] : []);
  }
}

/** An interrupt aborts the write, which removes the temporary file, and then ends the process as usual. */
async function writeInterruptibly(path: string, chunks: Chunks): Promise<void> {
  const controller = new AbortController();
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const abort = (signal: string): void => controller.abort(signal);
  for (const signal of signals) process.on(signal, abort);
  try {
    await writeFile(path, chunks, { signal: controller.signal });
  } finally {
    for (const signal of signals) process.off(signal, abort);
    if (controller.signal.aborted) process.kill(process.pid, controller.signal.reason);
  }
}

export async function convert(
  [source, target]: [string, string],
  { from, to: given, options }: Settings,
): Promise<void> {
  const to = given ?? codingOfFile(target);
  if (!to) throw new UsageError(`cannot tell the coding of ${target === "-" ? "standard output" : target}; pass --to`);
  const pipeline = new Pipeline(ANY, { ...options, coding: to, indent: to.isLines ? undefined : options.indent });
  const input = await openInput(source, from, pipeline, "name");
  if (input.isEmpty && !input.coding.isLines && !to.isLines) throw new DecodeError(`${source}: the input is empty`);

  const showsProgress = process.stderr.isTTY && !(target === "-" && process.stdout.isTTY);
  const chunks = output(showsProgress ? { ...input, values: withProgress(input.values) } : input, pipeline, to);
  if (target !== "-") await writeInterruptibly(target, chunks);
  else for await (const chunk of chunks) await print(chunk);
}
