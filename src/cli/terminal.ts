import { unicodeEscape } from "../../formats/text.js";

/** Writes to standard output, and waits until it has been taken. */
export function print(data: string | Uint8Array): Promise<void> {
  return new Promise((resolve, reject) => {
    process.stdout.write(data, (error) => (error ? reject(error) : resolve()));
  });
}

/** File names and keys reach messages, and must not be able to break the line or drive the terminal. */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, unicodeEscape);
}

const REDRAW_MS = 100;
const CLEAR_LINE = "\r\x1b[K";

/** Counts records on standard error, if that is a terminal. */
export async function* withProgress<T>(values: AsyncIterable<T>): AsyncIterable<T> {
  let count = 0;
  let drawnAt = 0;
  try {
    for await (const value of values) {
      yield value;
      if (++count > 1 && Date.now() - drawnAt >= REDRAW_MS) {
        drawnAt = Date.now();
        process.stderr.write(`${CLEAR_LINE}${count.toLocaleString("en")} records`);
      }
    }
  } finally {
    if (drawnAt > 0) process.stderr.write(CLEAR_LINE);
  }
}

export function complain(lines: readonly string[]): void {
  for (const line of lines) process.stderr.write(`bytefold: ${oneLine(line)}\n`);
}
