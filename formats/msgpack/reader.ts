import { asBuffer } from "../bytes/buffer.js";
import { Spare } from "../bytes/spare.js";
import { readUtf8 } from "../bytes/utf8.js";
import { tooDeep } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { keysInOrder, noteBinaryKey, noteKey } from "../key-order.js";
import { append, put } from "../memory/containers.js";
import { memory } from "../memory/guard.js";
import { isBytes, setKey, type Tree, type TreeMap } from "../tree.js";
import { RawText } from "./raw-text.js";
import { MsgpackScalars } from "./scalars.js";

const NO_PLAIN_KEY = "a map key must be a string, number, boolean or nil";
const SAME_AS_STRINGS = "two keys of a map are the same as strings";

/**
 * Reads the lists and maps of MessagePack, and with that whole values. Where they need a map whose keys cannot be strings,
 * or a string that is no UTF-8, the engines must start over with a tree.
 */
class MsgpackReader extends MsgpackScalars {
  /** Whether what is read is dropped, so that any key and any string will do. */
  private isPassing = false;

  constructor(private readonly makesTrees: boolean) {
    super();
  }

  override giveUp(): void {
    if (!this.makesTrees && !this.isPassing) super.giveUp();
  }

  override skip(depth: number, passed?: () => void): number {
    const { isPassing } = this;
    this.isPassing = true;
    const values = super.skip(depth, passed);
    this.isPassing = isPassing;
    return values;
  }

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
    this.isPassing = false;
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
    const [at, kind] = [this.pos, this.kind()];
    const isContainer = kind === "array" || kind === "object";
    const name = isContainer || kind === "string" ? undefined : this.nameOf(this.tree(depth + 1));
    if (name !== undefined) this.hasGivenLookalike = true;
    else if (!this.isPassing)
      this.fail(kind === "string" ? "invalid UTF-8 in a key" : `${NO_PLAIN_KEY}, unless t.map reads it`, at);
    else if (this.pos === at) this.skipKey(depth);
    return name ?? "";
  }

  override checkKeys(start: number): void {
    if (!this.hasGivenConvertedKey || !this.hasGivenLookalike) return;
    this.pos = start;
    this.isPassing = true;
    this.checkKeysOfNext(0);
    this.isPassing = false;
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
    if (marker < 0xc0) return this.string() ?? this.rawText();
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
        return this.string() ?? this.rawText();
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

  /** Reads a string that is no UTF-8. */
  private rawText(what = "string"): Tree {
    const start = this.takeStr();
    if (this.isPassing) return [];
    if (this.options.binaryKeys) return new Uint8Array(this.bytes.subarray(start, this.pos));
    const reason = `invalid UTF-8 in a ${what}`;
    if (!this.options.rawText || this.recordAt >= 0) this.fail(reason, start);
    this.giveUp();
    memory.count();
    return new RawText(reason, start) as unknown as Tree;
  }

  private map(depth: number, readValue?: (depth: number) => Tree): Tree {
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    const map: TreeMap = {};
    /** The keys that were no strings, by the strings that they became. */
    let converted: Map<string, Tree> | undefined;
    let size = 0;
    const count = this.openMap();
    const isLarge = count >= 16;
    const { keyOrder } = this.options;
    memory.count();
    for (let left = count; left > 0; left--) {
      const at = this.pos;
      let key = this.key();
      if (key === undefined) {
        const given = this.keyTree(depth);
        key = this.nameOf(given);
        converted ??= new Map();
        if (key === undefined && this.options.plainKeys) this.fail(NO_PLAIN_KEY, at);
        if (key === undefined) return this.pairs(map, converted, given, left, depth, readValue);
        if (Object.hasOwn(map, key) && !converted.has(key)) this.fail(SAME_AS_STRINGS, at);
        put(converted, key, given);
        if (keyOrder && isBytes(given)) noteBinaryKey(map, key, given);
      } else if (converted?.has(key)) this.fail(SAME_AS_STRINGS, at);
      if (isLarge) size = memory.beforeEntry(map, size, key);
      const item = readValue ? readValue(depth + 1) : this.tree(depth + 1);
      if (keyOrder) noteKey(map, key);
      if (key === "__proto__") setKey(map, key, item);
      else map[key] = item;
    }
    return map;
  }

  /** Reads the rest of a map, after a key that cannot be a string. It becomes a list of pairs, as we write a Map. */
  private pairs(
    start: TreeMap,
    converted: ReadonlyMap<string, Tree>,
    first: Tree,
    count: number,
    depth: number,
    readValue = (inner: number): Tree => this.tree(inner),
  ): Tree {
    this.giveUp();
    const pairs: Tree[] = [];
    for (const key of keysInOrder(start))
      append(pairs, [converted.has(key) ? converted.get(key) : key, start[key]] as Tree);
    let raw: Tree | undefined;
    for (let left = count; left > 0; left--) {
      const key = left === count ? first : (this.key() ?? this.keyTree(depth));
      if ((key as unknown) instanceof RawText) raw ??= key;
      append(pairs, [key, readValue(depth + 1)]);
    }
    return raw ?? pairs;
  }

  /** Reads a key that `key` does not. */
  private keyTree(depth: number): Tree {
    return this.kind() === "string" ? this.rawText("key") : this.tree(depth + 1);
  }

  private nameOf(key: Tree): string | undefined {
    if (isBytes(key) && this.options.binaryKeys) return readUtf8(asBuffer(key), 0, key.length);
    return typeof key === "object" && key !== null ? undefined : String(key);
  }
}

export const msgpackReaders: Spare<MsgpackReader> = new Spare(() => new MsgpackReader(false));
export const msgpackTreeReaders: Spare<MsgpackReader> = new Spare(() => new MsgpackReader(true));
