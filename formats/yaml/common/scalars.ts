import { fromBase64 } from "../../bytes/base64.js";
import { KeyCache, LONGEST_CACHED_KEY, SLOTS } from "../../bytes/key-cache.js";
import { nearestDouble } from "../../json/decimal.js";
import { append } from "../../memory/containers.js";
import type { Tree } from "../../tree.js";
import { plainTree, resolvePlain } from "../scalars.js";
import { COLON, DASH, HASH, LINE_END, Lines, NO_LINE, SPACE, TAB, UNCOMMON } from "./lines.js";
import { Fraction, Integer } from "./numbers.js";

const table = (characters: string): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, code) => Number(characters.includes(String.fromCharCode(code))));

/** What cannot start a plain scalar. */
const INDICATORS = table(",[]{}#&*!|>'\"%@`");
const FLOW_MARKS = table(",[]{}");
/** What starts a plain scalar that may be other than a string: a number, or a word of at most five letters. */
const STARTS_NUMBER = table("+-.0123456789");
const STARTS_WORD = table("~nNtTfFyYoO");

const DOT = 0x2e;

/** Whether one of a word's four bytes is a control character, a colon or a hash. */
function mayEndPlain(word: number): boolean {
  const borrows = (word - 0x20202020) | ((word ^ 0x3a3a3a3a) - 0x01010101) | ((word ^ 0x23232323) - 0x01010101);
  return (borrows & ~word & 0x80808080) !== 0;
}

/** Reads the scalars that stand on one line, and block scalars. */
export class Scalars extends Lines {
  private readonly keys = new KeyCache();
  /** For each slot of the cache, that of the key which came after it last time. */
  private readonly followers = new Uint16Array(SLOTS);

  /** Steps over the next key and its colon, if it is the plain one that followed the last key before. */
  protected expectedKey(): string | undefined {
    const { bytes, keys, pos } = this;
    const slot = this.followers[keys.slot] as number;
    const colon = pos + (keys.lengths[slot] as number);
    // A key that starts with a dash or a dot may be a document's mark here, and bytes below those are rare.
    if (colon + 1 >= this.end || bytes[colon] !== COLON || (bytes[pos] as number) <= DOT || colon === pos)
      return undefined;
    const after = bytes[colon + 1];
    const key = after === SPACE || after === LINE_END ? keys.keyAt(slot, bytes, this.view, pos) : undefined;
    if (key === undefined || key === "<<") return undefined;
    keys.slot = slot;
    this.pos = colon + 1;
    return key;
  }

  /** Steps over a plain scalar, without the spaces after it, and returns where it started. */
  protected skipPlain(isInFlow: boolean): number {
    const { bytes, pos, end } = this;
    const first = this.byteAt(pos);
    const isMark = first === DASH || first === COLON || first === 0x3f;
    if (first <= SPACE || INDICATORS[first] || (isMark && this.endsPlainAt(pos + 1, isInFlow))) throw UNCOMMON;
    if (pos === this.lineStart && this.isAtDocumentMark()) throw UNCOMMON;
    // A byte-order mark.
    if (first === 0xef && bytes[pos + 1] === 0xbb) throw UNCOMMON;
    let at = pos + 1;
    if (!isInFlow) while (at + 4 <= end && !mayEndPlain(this.view.getInt32(at, true))) at += 4;
    for (; at < end; at++) {
      const byte = bytes[at] as number;
      if (isInFlow && FLOW_MARKS[byte]) break;
      if (byte > COLON || (byte > HASH && byte < COLON)) continue;
      if (
        byte === LINE_END ||
        (byte === COLON && this.endsPlainAt(at + 1, isInFlow)) ||
        (byte === HASH && bytes[at - 1] === SPACE)
      )
        break;
      if (byte < SPACE) throw UNCOMMON;
    }
    while (bytes[at - 1] === SPACE) at--;
    this.pos = at;
    return pos;
  }

  private endsPlainAt(at: number, isInFlow: boolean): boolean {
    const byte = this.byteAt(at);
    return byte <= SPACE || (isInFlow && FLOW_MARKS[byte] === 1);
  }

  protected isAtDocumentMark(): boolean {
    const { bytes, pos } = this;
    const first = bytes[pos];
    return (
      (first === DASH || first === DOT) &&
      this.byteAt(pos + 1) === first &&
      this.byteAt(pos + 2) === first &&
      this.byteAt(pos + 3) <= SPACE
    );
  }

