import { decodeTimestampToTimeSpec, EXT_TIMESTAMP, ExtData } from "@msgpack/msgpack";
import { KeyCache } from "../bytes/key-cache.js";
import { ByteReader } from "../bytes/reader.js";
import { Spare } from "../bytes/spare.js";
import { FormatFault, tooDeep, tooLarge } from "../fault.js";
import type { ReadOptions } from "../format.js";
import type { Problem } from "../problem.js";
import { setKey, type Tree, type TreeMap } from "../tree.js";

const TWO_32 = 0x100000000;
/** So that a false length costs at most 32 MB before the input shows it false. */
const LONGEST_PRESIZED_LIST = 4_000_000;

/** Reads MessagePack, checking each length against the bytes left and each string for valid UTF-8. */
class MsgpackReader extends ByteReader {
  private readonly keys: KeyCache = new KeyCache();
  private claimedItems = 0;

  takeNull(): boolean {
    if (this.bytes[this.pos] !== 0xc0) return false;
    this.pos++;
    return true;
  }

  boolean(): boolean | undefined {
    const marker = this.bytes[this.pos];
    if (marker !== 0xc2 && marker !== 0xc3) return undefined;
    this.pos++;
    return marker === 0xc3;
  }

  int(): number | undefined {
    const marker = this.bytes[this.pos] as number;
    if (marker < 0x80) {
      this.pos++;
      return marker;
    }
    if (marker === 0xce) return this.view.getUint32(this.payload(4));
    if (marker === 0xcd) return this.view.getUint16(this.payload(2));
    return this.rareInt(marker);
  }

  number(): number | undefined {
    return this.bytes[this.pos] === 0xcb ? this.view.getFloat64(this.payload(8)) : this.int();
  }

  string(): string | undefined {
    const marker = this.bytes[this.pos] as number;
    let length = marker - 0xa0;
    if (length >= 0 && length < 32) this.pos++;
    else if (marker >= 0xd9 && marker <= 0xdb) length = this.size(marker - 0xd9);
    else return undefined;
    const start = this.take(length);
    return this.utf8(start, start + length) ?? this.fail("invalid UTF-8 in a string", start);
  }

  date(): Date | undefined {
    const { bytes, view, pos } = this;
    const marker = bytes[pos];
    if ((marker !== 0xd6 && marker !== 0xd7) || bytes[pos + 1] !== 0xff) return undefined;
    if (marker === 0xd6) return new Date(view.getUint32(this.payload(5) + 1) * 1000);
    const high = view.getUint32(this.payload(9) + 1);
    return this.timestamp((high & 3) * TWO_32 + view.getUint32(pos + 6), high >>> 2);
  }

  /** Reads a short list of nothing but floats, such as a point, if that is next. Made here, its numbers are never boxed. */
  floats(): number[] | undefined {
    const { bytes, view, pos } = this;
    const count = (bytes[pos] as number) - 0x90;
    const end = pos + 1 + count * 9;
    if (!(count > 0 && count < 16) || end > this.end) return undefined;
    for (let at = pos + 1; at < end; at += 9) if (bytes[at] !== 0xcb) return undefined;
    this.pos = end;
    if (count === 2) return [view.getFloat64(pos + 2), view.getFloat64(pos + 11)];
    const list: number[] = new Array(count);
    for (let index = 0; index < count; index++) list[index] = view.getFloat64(pos + 2 + index * 9);
    return list;
  }

  openList(): number {
    return this.openContainer(0x90, 0xdc);
  }

  openMap(): number {
    return this.openContainer(0x80, 0xde);
  }

  /**
   * How many of a list's items to allocate at once. Every item takes a byte, so honest lists never claim
   * more between them than the input has; nested ones could each claim all that is left.
   */
  safeLength(count: number): number {
    if (count < 16) return count;
    this.claimedItems += count;
    if (this.claimedItems > this.end || count > LONGEST_PRESIZED_LIST) return 0;
    this.memory.beforeBytes(count * 8);
    return count;
  }

