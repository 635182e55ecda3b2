import { KeyCache, LONGEST_CACHED_KEY, SLOTS } from "../../bytes/key-cache.js";
import { placed } from "../../fault.js";
import { nearestDouble } from "../../json/decimal.js";
import { append } from "../../memory/containers.js";
import { GIVE_UP } from "../../signals.js";
import { spelled, type Tree } from "../../tree.js";
import { Bare, type Node } from "../nodes.js";
import { plainTree, resolvePlain } from "../scalars.js";
import { COLON, DASH, DOT, HASH, LINE_END, SPACE, TAB, table } from "./lines.js";
import { Fraction, Integer } from "./numbers.js";
import { folded, Texts } from "./texts.js";

/** What cannot start a plain scalar. */
const INDICATORS = table(",[]{}#&*!|>'\"%@`");
export const FLOW_MARKS: Uint8Array = table(",[]{}");
/** What starts a plain scalar that may be other than a string: a number, or a word of at most five letters. */
const STARTS_NUMBER = table("+-.0123456789");
const STARTS_WORD = table("~nNtTfFyYoO");

const TRUE = /* @__PURE__ */ spelled("true", true, true);
const FALSE = /* @__PURE__ */ spelled("false", false, true);

/** Whether one of a word's four bytes is a control character, a colon or a hash. */
function mayEndPlain(word: number): boolean {
  const borrows = (word - 0x20202020) | ((word ^ 0x3a3a3a3a) - 0x01010101) | ((word ^ 0x23232323) - 0x01010101);
  return (borrows & ~word & 0x80808080) !== 0;
}

/** Reads plain scalars. */
export class Scalars extends Texts {
  /** Where the content of the last anchor or tag starts. A scalar there is left for the builder to resolve. */
  protected markedAt = -1;
  private numberEnd = 0;
  private readonly keys = new KeyCache();
  /** For each slot of the cache, that of the key which came after it last time. */
  private readonly followers = new Uint16Array(SLOTS);

  /** Steps over the next key and its colon, if it is the plain one that followed the last key before. */
  protected expectedKey(): string | undefined {
    const { bytes, keys, pos } = this;
    const slot = this.followers[keys.slot] as number;
    const colon = pos + (keys.lengths[slot] as number);
    if (colon + 1 >= this.end || bytes[colon] !== COLON || colon === pos) return undefined;
    const after = bytes[colon + 1];
    const key = after === SPACE || after === LINE_END ? keys.keyAt(slot, bytes, this.view, pos) : undefined;
    if (key === undefined) return undefined;
    keys.slot = slot;
    this.pos = colon + 1;
    return key;
  }

  /** Steps over the first line of a plain scalar, without the spaces after it, and returns where it started. */
  protected skipPlain(isInFlow: boolean): number {
    const { pos } = this;
    const first = this.byteAt(pos);
    const isMark = first === DASH || first === COLON || first === 0x3f;
    if (first <= SPACE || INDICATORS[first] || (isMark && this.endsPlainAt(pos + 1, isInFlow))) throw GIVE_UP;
    // A byte-order mark.
    if (first === 0xef && this.bytes[pos + 1] === 0xbb) throw GIVE_UP;
    this.pos = this.endOfPlain(pos + 1, isInFlow);
    return pos;
  }

  private endOfPlain(from: number, isInFlow: boolean): number {
    const { bytes, end } = this;
    let at = from;
    if (!isInFlow) while (at + 4 <= end && !mayEndPlain(this.view.getInt32(at, true))) at += 4;
    for (; at < end; at++) {
      const byte = bytes[at] as number;
      if (isInFlow && FLOW_MARKS[byte]) break;
      if (byte > COLON || (byte > HASH && byte < COLON)) continue;
      if (
        byte === LINE_END ||
        (byte === COLON && this.endsPlainAt(at + 1, isInFlow)) ||
        (byte === HASH && (bytes[at - 1] as number) <= SPACE)
      )
        break;
      if (byte < SPACE && byte !== TAB) throw GIVE_UP;
    }
    return this.beforeSpacesAndTabs(from, at);
  }

  private endsPlainAt(at: number, isInFlow: boolean): boolean {
    const byte = this.byteAt(at);
    return byte <= SPACE || (isInFlow && FLOW_MARKS[byte] === 1);
  }

