import { fstatSync, statSync } from "node:fs";
import type { Chunks } from "../../compression/chunks.js";
import { concat } from "../../compression/concat.js";
import { itemsOf, readWhole } from "../stores/records/sources.js";
import { fileChunks } from "../stores/snapshot/read-file.js";

/** How long a pipe may be silent before the command acts on what it has. */
const PATIENCE_MS = 200;
const SILENCE = Symbol("silence");
export const HEAD_SIZE = 8 * 1024;

/** Gives up after a while if `isSlow`. The promise goes on, and can be waited for again. */
export async function withPatience<T>(wait: Promise<T>, isSlow: boolean): Promise<T | typeof SILENCE> {
  if (!isSlow) return wait;
  let timer: NodeJS.Timeout | undefined;
  const silence = new Promise<typeof SILENCE>((resolve) => {
    timer = setTimeout(resolve, PATIENCE_MS, SILENCE);
  });
  return Promise.race([wait, silence]).finally(() => clearTimeout(timer));
}

/** The bytes of a file or of standard input, which can be looked at before they are read. */
export class ByteSource {
  readonly name: string;
  /** Whether the bytes may take any time to come, as from a pipe. */
  readonly isSlow: boolean;
  hasEnded = false;
  /** The first bytes, for a hint about their coding. */
  head: Uint8Array = new Uint8Array(0);
  private readonly ahead: Uint8Array[] = [];
  private readonly iterator: AsyncIterator<Uint8Array>;
  private waiting: Promise<void> | undefined;
  private readonly closing = new AbortController();

  constructor(file: string) {
    const stats = file === "-" ? fstatSync(0) : statSync(file);
    const { signal } = this.closing;
    this.name = file === "-" ? "standard input" : file;
    if (stats.isDirectory()) throw new Error(`${this.name}: this is a folder; name a file in it`);
    this.isSlow = !stats.isFile();
    this.iterator = (file === "-" ? itemsOf<Uint8Array>(process.stdin, signal) : fileChunks(file, signal))[
      Symbol.asyncIterator
    ]();
  }

  /** The bytes from the start, once there are that many, or the input has ended or fallen silent after `least` bytes. */
  async peek(size: number, least = 1): Promise<Uint8Array> {
    let total = this.ahead.reduce((sum, chunk) => sum + chunk.length, 0);
    while (total < size && !this.hasEnded) {
      const count = this.ahead.length;
      if ((await withPatience(this.more(), this.isSlow && total >= least)) === SILENCE) break;
      total += this.ahead[count]?.length ?? 0;
    }
    this.ahead.push(concat(this.ahead.splice(0)));
    return this.ahead[0] as Uint8Array;
  }

  /** All the bytes, however long they take. They stay to be read. */
  async whole(maxBytes: number): Promise<Uint8Array> {
    const bytes = await readWhole(this.chunks(), maxBytes);
    this.replaceWith(bytes);
    return bytes;
  }

  /** Puts other bytes in the place of all that there were. */
  replaceWith(bytes: Uint8Array): void {
    this.ahead.splice(0, this.ahead.length, bytes);
    this.head = bytes.subarray(0, HEAD_SIZE);
  }

  async *chunks(): Chunks {
    while (this.ahead.length > 0 || !this.hasEnded) {
      if (this.ahead.length === 0) await this.more();
      yield* this.ahead.splice(0);
    }
  }

  /** An open pipe would keep the process alive. */
  close(): void {
    this.closing.abort();
    this.iterator.return?.().catch(() => undefined);
  }

  private more(): Promise<void> {
    this.waiting ??= this.iterator.next().then(({ done, value }) => {
      this.waiting = undefined;
      this.hasEnded = done === true;
      if (done) return;
      this.ahead.push(value);
      if (this.head.length < HEAD_SIZE) this.head = concat([this.head, value.subarray(0, HEAD_SIZE)]);
    });
    return this.waiting;
  }
}
