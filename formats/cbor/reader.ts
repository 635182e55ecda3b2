import { asBuffer } from "../bytes/buffer.js";
import { Spare } from "../bytes/spare.js";
import { readUtf8 } from "../bytes/utf8.js";
import { tooDeep } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { keysInOrder, noteBinaryKey } from "../key-order.js";
import { append } from "../memory/containers.js";
import type { Kind } from "../reader.js";
import { isBytes, Spelled, type Tree, type TreeMap } from "../tree.js";
import { BREAK } from "./scalars.js";
import { CborTagged } from "./tagged.js";
import { isWrapper } from "./tags.js";

/** What is left of a list or map that has no stated length. Only the last count that is refused is as large. */
const UNTIL_BREAK = 2 ** 30 - 1;
const KINDS = ["number", "number", undefined, "string", "array", "object"] as const;

/**
 * Reads the lists and maps of CBOR, and with that whole values. The engines read the usual forms from it. At a rare tag, a
 * key that is no string or integer, or an undefined that is not an absent field, they must start over with a tree.
 */
export class CborReader extends CborTagged {
  constructor(private readonly makesTrees: boolean) {
    super();
  }

  override open(input: Uint8Array, options: ReadOptions): void {
    super.open(input, options);
    this.isOwned = true;
    this.isForFunction = false;
  }

  override giveUp(): void {
    if (!this.makesTrees) super.giveUp();
  }

  override floats(): number[] | undefined {
    return this.doubles((this.bytes[this.pos] as number) - 0x80, 0xfb);
  }

  kind(): Kind | undefined {
    const marker = this.bytes[this.pos] as number;
    if (marker < 0xc0) return KINDS[marker >> 5];
    if (marker >= 0xf9 && marker <= 0xfb) return "number";
    if (marker === 0xf4 || marker === 0xf5) return "boolean";
    if (marker === 0xf6) return "null";
    return this.passWrapper() ? this.kind() : undefined;
  }

  /** Steps over a tag that says nothing, if a list or map follows. */
  private passWrapper(): boolean {
    const { bytes, pos } = this;
    if (bytes[pos] !== 0xd9 || pos + 3 >= this.end || (bytes[pos + 3] as number) >> 6 !== 2) return false;
    if (!isWrapper(this.view.getUint16(pos + 1))) return false;
    this.pos += 3;
    return true;
  }

  openList(): number {
    return this.openContainer(0x80);
  }

  openMap(): number {
    return this.openContainer(0xa0);
  }

  private openContainer(major: number): number {
    const count = (this.bytes[this.pos] as number) - major;
    if (!(count >= 0 && count < 24)) return this.openRare(major, count);
    this.pos++;
    return count;
  }

  private openRare(major: number, info: number): number {
    if (!(info >= 24 && info < 32)) return this.passWrapper() ? this.openContainer(major) : -1;
    if (info < 31) {
      const count = this.checkedCount(this.argument());
      return count < UNTIL_BREAK ? count : this.fail("a list or map has more items than the engine can hold", this.pos);
    }
    this.pos++;
    return this.nextItem(UNTIL_BREAK);
  }

  override safeLength(left: number): number {
    return left === UNTIL_BREAK ? 0 : super.safeLength(left);
  }

  nextItem(left: number): number {
    return left !== UNTIL_BREAK ? left - 1 : this.takeMarker(BREAK) ? 0 : left;
  }

  nextEntry(left: number): number {
    return this.nextItem(left);
  }

  key(): string | undefined {
    const length = (this.bytes[this.pos] as number) - 0x60;
    if (!(length > 0 && length < 24)) return this.string();
    return this.shortKey(length) ?? this.fail("invalid UTF-8 in a key", this.pos + 1);
  }

  /** A reader of trees gets here only while it counts values, for which any text will do. */
  protected rareKey(depth: number): string {
    this.giveUp();
    this.skipKey(depth);
    return "";
  }

