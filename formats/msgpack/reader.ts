import { asBuffer } from "../bytes/buffer.js";
import { KeyCache } from "../bytes/key-cache.js";
import { Spare } from "../bytes/spare.js";
import { readUtf8 } from "../bytes/utf8.js";
import { tooDeep } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { memory } from "../memory/guard.js";
import { isBytes, setKey, type Tree, type TreeMap } from "../tree.js";
import { MsgpackScalars } from "./scalars.js";

/** So that a false length costs at most 32 MB before the input shows it false. */
const LONGEST_PRESIZED_LIST = 4_000_000;

/** Reads the lists and maps of MessagePack, and with that whole values. */
class MsgpackReader extends MsgpackScalars {
  private readonly keys: KeyCache = new KeyCache();
  private claimedItems = 0;
  private hasGivenConvertedKey = false;

  /** Made here, the numbers are never boxed. */
  override floats(): number[] | undefined {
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
  override safeLength(count: number): number {
    if (count < 16) return count;
    this.claimedItems += count;
    if (this.claimedItems > this.end || count > LONGEST_PRESIZED_LIST) return 0;
    memory.count(count * 8);
    return count;
  }

  override open(input: Uint8Array, options: ReadOptions): void {
    super.open(input, options);
    this.claimedItems = 0;
    this.hasGivenConvertedKey = false;
    this.recordAt = -1;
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
    const key = this.key();
    if (key !== undefined) return key;
    this.hasGivenConvertedKey = true;
    return this.convertedKey(depth);
  }

  override checkKeys(): void {
    if (!this.hasGivenConvertedKey) return;
    this.pos = 0;
    this.checkKeysOfNext(0);
  }

  private checkKeysOfNext(depth: number): void {
    const kind = this.kind();
    const check = (depth: number): null => {
      this.checkKeysOfNext(depth);
      return null;
    };
    if (kind === "object") this.map(depth, check);
    else if (kind === "array") for (let left = this.openList(); left > 0; left--) check(depth + 1);
    else this.tree(depth);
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

  private list(depth: number): Tree[] {
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    const floats = this.floats();
    if (floats) return floats;
    const count = this.openList();
    if (count === 0) return [];
    const list: Tree[] = new Array(this.safeLength(count));
    for (let index = 0; index < count; index++) {
      const item = this.tree(depth + 1);
      memory.beforeItem(list, index, item);
      list[index] = item;
    }
    return list;
  }

  private map(depth: number, readValue?: (depth: number) => Tree): TreeMap {
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    const map: TreeMap = {};
    let hasConvertedKey = false;
    let size = 0;
    const count = this.openMap();
    const isLarge = count >= 16;
    memory.count();
    for (let left = count; left > 0; left--) {
      const at = this.pos;
      let key = this.key();
      if (key === undefined) {
        key = this.convertedKey(depth);
        hasConvertedKey = true;
      }
      if (hasConvertedKey && Object.hasOwn(map, key)) this.fail("two keys of a map are the same as strings", at);
      if (isLarge) size = memory.beforeEntry(map, size, key);
      const item = readValue ? readValue(depth + 1) : this.tree(depth + 1);
      if (key === "__proto__") setKey(map, key, item);
      else map[key] = item;
    }
    return map;
  }

  private convertedKey(depth: number): string {
    const at = this.pos;
    const kind = this.kind();
    const key = kind === "array" || kind === "object" ? [] : this.tree(depth + 1);
    if (isBytes(key) && this.options.binaryKeys)
      return readUtf8(asBuffer(key), 0, key.length) ?? this.fail("invalid UTF-8 in a key", at);
    if (typeof key === "object" && key !== null) this.fail("a map key must be a string, number, boolean or nil", at);
    return String(key);
  }
}

export const msgpackReaders: Spare<MsgpackReader> = new Spare(() => new MsgpackReader());