  override open(input: Uint8Array, options: ReadOptions): void {
    super.open(input, options);
    this.claimedItems = 0;
  }

  nextItem(left: number): number {
    return left - 1;
  }

  nextEntry(left: number): number {
    return left - 1;
  }

  toValue(): void {
    // Nothing stands between a key and its value.
  }

  /** Keys repeat, so short ones come from a cache. */
  key(): string | undefined {
    const length = (this.bytes[this.pos] as number) - 0xa0;
    if (!(length > 0 && length < 32)) return this.string();
    const start = this.payload(length);
    return this.keys.read(this.bytes, this.view, start, length) ?? this.fail("invalid UTF-8 in a key", start);
  }

  override anyKey(depth: number): string {
    return this.key() ?? this.convertedKey(depth);
  }

  kind(): "string" | "number" | "boolean" | "null" | "array" | "object" | undefined {
    const marker = this.bytes[this.pos] as number;
    if (marker < 0x80 || marker >= 0xe0 || (marker >= 0xca && marker <= 0xd3)) return "number";
    if (marker < 0x90 || marker >= 0xde) return "object";
    if (marker < 0xa0 || marker >= 0xdc) return "array";
    if (marker < 0xc0 || marker >= 0xd9) return "string";
    if (marker === 0xc0) return "null";
    return marker === 0xc2 || marker === 0xc3 ? "boolean" : undefined;
  }

  tree(depth: number): Tree {
    const marker = this.bytes[this.pos] as number;
    if (marker < 0x80) {
      this.pos++;
      return marker;
    }
    if (marker < 0xa0) return marker < 0x90 ? this.map(depth) : this.list(depth);
    if (marker < 0xc0) return this.string() as string;
    if (marker === 0xcb) return this.view.getFloat64(this.payload(8));
    if (marker === 0xce) return this.view.getUint32(this.payload(4));
    if (marker !== 0xc0) return this.rareTree(depth);
    this.pos++;
    return null;
  }

  private rareTree(depth: number): Tree {
    switch (this.kind()) {
      case "number":
        return this.number() ?? this.rareNumber();
      case "string":
        return this.string() as string;
      case "object":
        return this.map(depth);
      case "array":
        return this.list(depth);
      case "boolean":
        return this.boolean() as boolean;
      default:
        return this.date() ?? this.binaryOrExtension();
    }
  }

  finish(): void {
    if (this.pos < this.end) this.fail("more bytes follow the value", this.pos, "long");
  }

  private fail(reason: string, offset: number, extent?: Problem["extent"]): never {
    throw new FormatFault("syntax", { format: "MessagePack", offset, reason, extent });
  }

  private cutShort(needed: number): never {
    const { maxBytes } = this.options;
    if (needed > maxBytes) throw tooLarge(`the length declared before byte ${this.pos}`, maxBytes);
    if (this.end === 0) this.fail("the input is empty", 0);
    this.fail(
      `the input is cut short: ${needed} more bytes are needed, ${this.end - this.pos} are left`,
      this.pos,
      "short",
    );
  }

  /** Steps over `length` bytes and returns where they start. */
  private take(length: number): number {
    const start = this.pos;
    if (length > this.end - start) this.cutShort(length);
    this.pos = start + length;
    return start;
  }

  /** Steps over a marker and `length` bytes, and returns where those start. */
  private payload(length: number): number {
    return this.take(length + 1) + 1;
  }

  /** Reads a size of one, two or four bytes (`width` 0, 1 or 2) after a marker. */
  private size(width: number): number {
    const at = this.payload(1 << width);
    return width === 0 ? this.view.getUint8(at) : width === 1 ? this.view.getUint16(at) : this.view.getUint32(at);
  }

  private openContainer(fixMarker: number, marker16: number): number {
    const marker = this.bytes[this.pos] as number;
    if ((marker & 0xf0) === fixMarker) {
      this.pos++;
      return marker & 0x0f;
    }
    if ((marker & 0xfe) !== marker16) return -1;
    const count = this.size(marker - marker16 + 1);
    if (count > this.end - this.pos) this.cutShort(count);
    return count;
  }

