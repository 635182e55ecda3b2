import { tooDeep, tooManyValues } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { memory } from "../memory/guard.js";
import type { Tree } from "../tree.js";
import { ByteInput } from "./input.js";
import type { Spare } from "./spare.js";

/**
 * Reads a format's values. A subclass's methods named for a kind (`string`, `int`, …) return
 * undefined, without moving, where the next value is not plainly of that kind.
 */
export abstract class ByteReader extends ByteInput {
  /** How many bytes have been read ahead and then given back. */
  reread = 0;

  abstract takeNull(): boolean;
  abstract string(): string | undefined;

  /** What the next value is, as far as its first byte tells. */
  abstract kind(): "string" | "number" | "boolean" | "null" | "array" | "object" | undefined;

  /** Returns -1 where no list starts, 0 for an empty one, and otherwise what `nextItem` needs. */
  abstract openList(): number;
  abstract openMap(): number;

  /** To be called after each item, with the last result. Returns 0 once the list has ended. */
  abstract nextItem(left: number): number;
  abstract nextEntry(left: number): number;

  /** Reads a key that is a string. `toValue` must follow. */
  abstract key(): string | undefined;
  abstract toValue(): void;

  /** Reads the next value, whatever it is, with `depth` containers around it. */
  abstract tree(depth: number): Tree;

  /** Refuses whatever follows the value. */
  abstract finish(): void;

  override open(input: Uint8Array, options: ReadOptions): void {
    super.open(input, options);
    this.reread = 0;
  }

  /** Reads a key of any kind that a map may have. `toValue` must follow. */
  anyKey(_depth: number): string {
    return this.key() as string;
  }

  /**
   * Steps over the next value with every check but keeps nothing, and returns how many values that was.
   * `passed` is told of each list and map, once the reader stands after it.
   */
  skip(depth: number, passed?: (start: number, length: number) => void): number {
    const kind = this.kind();
    if (kind !== "array" && kind !== "object") {
      this.tree(depth);
      return 1;
    }
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    const start = this.pos;
    const isList = kind === "array";
    let values = 1;
    let length = 0;
    for (let left = isList ? this.openList() : this.openMap(); left > 0; length++) {
      if (!isList) {
        this.anyKey(depth);
        this.toValue();
      }
      values += this.skip(depth + 1, passed);
      left = isList ? this.nextItem(left) : this.nextEntry(left);
    }
    passed?.(start, length);
    return values;
  }

  // These step over constant bytes if they are next. They take the words that the writer's `put` methods do.

  takeBytes(length: number, upToThree: number): boolean {
    const { view, pos } = this;
    return (
      pos + 4 <= this.end && this.stepIf((view.getInt32(pos, true) & ((1 << (8 * length)) - 1)) === upToThree, length)
    );
  }

  takeInts(length: number, first: number, last: number): boolean {
    const { view, pos } = this;
    if (pos + length > this.end) return false;
    return this.stepIf(view.getInt32(pos, true) === first && view.getInt32(pos + length - 4, true) === last, length);
  }

  takeDoubles2(length: number, first: number, last: number): boolean {
    const { view, pos } = this;
    if (pos + length > this.end) return false;
    return this.stepIf(
      view.getFloat64(pos, true) === first && view.getFloat64(pos + length - 8, true) === last,
      length,
    );
  }

  takeDoubles4(length: number, first: number, second: number, third: number, last: number): boolean {
    const { view, pos } = this;
    if (pos + length > this.end || view.getFloat64(pos, true) !== first || view.getFloat64(pos + 8, true) !== second)
      return false;
    const end = pos + length;
    return this.stepIf(view.getFloat64(end - 16, true) === third && view.getFloat64(end - 8, true) === last, length);
  }

  private stepIf(matches: boolean, length: number): boolean {
    if (matches) this.pos += length;
    return matches;
  }
}

function checkCount(reader: ByteReader, maxValues: number): void {
  const start = reader.pos;
  if (reader.skip(0) > maxValues) throw tooManyValues(maxValues);
  reader.pos = start;
}

/** Every value takes a byte, so most input needs no counting. */
export function mayHoldTooMany(input: Uint8Array, { maxValues }: ReadOptions): boolean {
  return maxValues !== undefined && input.length > maxValues;
}

/** Runs `read` on a borrowed reader, which it must bring to the end of the input. */
export function readWith<R extends ByteReader, T>(
  readers: Spare<R>,
  read: (reader: R, depth: number) => T,
  input: Uint8Array,
  options: ReadOptions,
): T {
  const reader = readers.take();
  memory.enter();
  try {
    reader.open(input, options);
    if (mayHoldTooMany(input, options)) checkCount(reader, options.maxValues as number);
    const value = read(reader, 0);
    reader.finish();
    return value;
  } finally {
    memory.leave();
    reader.close();
    readers.giveBack(reader);
  }
}