  /** Reads on from the first line of a plain scalar, which starts at `start` and has been stepped over. */
  protected wrappedPlain(start: number, leastIndent: number, isInFlow: boolean): Node {
    let pieces: string[] | undefined;
    for (;;) {
      const { pos: end, lineStart } = this;
      this.pos = this.afterSpacesAndTabs(end);
      const breaks = this.byteAt(this.pos) === LINE_END ? this.passBreaks(leastIndent) : 0;
      const from = this.pos;
      if (breaks > 0) this.pos = this.endOfPlain(from, isInFlow);
      if (this.pos === from) {
        this.pos = end;
        this.lineStart = lineStart;
        if (!pieces) return this.plainValue(start, end);
        return start === this.markedAt ? new Bare(this.joined(pieces), start) : this.joined(pieces);
      }
      pieces ??= [this.text(start, end)];
      append(pieces, folded(breaks) + this.text(from, this.pos));
    }
  }

  /** The plain scalar that has just been stepped over, as a key. */
  protected plainKey(start: number): string {
    const length = this.pos - start;
    if (length > LONGEST_CACHED_KEY) return this.text(start, this.pos);
    const { keys } = this;
    const before = keys.slot;
    const key = keys.read(this.bytes, this.view, start, length);
    this.followers[before] = keys.slot;
    if (key === undefined) throw GIVE_UP;
    return key;
  }

  /** A plain scalar on one line, as a value. */
  protected plainValue(start: number, end: number): Node {
    const first = this.bytes[start] as number;
    if (start === this.markedAt) return new Bare(this.text(start, end), start);
    const number = STARTS_NUMBER[first] ? this.number(start, end) : undefined;
    if (number !== undefined) return number;
    if (STARTS_WORD[first] && end - start <= 5) return this.shortWord(start, end);
    return STARTS_NUMBER[first] ? this.resolved(this.text(start, end), start) : this.text(start, end);
  }

  /** The usual words are known by their bytes. */
  private shortWord(start: number, end: number): Tree {
    const head = end - start >= 4 ? this.view.getInt32(start) : 0;
    if (end - start === 4 && head === 0x6e756c6c) return null;
    if (end - start === 4 && head === 0x74727565) return this.options.spellings ? TRUE : true;
    if (end - start === 5 && head === 0x66616c73 && this.bytes[end - 1] === 0x65)
      return this.options.spellings ? FALSE : false;
    return this.resolved(this.text(start, end), start);
  }

  private resolved(text: string, start: number): Tree {
    try {
      return plainTree(text, resolvePlain(text, this.options), this.options);
    } catch (fault) {
      throw placed(fault, this.bytes, start, "YAML");
    }
  }

  /** Reads a number that ends its line, in one pass, if that is next. */
  protected numberOfLine(): Tree | undefined {
    const { pos } = this;
    if (!STARTS_NUMBER[this.bytes[pos] as number] || pos === this.markedAt) return undefined;
    const number = this.number(pos, this.end);
    if (number !== undefined) this.pos = this.numberEnd;
    return number;
  }

  /** Reads the usual numbers, up to `limit` or the line's end: no leading zero, no exponent, and at most 18 digits. */
  private number(from: number, limit: number): Tree | undefined {
    const { bytes } = this;
    const start = bytes[from] === DASH ? from + 1 : from;
    let head = 0;
    let tail = 0;
    let count = 0;
    let whole = -1;
    let end = start;
    for (; end < limit; end++) {
      const byte = bytes[end] as number;
      const digit = byte - 0x30;
      if (digit >>> 0 > 9) {
        if (byte === LINE_END) break;
        if (byte !== DOT || whole >= 0) return undefined;
        whole = count;
      } else if (count++ < 9) head = (Math.imul(head, 10) + digit) | 0;
      else tail = (Math.imul(tail, 10) + digit) | 0;
    }
    const isInteger = whole < 0;
    if (count === 0 || count > 18 || (isInteger && bytes[start] === 0x30 && end - from > 1)) return undefined;
    const size =
      isInteger && count <= 9 ? head : nearestDouble(head, tail, Math.max(count - 9, 0), isInteger ? 0 : count - whole);
    if (Number.isNaN(size)) return undefined;
    const value = start === from ? size : -size;
    this.numberEnd = end;
    if (!this.options.spellings) return value;
    return (isInteger ? new Integer(value) : new Fraction(value, head, tail, count, whole)) as unknown as Tree;
  }
}
