import { ByteCoding } from "../coding/codings/byte-coding.js";
import { Pipeline } from "../coding/pipeline.js";
import { EncodeError } from "../errors/errors.js";
import { ANY } from "../types/shorthands.js";
import { openInput } from "./input.js";
import { messageFor } from "./messages.js";
import type { Settings } from "./settings.js";
import { oneLine, print } from "./terminal.js";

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
export async function sizes([file]: [string], { from, options }: Settings): Promise<void> {
  const input = await openInput(file, from, new Pipeline(ANY, options), "content");
  const values: unknown[] = [];
  for await (const value of input.values) values.push(value);
  const value = input.isSingle ? values[0] : values;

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