  override checkKeys(): void {
    if (this.hasGivenConvertedKey && this.hasGivenLookalike) this.giveUp();
  }

  /** A reader of trees only counts here, so it leaves tags and simple values for later. */
  override skip(depth: number, passed?: () => void): number {
    if (!this.makesTrees) return super.skip(depth, passed);
    for (let start = this.pos, tag = this.tag(); tag !== undefined; start = this.pos, tag = this.tag())
      if (this.known(tag, start) !== undefined) return 1;
    if (!this.isAtSimple()) return super.skip(depth, passed);
    this.simpleNumber();
    return 1;
  }

  /** Whether a simple value is next that is not false, true or null. */
  isAtSimple(): boolean {
    const marker = this.nextMarker();
    return marker >= 0xe0 && marker <= 0xf8 && this.kind() === undefined;
  }

  tree(depth: number): Tree {
    const marker = this.bytes[this.pos] as number;
    if (marker < 0x40) return this.integer();
    if (marker >= 0x60 && marker < 0x80) return this.string() as string;
    if (marker >= 0x80 && marker < 0xc0) return marker < 0xa0 ? this.list(depth) : this.map(depth);
    if (marker === 0xfb) return this.view.getFloat64(this.payload(8));
    return this.takeNull() ? null : (this.boolean() ?? this.number() ?? this.rareTree(depth));
  }

  private rareTree(depth: number): Tree {
    const marker = this.nextMarker();
    if (marker < 0x60) return this.binary();
    if (this.passWrapper()) return this.tree(depth);
    if (marker < 0xe0) return this.date() ?? this.tagged(depth);
    if (marker > 0xf8) this.fail(`0x${marker.toString(16)} starts no value`, this.pos);
    this.giveUp();
    return this.takeUndefined() ? (undefined as unknown as Tree) : this.simple();
  }

  private map(depth: number): Tree {
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    const map: TreeMap = {};
    let size = 0;
    for (let left = this.openMap(); left > 0; left = this.nextEntry(left)) {
      const key = this.key();
      if (key === undefined) return this.withOtherKeys(map, left, depth);
      size = this.addEntry(map, size, key, this.tree(depth + 1));
    }
    return map;
  }

  /** Reads the rest of a map. If its keys cannot all be told apart as strings, it becomes a list of pairs, as we write a Map. */
  private withOtherKeys(start: TreeMap, count: number, depth: number): Tree {
    const pairs: [Tree, Tree][] = keysInOrder(start).map((key) => [key, start[key] as Tree]);
    let map: TreeMap | undefined = start;
    let size = pairs.length;
    const converted = new Set<string>();
    for (let left = count; left > 0; left = this.nextEntry(left)) {
      const pair: [Tree, Tree] = [this.key() ?? this.tree(depth + 1), this.tree(depth + 1)];
      append(pairs, pair);
      const name = this.nameOf(pair[0]);
      const isText = typeof pair[0] === "string";
      if (!map || name === undefined || (Object.hasOwn(map, name) && converted.has(name) === isText)) map = undefined;
      else {
        size = this.addEntry(map, size, name, pair[1]);
        if (!isText) converted.add(name);
        if (this.options.keyOrder && isBytes(pair[0])) noteBinaryKey(map, name, pair[0]);
      }
    }
    if (!map) this.giveUp();
    return map ?? pairs;
  }

  private nameOf(key: Tree): string | undefined {
    if (key instanceof Spelled) return this.nameOf(key.value);
    if (isBytes(key) && this.options.binaryKeys) return readUtf8(asBuffer(key), 0, key.length);
    return key === undefined || (typeof key === "object" && key !== null) ? undefined : String(key);
  }
}

export const cborReaders: Spare<CborReader> = new Spare(() => new CborReader(false));
export const cborTreeReaders: Spare<CborReader> = new Spare(() => new CborReader(true));
