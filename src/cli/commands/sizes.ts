import { ByteCoding } from "../../core/coding/codings/byte-coding.js";
import type { Options } from "../../core/coding/pipeline.js";
import { Pipeline } from "../../core/coding/pipeline.js";
import { EncodeError } from "../../core/errors/errors.js";
import { ANY } from "../../core/types/shorthands.js";
import type { Input } from "../input.js";
import { withInput } from "../input.js";
import { messageFor } from "../messages.js";
import type { Settings } from "../settings.js";
import { oneLine, print } from "../terminal.js";

const MEASURING_MS = 30;

/** The fastest of as many runs as fit in a moment, since the first ones include compiling. */
function milliseconds(work: () => unknown): string {
  let best = Number.POSITIVE_INFINITY;
  for (const end = performance.now() + MEASURING_MS; performance.now() < end; ) {
    const start = performance.now();
    work();
    best = Math.min(best, performance.now() - start);
  }
  return best.toFixed(3);
}

const row = (coding: string, ...cells: string[]): string =>
  `${coding.padEnd(16)}${cells.map((cell) => cell.padStart(12)).join("")}\n`;

/** Records are measured as one list. */
async function valueIn(input: Input, options: Options): Promise<unknown> {
  const stage = new Pipeline(ANY, { ...options, comments: input.options.comments }).stageFor(input.coding.format);
  const values: unknown[] = [];
  for await (const value of input.records({ read: (bytes) => stage.decode(bytes) })) values.push(value);
  return values.length === 1 && !input.coding.isLines ? values[0] : values;
}

export function sizes([file = "-"]: readonly string[], settings: Settings): Promise<void> {
  const { options } = settings;
  return withInput(file, settings, "content", async (input) => printSizes(await valueIn(input, options), options));
}

async function printSizes(value: unknown, options: Options): Promise<void> {
  await print(row("coding", "bytes", "encode ms", "decode ms"));
  for (const coding of Object.values(ByteCoding)) {
    const pipeline = new Pipeline(ANY, { ...options, coding });
    try {
      const bytes = pipeline.encode(value);
      const times = [milliseconds(() => pipeline.encode(value)), milliseconds(() => pipeline.decode(bytes))];
      await print(row(coding, String(bytes.length), ...times));
    } catch (error) {
      if (!(error instanceof EncodeError)) throw error;
      await print(row(coding, oneLine(messageFor(error))));
    }
  }
}
