import { tooDeep, tooManyValues } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { memory } from "../memory/guard.js";
import type { Kind, Reader } from "../reader.js";
import { GIVE_UP } from "../signals.js";
import type { Tree } from "../tree.js";
import { countValues, USUAL_DEPTH } from "../tree.js";
import { deepTree } from "./deep-tree.js";
import { ByteInput } from "./input.js";
import type { Spare } from "./spare.js";
import type { StringTable } from "./string-table.js";

/** Nested unions whose tags come last are read again at every level. Past this many times the input, a tree is cheaper. */
const MOST_REREADS = 4;

/** Reads the values of a format's bytes. */
export abstract class ByteReader extends ByteInput implements Reader {
  readonly isTree = false;
  isOwned = true;
  /** How many bytes have been read and then given back. */
  private reread = 0;

  abstract string(): string | undefined;
  abstract int(): number | undefined;
  abstract number(): number | undefined;
  abstract boolean(): boolean | undefined;
  abstract takeNull(): boolean;
  abstract kind(): Kind | undefined;
  abstract tree(depth: number): Tree;
  abstract openList(): number;
  abstract nextItem(left: number): number;
  abstract openMap(): number;
  abstract toValue(): void;
  abstract nextEntry(left: number): number;

  /** Reads a key that is a string. */
  abstract key(): string | undefined;

  /** Refuses whatever follows the value. */
  abstract finish(): void;

  override open(input: Uint8Array, options: ReadOptions): void {
    super.open(input, options);
    this.reread = 0;
    this.isOwned = !options.spellings;
  }

  // A format that has these overrides them.

  floats(): number[] | undefined {
    return undefined;
  }

  takeUndefined(): boolean {
    return false;
  }

  safeLength(_left: number): number {
    return 0;
  }

  anyKey(_depth: number): string {
    return this.key() as string;
  }

  /** Makes the checks of keys that `anyKey` could not, once the value at `start` has been read. */
  checkKeys(_start: number): void {
    // Keys that are strings need none.
  }

  isHole(): boolean {
    return false;
  }

  readScalar(depth: number): Tree {
    const kind = this.kind();
    if (kind !== "array" && kind !== "object") return this.tree(depth);
    this.skip(depth);
    return kind === "array" ? [] : {};
  }

  openFields(): number {
    return this.openMap();
  }

  knownKey(keys: StringTable, likely: number): number {
    return likely < keys.strings.length && this.takeString(keys.words, likely) ? likely : this.takeKnown(keys);
  }

  /** Takes one of the strings if it is next, in the very form that we write, and returns its index; or else -1. */
  takeKnown(table: StringTable): number {
    const candidates = table.candidates(this.bytes[this.pos + 1] ?? 0);
    for (let at = 0; at < candidates.length; at++) {
      const index = candidates[at] as number;
      if (this.takeString(table.words, index)) return index;
    }
    return -1;
  }

  takeOneOf(table: StringTable): string | undefined {
    const index = this.takeKnown(table);
    return index < 0 ? undefined : table.strings[index];
  }

  /** Reads a key, and returns its index in the table or -1. */
  keyIndex(keys: StringTable, depth: number): number {
    const index = this.takeKnown(keys);
    return index < 0 ? keys.indexOf(this.anyKey(depth)) : index;
  }

  peek(where: StringTable | number, depth: number, likely?: StringTable): unknown {
    const start = this.pos;
    const isFound = typeof where === "number" ? this.seekItem(where, depth) : this.seekKey(where, depth) >= 0;
    const value = isFound ? ((likely && this.takeOneOf(likely)) ?? this.readScalar(depth + 1)) : undefined;
    this.rewind(start);
    return value;
  }

  /** The index in the table of the first such key that the next map has, or -1, without moving. */
  peekKey(keys: StringTable, depth: number): number {
    const start = this.pos;
    const index = this.seekKey(keys, depth);
    this.rewind(start);
    return index;
  }

  mark(): number {
    return this.pos;
  }

  rewind(mark: unknown): void {
    this.reread += this.pos - (mark as number);
    if (this.reread > this.end * MOST_REREADS) this.giveUp();
    this.pos = mark as number;
  }

  giveUp(): void {
    throw GIVE_UP;
  }

  private seekKey(keys: StringTable, depth: number): number {
    for (let left = this.openMap(); left > 0; left = this.nextEntry(left)) {
      const index = this.keyIndex(keys, depth);
      this.toValue();
      if (index >= 0) return index;
      this.skip(depth + 1);
    }
    return -1;
  }

  private seekItem(index: number, depth: number): boolean {
    let left = this.openList();
    for (let passed = 0; passed < index && left > 0; passed++) {
      this.skip(depth + 1);
      left = this.nextItem(left);
    }
    return left > 0;
  }

  /** Steps over a string of a table, if that is next. */
  private takeString(words: readonly number[], index: number): boolean {
    const { view } = this;
    let word = words[index] as number;
    let at = this.pos;
    const end = at + (words[word] as number);
    if (end === at || end > this.end || end + 3 > this.bytes.length) return false;
    for (; at + 4 < end; at += 4) if (view.getInt32(at, true) !== words[++word]) return false;
    if ((view.getInt32(at, true) ^ (words[word + 1] as number)) << ((at - end) * 8) !== 0) return false;
    this.pos = end;
    return true;
  }

  /**
   * Steps over the next value with every check but keeps nothing, and returns how many values that was.
   * `passed` is told of each list and map, once the reader stands after it.
   */
  skip(depth: number, passed?: () => void): number {
    const kind = this.kind();
    if (kind !== "array" && kind !== "object") {
      this.tree(depth);
      return 1;
    }
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    if (depth >= USUAL_DEPTH && !passed) return countValues(deepTree(this, depth), Number.POSITIVE_INFINITY);
    const isList = kind === "array";
    let values = 1;
    for (let left = isList ? this.openList() : this.openMap(); left > 0; ) {
      if (!isList) {
        this.anyKey(depth);
        this.toValue();
      }
      values += this.skip(depth + 1, passed);
      left = isList ? this.nextItem(left) : this.nextEntry(left);
    }
    passed?.();
    return values;
  }

  // These step over constant bytes if they are next. Generated code gives them the words that it gives `wordWriters`.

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