  private rareInt(marker: number): number | undefined {
    const view = this.view;
    if (marker >= 0xe0) return view.getInt8(this.take(1));
    if (marker === 0xcc) return view.getUint8(this.payload(1));
    if (marker === 0xd0) return view.getInt8(this.payload(1));
    if (marker === 0xd1) return view.getInt16(this.payload(2));
    if (marker === 0xd2) return view.getInt32(this.payload(4));
    if (marker !== 0xcf && marker !== 0xd3) return undefined;
    const at = this.payload(8);
    const value = (marker === 0xcf ? view.getUint32(at) : view.getInt32(at)) * TWO_32 + view.getUint32(at + 4);
    if (Number.isSafeInteger(value)) return value;
    this.pos = at - 1;
    return undefined;
  }

  private rareNumber(): number | bigint {
    const marker = this.bytes[this.pos];
    if (marker === 0xca) return this.view.getFloat32(this.payload(4));
    return marker === 0xcf ? this.view.getBigUint64(this.payload(8)) : this.view.getBigInt64(this.payload(8));
  }

  private list(depth: number): Tree[] {
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    const floats = this.floats();
    if (floats) return floats;
    const count = this.openList();
    if (count === 0) return [];
    const list: Tree[] = new Array(this.safeLength(count));
    for (let index = 0; index < count; index++) {
      const item = this.tree(depth + 1);
      this.memory.beforeItem(list, index, item);
      list[index] = item;
    }
    return list;
  }

  private map(depth: number): TreeMap {
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    const map: TreeMap = {};
    let hasConvertedKey = false;
    let size = 0;
    const count = this.openMap();
    const isLarge = count >= 16;
    this.memory.count();
    for (let left = count; left > 0; left--) {
      const at = this.pos;
      let key = this.key();
      if (key === undefined) {
        key = this.convertedKey(depth);
        hasConvertedKey = true;
      }
      if (hasConvertedKey && Object.hasOwn(map, key)) this.fail("two keys of a map are the same as strings", at);
      if (isLarge) size = this.memory.beforeEntry(map, size, key);
      const item = this.tree(depth + 1);
      if (key === "__proto__") setKey(map, key, item);
      else map[key] = item;
    }
    return map;
  }

  private convertedKey(depth: number): string {
    const at = this.pos;
    const kind = this.kind();
    const key = kind === "array" || kind === "object" ? [] : this.tree(depth + 1);
    if (typeof key === "object" && key !== null) this.fail("a map key must be a string, number, boolean or nil", at);
    return String(key);
  }

  private binaryOrExtension(): Tree {
    const at = this.pos;
    if (at >= this.end) this.cutShort(1);
    const marker = this.bytes[at] as number;
    if (marker === 0xc1) this.fail("0xc1 starts no value", at);
    if (marker <= 0xc6) return this.copy(this.size(marker - 0xc4));
    let length = 1 << (marker - 0xd4);
    if (marker <= 0xc9) length = this.size(marker - 0xc7);
    else this.pos++;
    const type = this.view.getInt8(this.take(1));
    const data = this.copy(length);
    if (type !== EXT_TIMESTAMP) return new ExtData(type, data) as unknown as Tree;
    if (length !== 4 && length !== 8 && length !== 12) this.fail("a timestamp has 4, 8 or 12 bytes", at);
    const { sec, nsec } = decodeTimestampToTimeSpec(data);
    return this.timestamp(sec, nsec);
  }

  private copy(length: number): Uint8Array {
    const start = this.take(length);
    return new Uint8Array(this.bytes.subarray(start, start + length));
  }

  private timestamp(seconds: number, nanoseconds: number): Date {
    const time = seconds * 1000 + Math.floor(nanoseconds / 1e6);
    if (nanoseconds > 999_999_999 || Math.abs(time) > 8.64e15) this.fail("a timestamp is out of range", this.pos);
    return new Date(time);
  }
}

export const msgpackReaders: Spare<MsgpackReader> = new Spare(() => new MsgpackReader());
