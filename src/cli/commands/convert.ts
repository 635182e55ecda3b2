import type { Chunks } from "../../../compression/chunks.js";
import { json } from "../../../formats/json/index.js";
import { nameOf } from "../../core/coding/codings/byte-coding.js";
import { Pipeline } from "../../core/coding/pipeline.js";
import { ANY } from "../../core/types/shorthands.js";
import { inLiveChunks } from "../../stores/records/batches.js";
import { compressed } from "../../stores/records/compressions.js";
import type { FileCoding } from "../../stores/snapshot/extensions.js";
import { codingOfFile, compressionOfFile } from "../../stores/snapshot/extensions.js";
import { CommandError } from "../command-error.js";
import { Changes } from "../convert/changes.js";
import { isBinary, withInput } from "../input.js";
import type { Layout } from "../layout.js";
import { laidOut } from "../layout.js";
import { Output } from "../output.js";
import type { Settings } from "../settings.js";
import { complain, withProgress } from "../terminal.js";
import { UsageError } from "../usage.js";

/** Shorter than a person notices, and long enough for a fast pipe to fill a chunk. */
const FLUSH_MS = 30;
const TERMINAL_INDENT = 2;

/** A name that ends in a compression must not come to hold anything else. */
function outputCoding(target: string, given: FileCoding | undefined): FileCoding | undefined {
  if (!given) {
    const named = codingOfFile(target);
    if (named || target === "-") return named;
    throw new UsageError(`cannot tell the coding of ${target}; pass --to`);
  }
  const compression = compressionOfFile(target) ?? given.compression;
  if (!given.compression || given.compression === compression) return { ...given, compression };
  throw new UsageError(`${target} is named as ${compression?.name}, but --to says ${given.compression.name}`);
}

function layoutFor(asked: FileCoding | undefined, { isTerminal }: Output, { options, split }: Settings): Layout {
  const to = asked ?? { format: json, isLines: true };
  if (isTerminal && (to.compression || isBinary(to.format)))
    throw new UsageError(`${nameOf(to)} is binary, and is not written to a terminal; name a file or use a pipe`);
  const indent = asked?.isLines ? undefined : (options.indent ?? (isTerminal ? TERMINAL_INDENT : undefined));
  return { to, indent, isAsItComes: !asked, splits: split };
}

/** Fails at the end if anything has changed. Where output is seen at once, all of it is held back until then. */
async function* strictly(chunks: Chunks, changes: () => string[], { isDirect }: Output): Chunks {
  const held: Uint8Array[] = [];
  for await (const chunk of chunks) {
    if (isDirect) held.push(chunk);
    else yield chunk;
  }
  if (changes().length > 0) throw new CommandError(changes());
  yield* held;
}

export async function convert([source = "-", target = "-"]: readonly string[], settings: Settings): Promise<void> {
  const asked = outputCoding(target, settings.to);
  const output = await Output.at(target);
  const layout = layoutFor(asked, output, settings);
  const pipeline = new Pipeline(ANY, { ...settings.options, coding: layout.to });
  await withInput(source, settings, "name", async (input) => {
    const changes = new Changes();
    const records = laidOut(input, layout, changes);
    const counted = process.stderr.isTTY && !output.isTerminal ? withProgress(records) : records;
    const patience = input.source.isSlow && output.isDirect ? FLUSH_MS : Number.POSITIVE_INFINITY;
    const chunks = compressed(
      inLiveChunks(counted, (pieces) => pieces, new Uint8Array(0), patience),
      pipeline,
    );
    const inFile = (line: string): string => `${input.source.name}: ${line}`;
    let isWritten = output.isDirect && !settings.strict;
    const warn = (): void => complain(isWritten ? changes.lines().map((line) => `warning: ${inFile(line)}`) : []);
    try {
      await output.write(settings.strict ? strictly(chunks, () => changes.lines().map(inFile), output) : chunks, warn);
      isWritten = true;
    } finally {
      warn();
    }
  });
}
