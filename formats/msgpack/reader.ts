import { asBuffer } from "../bytes/buffer.js";
import { Spare } from "../bytes/spare.js";
import { readUtf8 } from "../bytes/utf8.js";
import { tooDeep } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { noteKey } from "../key-order.js";
import { memory } from "../memory/guard.js";
import { isBytes, setKey, type Tree, type TreeMap } from "../tree.js";
import { MsgpackScalars } from "./scalars.js";

/** Reads the lists and maps of MessagePack, and with that whole values. */
class MsgpackReader extends MsgpackScalars {
  override floats(): number[] | undefined {
    return this.doubles((this.bytes[this.pos] as number) - 0x90, 0xcb);
  }

  openList(): number {
    return this.openContainer(0x90, 0xdc);
  }

  openMap(): number {
    return this.openContainer(0x80, 0xde);
  }

  override open(input: Uint8Array, options: ReadOptions): void {
    super.open(input, options);
    this.recordAt = -1;
  }

  nextItem(left: number): number {
    return left - 1;
  }

  nextEntry(left: number): number {
    return left - 1;
  }

  key(): string | undefined {
    const length = (this.bytes[this.pos] as number) - 0xa0;
    return length > 0 && length < 32 ? this.shortKey(length) : this.string();
  }

  protected rareKey(depth: number): string {
    this.hasGivenLookalike = true;
    return this.convertedKey(depth);
  }

  override checkKeys(start: number): void {
    if (!this.hasGivenConvertedKey || !this.hasGivenLookalike) return;
    this.pos = start;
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

  private openContainer(fixMarker: number, marker16: number): number {
    const marker = this.bytes[this.pos] as number;
    if ((marker & 0xf0) === fixMarker) {
      this.pos++;
      return marker & 0x0f;
    }
    if ((marker & 0xfe) !== marker16) return -1;
    return this.checkedCount(this.size(marker - marker16 + 1));
  }

  private map(depth: number, readValue?: (depth: number) => Tree): TreeMap {
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    const map: TreeMap = {};
    let converted: Set<string> | undefined;
    let size = 0;
    const count = this.openMap();
    const isLarge = count >= 16;
    const { keyOrder } = this.options;
    memory.count();
    for (let left = count; left > 0; left--) {
      const at = this.pos;
      let key = this.key();
      const isText = key !== undefined;
      if (key === undefined) {
        key = this.convertedKey(depth);
        converted ??= new Set();
      }
      if (converted && Object.hasOwn(map, key) && converted.has(key) === isText)
        this.fail("two keys of a map are the same as strings", at);
      if (!isText) converted?.add(key);
      if (isLarge) size = memory.beforeEntry(map, size, key);
      const item = readValue ? readValue(depth + 1) : this.tree(depth + 1);
      if (keyOrder) noteKey(map, key);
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
