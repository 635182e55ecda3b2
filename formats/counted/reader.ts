import { KeyCache } from "../bytes/key-cache.js";
import { ByteReader } from "../bytes/reader.js";
import type { StringTable } from "../bytes/string-table.js";
import { tooDeep, tooManyValues } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { memory } from "../memory/guard.js";
import type { Problem } from "../problem.js";
import type { Tree } from "../tree.js";

export const TWO_32 = 0x100000000;
/** So that a false length costs at most 32 MB before the input shows it false. */
const LONGEST_PRESIZED_LIST = 4_000_000;
const NINE = 0x39;
const INTEGER = /^-?\d+$/;

/** Reads a format whose values state their lengths. Each is checked against the bytes left, and each string for valid UTF-8. */
export abstract class CountedReader extends ByteReader {
  private readonly keys: KeyCache = new KeyCache();
  private claimedItems = 0;
  private valuesInKeys = 0;
  /** What `anyKey` has given. Only with both can it have made one key of two, such as 1 and "1". */
  protected hasGivenConvertedKey = false;
  protected hasGivenLookalike = false;

  protected abstract fail(reason: string, offset: number, extent?: Problem["extent"]): never;

  /** Reads a key that is neither a string nor a safe integer. */
  protected abstract rareKey(depth: number): string;

  override open(input: Uint8Array, options: ReadOptions): void {
    super.open(input, options);
    this.claimedItems = 0;
    this.valuesInKeys = 0;
    this.hasGivenConvertedKey = false;
    this.hasGivenLookalike = false;
  }

  /** A table finds its strings by their second byte, which a small integer lacks. */
  override takeKnown(table: StringTable): number {
    const { pos } = this;
    const key = table.wireKeys && this.int();
    if (key === undefined) return super.takeKnown(table);
    const text = String(key);
    if (table.wireKeys?.get(text) === key) return table.indexOf(text);
    this.pos = pos;
    return -1;
  }

  override anyKey(depth: number): string {
    const key = this.key();
    if (key !== undefined) {
      if (key.charCodeAt(0) <= NINE) this.hasGivenLookalike ||= INTEGER.test(key);
      return key;
    }
    this.hasGivenConvertedKey = true;
    return String(this.int() ?? this.rareKey(depth));
  }

  /**
   * How many of a list's items to allocate at once. Every item takes a byte, so honest lists never claim
   * more between them than the input has; nested ones could each claim all that is left.
   */
  override safeLength(count: number): number {
    if (count < 16) return count;
    this.claimedItems += count;
    if (this.claimedItems > this.end || count > LONGEST_PRESIZED_LIST) return 0;
    memory.count(count * 8);
    return count;
  }

  toValue(): void {
    // Nothing stands between a key and its value.
  }

  finish(): void {
    if (this.pos < this.end) this.fail("more bytes follow the value", this.pos, "long");
  }

  /** Reads a list of at most 15 doubles, each after that marker, if its header has that count. Made here, they are never boxed. */
  protected doubles(count: number, marker: number): number[] | undefined {
    const { bytes, view, pos } = this;
    const end = pos + 1 + count * 9;
    if (!(count > 0 && count < 16) || end > this.end) return undefined;
    for (let at = pos + 1; at < end; at += 9) if (bytes[at] !== marker) return undefined;
    this.pos = end;
    if (count === 2) return [view.getFloat64(pos + 2), view.getFloat64(pos + 11)];
    const list: number[] = new Array(count);
    for (let index = 0; index < count; index++) list[index] = view.getFloat64(pos + 2 + index * 9);
    return list;
  }

  protected list(depth: number): Tree[] {
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    const floats = this.floats();
    if (floats) return floats;
    let left = this.openList();
    if (left === 0) return [];
    const list: Tree[] = new Array(this.safeLength(left));
    for (let index = 0; left > 0; left = this.nextItem(left), index++) {
      const item = this.tree(depth + 1);
      memory.beforeItem(list, index, item);
      list[index] = item;
    }
    return list;
  }

  /** Reads a key of 1 to 31 bytes that follow its marker. Keys repeat, so they come from a cache. It stays at one that is no UTF-8. */
  protected shortKey(length: number): string | undefined {
    const start = this.payload(length);
    const key = this.keys.read(this.bytes, this.view, start, length);
    if (key === undefined) this.pos = start - 1;
    return key;
  }

  /** Steps over a key. It is no value itself, but what it holds counts towards the limit. */
  protected skipKey(depth: number): void {
    const inKey = this.skip(depth + 1) - 1;
    this.valuesInKeys += inKey;
    const { maxValues = this.valuesInKeys } = this.options;
    if (this.valuesInKeys > maxValues) throw tooManyValues(maxValues);
  }

  protected copy(length: number): Uint8Array {
    const start = this.take(length);
    return new Uint8Array(this.bytes.subarray(start, start + length));
  }

  /** Every item takes a byte. */
  protected checkedCount(count: number): number {
    return count > this.end - this.pos ? this.cutShort(count) : count;
  }

  protected cutShort(needed: number): never {
    if (this.end === 0) this.fail("the input is empty", 0);
    this.fail(
      `the input is cut short: ${needed} more bytes are needed, ${this.end - this.pos} are left`,
      this.pos,
      "short",
    );
  }

  /** Steps over `length` bytes and returns where they start. */
  protected take(length: number): number {
    const start = this.pos;
    if (length > this.end - start) this.cutShort(length);
    this.pos = start + length;
    return start;
  }

  /** Steps over a marker and `length` bytes, and returns where those start. */
  protected payload(length: number): number {
    return this.take(length + 1) + 1;
  }

  /** Reads a size of one, two or four bytes (`width` 0, 1 or 2) after a marker. */
  protected size(width: number): number {
    const at = this.payload(1 << width);
    return width === 0 ? this.view.getUint8(at) : width === 1 ? this.view.getUint16(at) : this.view.getUint32(at);
  }
}
