import { tooLarge } from "../fault.js";
import { allocate, POOLED_BELOW, viewOf } from "./buffer.js";
import { encodeUtf8, writeUtf8 } from "./utf8.js";
import { wholeText } from "./whole-text.js";

// All writing goes through one chunk that never moves or grows, so V8 can treat it as a constant.
// A writer takes the position and returns the next one, which keeps that in a register. Once the position
// is past `FULL`, the writer calls `flush` and goes on from the start of the chunk.

export const FULL = 32 * 1024;
/** What may be written after a check of the position, and before the next. */
export const SLACK = 16 * 1024;
const LARGEST_KEPT = 4 * 1024 * 1024;

export type Write<V> = (at: number, value: V) => number;

export const chunk: Uint8Array = /* @__PURE__ */ allocate(FULL + SLACK);
export const chunkView: DataView = /* @__PURE__ */ viewOf(chunk);

/** The chunk's first bytes, by their count. Making such a view costs as much as copying a small message. */
const starts: (Uint8Array | undefined)[] = /* @__PURE__ */ new Array(POOLED_BELOW);

function startOfChunk(length: number): Uint8Array {
  // A typed array ignores a write past its end.
  if (length > chunk.length) throw new RangeError("a writer went past the end of its chunk");
  const start = (length < POOLED_BELOW && starts[length]) || new Uint8Array(chunk.buffer, chunk.byteOffset, length);
  if (length < POOLED_BELOW) starts[length] = start;
  return start;
}

/** What one call has written before the chunk's present content. */
class Flushed {
  bytes: Uint8Array = new Uint8Array(0);
  /** For a call that wants text, each piece becomes that at once, while it is still in the processor's cache. */
  text: string | undefined = undefined;
  size = 0;
  maxBytes = 0;
  isInUse = false;

  add(data: Uint8Array): void {
    const size = this.size + data.length;
    if (size > this.maxBytes) throw tooLarge("output", this.maxBytes);
    if (this.text !== undefined) this.text += wholeText(data);
    else {
      if (size > this.bytes.length) this.grow(size);
      this.bytes.set(data, this.size);
    }
    this.size = size;
  }

  private grow(size: number): void {
    const old = this.bytes.subarray(0, this.size);
    this.bytes = allocate(Math.max(size, this.bytes.length * 2));
    this.bytes.set(old);
  }
}

let flushed = /* @__PURE__ */ new Flushed();

/** Empties the chunk, and returns the position to go on from. */
export function flush(at: number): number {
  flushed.add(startOfChunk(at));
  return 0;
}

export function writeRaw(at: number, data: Uint8Array): number {
  if (at + data.length <= FULL) {
    chunk.set(data, at);
    return at + data.length;
  }
  flush(at);
  flushed.add(data);
  return 0;
}

/** How many bytes of the output stand before the chunk. */
export function flushedSize(): number {
  return flushed.size;
}

/** Forgets all that the call has written, so that it can start over. */
export function discardWritten(): void {
  flushed.size = 0;
  flushed.text &&= "";
}

/**
 * Moves what has just been written, from `at` to `end`, into the place of the one byte at `offset` in the whole
 * output. Returns the new position.
 */
export function moveInPlaceOfByte(offset: number, at: number, end: number): number {
  const from = offset - flushed.size;
  if (from < 0 || end - at > 1) return moveMany(offset, at, end);
  chunk[from] = chunk[at] as number;
  return at;
}

function moveMany(offset: number, at: number, last: number): number {
  const data: number[] = [];
  for (let index = at; index < last; index++) data.push(chunk[index] as number);
  const isInChunk = offset >= flushed.size;
  const [from, end] = isInChunk ? [offset - flushed.size, at] : [offset, flushed.size];
  if (!isInChunk) flushed.add(new Uint8Array(data.length - 1));
  const bytes = isInChunk ? chunk : flushed.bytes;
  if (data.length > 1) bytes.copyWithin(from + data.length, from + 1, end);
  for (let index = 0; index < data.length; index++) bytes[from + index] = data[index] as number;
  const next = isInChunk ? at + data.length - 1 : at;
  return next > FULL ? flush(next) : next;
}

/** Writes well-formed text as UTF-8. */
export function writeText(position: number, text: string): number {
  const most = text.length * 3;
  if (most > FULL) return writeRaw(position, encodeUtf8(text));
  const at = position + most > FULL ? flush(position) : position;
  return at + writeUtf8(text, chunk, at);
}

/** Runs `write`, and gives `finish` the bytes, which are good only until it returns. */
export function withWritten<V, R>(
  write: (at: number, value: V, depth: number) => number,
  value: V,
  maxBytes: number,
  finish: (before: Uint8Array | undefined, last: Uint8Array) => R,
): R {
  const own = flushed;
  if (own.isInUse) return nested(() => withWritten(write, value, maxBytes, finish));
  own.isInUse = true;
  own.size = 0;
  own.maxBytes = maxBytes;
  try {
    const last = startOfChunk(write(0, value, 0));
    return finish(own.size > 0 && own.text === undefined ? own.bytes.subarray(0, own.size) : undefined, last);
  } finally {
    own.isInUse = false;
    own.text = undefined;
    if (own.bytes.length > LARGEST_KEPT) own.bytes = new Uint8Array(0);
  }
}

const spareChunks: Uint8Array[] = [];

/** A getter or conversion may encode something in the middle of a write, whose chunk is then put aside. */
function nested<R>(work: () => R): R {
  const outer = flushed;
  const saved = spareChunks.pop() ?? allocate(chunk.length);
  saved.set(chunk);
  flushed = new Flushed();
  try {
    return work();
  } finally {
    flushed = outer;
    chunk.set(saved);
    spareChunks[0] = saved;
  }
}

function joined(before: Uint8Array | undefined, last: Uint8Array): Uint8Array {
  const result = allocate((before?.length ?? 0) + last.length);
  if (before) result.set(before);
  result.set(last, before?.length ?? 0);
  return result;
}

/** Runs `write` and returns a copy of what it wrote. */
export function written<V>(
  write: (at: number, value: V, depth: number) => number,
  value: V,
  maxBytes: number = Number.POSITIVE_INFINITY,
): Uint8Array {
  return withWritten(write, value, maxBytes, joined);
}

const lastIfAll = (before: Uint8Array | undefined, last: Uint8Array): Uint8Array =>
  before ? joined(before, last) : last;

/** As `written`, but the bytes may be the chunk's own, which are good only until anything else is written. */
export const lent: typeof written = (write, value, maxBytes = Number.POSITIVE_INFINITY) =>
  withWritten(write, value, maxBytes, flushed.isInUse ? joined : lastIfAll);

/** Runs `write`, which must flush only between characters, and returns what it wrote as text. */
export function writtenText<V>(
  write: (at: number, value: V, depth: number) => number,
  value: V,
  maxBytes: number,
): string {
  const writeAll = (at: number): number => {
    flushed.text = "";
    return flush(write(at, value, 0));
  };
  return withWritten(writeAll, value, maxBytes, () => flushed.text as string);
}