  /** The plain scalar that has just been stepped over, as a key. */
  protected plainKey(start: number): string {
    const length = this.pos - start;
    if (length > LONGEST_CACHED_KEY) return this.text(start, this.pos);
    const { keys } = this;
    const before = keys.slot;
    const key = keys.read(this.bytes, this.view, start, length);
    this.followers[before] = keys.slot;
    if (key === undefined || key === "<<") throw UNCOMMON;
    return key;
  }

  /** The plain scalar that has just been stepped over, as a value. */
  protected plainValue(start: number): Tree {
    const { bytes, pos, options } = this;
    const first = bytes[start] as number;
    const number = STARTS_NUMBER[first] ? this.number(start, pos) : undefined;
    if (number !== undefined) return number;
    const text = this.text(start, pos);
    const mayBeTyped = STARTS_NUMBER[first] || (STARTS_WORD[first] && pos - start <= 5);
    return mayBeTyped ? plainTree(text, resolvePlain(text, options), options) : text;
  }

  /** Reads a number that ends its line, in one pass, if that is next. */
  protected numberOfLine(): Tree | undefined {
    return STARTS_NUMBER[this.bytes[this.pos] as number] ? this.number(this.pos, this.end) : undefined;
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
    this.pos = end;
    if (!this.options.spellings) return value;
    return (isInteger ? new Integer(value) : new Fraction(value, head, tail, count, whole)) as unknown as Tree;
  }

  /** Reads a quoted scalar, if one is next. */
  protected quoted(): string | undefined {
    const { bytes, pos, end } = this;
    const quote = this.byteAt(pos);
    if (quote !== 0x22 && quote !== 0x27) return undefined;
    let hasEscape = false;
    let at = pos + 1;
    for (; ; at++) {
      const byte = bytes[at] as number;
      if (at >= end || (byte < SPACE && byte !== TAB)) throw UNCOMMON;
      if (quote === 0x22 ? byte === 0x5c : byte === quote && this.byteAt(at + 1) === quote) {
        hasEscape = true;
        at++;
      } else if (byte === quote) break;
    }
    this.pos = at + 1;
    if (!hasEscape) return this.text(pos + 1, at);
    this.beforeCopy((at - pos) * 2);
    if (quote === 0x27) return this.text(pos + 1, at).replaceAll("''", "'");
    const literal = this.text(pos, at + 1);
    try {
      return JSON.parse(literal);
    } catch {
      // YAML has more escapes than JSON.
      throw UNCOMMON;
    }
  }

  /** Reads `!!binary` and its text. */
  protected binary(): Uint8Array {
    const TAG = "!!binary ";
    const start = this.pos + TAG.length;
    if (start >= this.end || this.text(this.pos, start) !== TAG) throw UNCOMMON;
    this.pos = start;
    const bytes = fromBase64(this.quoted() ?? this.text(this.skipPlain(false), this.pos));
    if (!bytes) throw UNCOMMON;
    return bytes;
  }

  /** Reads a literal or folded block, and stays at the end of its last line. */
  protected block(outerIndent: number): string {
    const isFolded = this.byteAt(this.pos++) === 0x3e;
    const chomping = this.byteAt(this.pos);
    if (chomping === DASH || chomping === 0x2b) this.pos++;
    if (!this.isLineDone()) throw UNCOMMON;
    this.text(this.pos, this.endOfLine(this.pos));

    const lines: string[] = [];
    let indent = NO_LINE;
    let widestBlank = 0;
    let blanks = 0;
    for (this.pos = this.endOfLine(this.pos); this.pos + 1 < this.end; ) {
      const start = this.pos + 1;
      const at = this.afterSpaces(start);
      if (this.byteAt(at) === LINE_END) {
        widestBlank = Math.max(widestBlank, at - start);
        if (at < this.end) blanks++;
        this.pos = at;
        continue;
      }
      if (indent === NO_LINE) indent = at - start;
      if (indent <= outerIndent || indent === 0) throw UNCOMMON;
      if (at - start < indent) break;
      if (isFolded && (at - start > indent || this.bytes[at] === TAB)) throw UNCOMMON;
      this.pos = this.endOfLine(at);
      const breaks = lines.length === 0 || (isFolded && blanks > 0) ? blanks : blanks + 1;
      const separator = isFolded && lines.length > 0 && blanks === 0 ? " " : "\n".repeat(breaks);
      append(lines, separator + this.text(start + indent, this.pos));
      blanks = 0;
    }
    if (indent === NO_LINE || widestBlank > indent || (chomping === 0x2b && this.pos >= this.end)) throw UNCOMMON;
    lines.push(chomping === DASH ? "" : "\n".repeat(chomping === 0x2b ? blanks + 1 : 1));
    this.beforeCopy(lines.reduce((size, line) => size + line.length, 0));
    return lines.join("");
  }
}
