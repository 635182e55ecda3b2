import { tooLarge } from "../fault.js";
import type { Tree } from "../tree.js";
import { allocate, viewOf } from "./buffer.js";
import type { Spare } from "./spare.js";

const FIRST_SIZE = 16 * 1024;
const LARGEST_KEPT = 4 * 1024 * 1024;
/** Room past `room`, so that one check covers any header or number, or a word that overshoots. */
const SLACK = 64;

/** A growing buffer, reused from call to call. */
export abstract class ByteWriter {
  bytes: Uint8Array = allocate(FIRST_SIZE);
  view: DataView = viewOf(this.bytes);
  pos = 0;
  private room: number = FIRST_SIZE - SLACK;
  private maxBytes: number = Number.POSITIVE_INFINITY;

  abstract tree(tree: Tree): void;

  /** Makes sure of `size` bytes and the slack, and returns the position to write at. */
  reserve(size: number): number {
    if (this.pos + size > this.room) this.grow(size);
    return this.pos;
  }

  private grow(size: number): void {
    if (this.pos > this.maxBytes) throw tooLarge("output", this.maxBytes);
    const old = this.bytes;
    this.resize(Math.max(old.length * 2, this.pos + size + SLACK));
    this.bytes.set(old.subarray(0, this.pos));
  }

  byte(value: number): void {
    const at = this.reserve(0);
    this.bytes[at] = value;
    this.pos = at + 1;
  }

  raw(data: Uint8Array): void {
    const at = this.reserve(data.length);
    this.bytes.set(data, at);
    this.pos = at + data.length;
  }

  // These write constant bytes that are given as little-endian words, of which the last may overlap the first.

  putBytes(length: number, upToThree: number): void {
    const at = this.reserve(0);
    this.view.setInt32(at, upToThree, true);
    this.pos = at + length;
  }

  putInts(length: number, first: number, last: number): void {
    const at = this.reserve(0);
    const view = this.view;
    view.setInt32(at, first, true);
    view.setInt32(at + length - 4, last, true);
    this.pos = at + length;
  }

  putDoubles2(length: number, first: number, last: number): void {
    const at = this.reserve(0);
    const view = this.view;
    view.setFloat64(at, first, true);
    view.setFloat64(at + length - 8, last, true);
    this.pos = at + length;
  }

  putDoubles4(length: number, first: number, second: number, third: number, last: number): void {
    this.putDoubles2(16, first, second);
    this.pos += length - 32;
    this.putDoubles2(16, third, last);
  }

  start(maxBytes: number): void {
    this.pos = 0;
    this.maxBytes = maxBytes;
  }

  copyOut(): Uint8Array {
    const result = allocate(this.pos);
    result.set(new Uint8Array(this.view.buffer, this.view.byteOffset, this.pos));
    return result;
  }

  shrink(): void {
    if (this.bytes.length > LARGEST_KEPT) this.resize(FIRST_SIZE);
  }

  private resize(size: number): void {
    this.bytes = allocate(size);
    this.view = viewOf(this.bytes);
    this.room = size - SLACK;
  }
}

/** Runs `write` on a borrowed writer and returns a copy of what it wrote. */
export function writeWith<W extends ByteWriter, V>(
  writers: Spare<W>,
  write: (writer: W, value: V, depth: number) => void,
  value: V,
  maxBytes: number = Number.POSITIVE_INFINITY,
): Uint8Array {
  const writer = writers.take();
  try {
    writer.start(maxBytes);
    write(writer, value, 0);
    return writer.copyOut();
  } finally {
    writer.shrink();
    writers.giveBack(writer);
  }
}
