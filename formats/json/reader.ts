import { ByteReader } from "../bytes/reader.js";
import { Spare } from "../bytes/spare.js";
import { invalidText, placed, tooDeep } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { append } from "../memory/containers.js";
import type { Problem } from "../problem.js";
import { NON_FINITE_TEXT, NOT_UTF8 } from "../text.js";
import { narrowInteger, parseInteger, spelled, type Tree, type TreeMap } from "../tree.js";
import { nearestDouble } from "./decimal.js";
import { holdsSpecialByte } from "./escapes.js";
import { whyUnexpected } from "./unexpected.js";

const QUOTE = 0x22;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const COLON = 0x3a;
const BACKSLASH = 0x5c;
const OPEN_LIST = 0x5b;
const OPEN_MAP = 0x7b;

export const JSON_NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?$/;
const IS_WORD_CHARACTER = Uint8Array.from({ length: 256 }, (_, code) =>
  Number(/[\w.+-]/.test(String.fromCharCode(code))),
);
/** A double gives back every decimal of this many digits. */
const EXACT_DIGITS = 15;
/** Below this a double has fewer digits, and at last none. */
const LEAST_NORMAL = 2 ** -1022;

/**
 * Reads JSON from UTF-8 bytes. Unlike `JSON.parse` it keeps large integers exact, bounds nesting and
 * says where and why a text is wrong. Between calls it stands at a value or key, never at white space.
 */
export class JsonReader extends ByteReader {
  /** Is set at white space other than a plain space. Whoever wants to know clears it. */
  mayHaveLeftLine = false;

  private skipSpace(): void {
    const { bytes, end } = this;
    let at = this.pos;
    for (; at < end; at++) {
      const byte = bytes[at] as number;
      if (byte === 0x20) continue;
      if (byte !== 0x0a && byte !== 0x0d && byte !== 0x09) break;
      this.mayHaveLeftLine = true;
    }
    this.pos = at;
  }

  takeNull(): boolean {
    return this.bytes[this.pos] === 0x6e && this.takeWord(this.pos, 0x6e756c6c);
  }

  boolean(): boolean | undefined {
    const first = this.bytes[this.pos];
    if (first === 0x74) return this.takeWord(this.pos, 0x74727565) || undefined;
    return first === 0x66 && this.takeWord(this.pos + 1, 0x616c7365) ? false : undefined;
  }

  int(): number | undefined {
    const start = this.pos;
    const value = this.number();
    if (Number.isSafeInteger(value)) return (value as number) + 0;
    this.pos = start;
    return undefined;
  }

  /** Reads the usual numbers: no exponent, and at most 18 digits, which two 32-bit integers gather. */
  number(): number | undefined {
    const { bytes, pos, end } = this;
    const start = bytes[pos] === MINUS ? pos + 1 : pos;
    let head = 0;
    let tail = 0;
    let count = 0;
    let whole = -1;
    let at = start;
    for (; at < end; at++) {
      const digit = (bytes[at] as number) - ZERO;
      if (digit >= 0 && digit <= 9) {
        if (count++ < 9) head = (Math.imul(head, 10) + digit) | 0;
        else tail = (Math.imul(tail, 10) + digit) | 0;
      } else if (digit === POINT - ZERO && whole < 0) whole = count;
      else if (((digit + ZERO) | 0x20) === 0x65) return undefined;
      else break;
    }
    if (whole === count) return undefined;
    if (whole < 0) whole = count;
    if (whole === 0 || count > 18 || (whole > 1 && bytes[start] === ZERO)) return undefined;
    const size =
      count <= 9 && whole === count ? head : nearestDouble(head, tail, Math.max(count - 9, 0), count - whole);
    if (Number.isNaN(size)) return undefined;
    this.pos = at;
    return start === pos ? size : -size;
  }

  string(): string | undefined {
    const { bytes, view, pos, end } = this;
    if (bytes[pos] !== QUOTE) return undefined;
    let at = pos + 1;
    let seen = 0;
    for (; at + 4 <= end; at += 4) {
      const word = view.getInt32(at, true);
      if (holdsSpecialByte(word)) break;
      seen |= word;
    }
    for (; at < end; at++) {
      const byte = bytes[at] as number;
      if (byte === QUOTE) {
        this.pos = at + 1;
        return (seen & 0x80808080) === 0 ? this.ascii(pos + 1, at) : this.text(pos + 1, at);
      }
      if (byte < 0x20 || byte === BACKSLASH) break;
      seen |= byte;
    }
    return this.escapedString(at);
  }

  /** Goes on with a string from its first escape, or its fault. */
  private escapedString(from: number): string {
    const { bytes, pos, end } = this;
    let at = from;
    for (; at < end; at++) {
      const byte = bytes[at] as number;
      if (byte === QUOTE) break;
      if (byte < 0x20) this.fail("a line break or control character in a string must be escaped", at);
      if (byte === BACKSLASH) at++;
    }
    if (at >= end) this.fail("a string is never closed", pos, { extent: "short" });
    this.pos = at + 1;
    return this.unescape(pos, at + 1);
  }

  openList(): number {
    return this.openContainer(OPEN_LIST);
  }

  openMap(): number {
    return this.openContainer(OPEN_MAP);
  }

  nextItem(): number {
    return this.next(OPEN_LIST);
  }

  nextEntry(): number {
    return this.next(OPEN_MAP);
  }

  /** Reads the colon too. */
  key(): string {
    const key = this.string() ?? this.unexpected("a key in double quotes");
    this.skipSpace();
    if (this.bytes[this.pos] !== COLON) this.unexpected('":"');
    this.pos++;
    return key;
  }

  toValue(): void {
    if ((this.bytes[this.pos] as number) <= 0x20) this.skipSpace();
  }

  kind(): "string" | "number" | "boolean" | "null" | "array" | "object" {
    const first = this.bytes[this.pos];
    if (first === QUOTE) return "string";
    if (first === OPEN_MAP) return "object";
    if (first === OPEN_LIST) return "array";
    if (first === 0x6e) return "null";
    return first === 0x74 || first === 0x66 ? "boolean" : "number";
  }

  tree(depth: number): Tree {
    const kind = this.kind();
    if (kind !== "array" && kind !== "object") return this.scalar();
    if (depth >= this.options.maxDepth) throw tooDeep(this.options.maxDepth);
    if (kind === "array") {
      const list: Tree[] = [];
      for (let more = this.openList(); more > 0; more = this.nextItem()) append(list, this.tree(depth + 1));
      return list;
    }
    const map: TreeMap = {};
    let size = 0;
    for (let more = this.openMap(); more > 0; more = this.nextEntry()) {
      const key = this.key();
      this.toValue();
      size = this.addEntry(map, size, key, this.tree(depth + 1));
    }
    return map;
  }

  override open(input: Uint8Array, options: ReadOptions): void {
    super.open(input, options);
    this.skipSpace();
  }

  finish(): void {
    this.skipSpace();
    if (this.pos < this.end) this.unexpected("the end of the input after one value", "long");
  }

  private openContainer(opening: number): number {
    if (this.bytes[this.pos] !== opening) return -1;
    this.pos++;
    this.toValue();
    if (this.bytes[this.pos] !== opening + 2) return 1;
    this.pos++;
    return 0;
  }

  /** Steps past an item's comma and returns 1, or past the bracket that matches `opening` and returns 0. */
  private next(opening: number): number {
    this.toValue();
    const byte = this.bytes[this.pos];
    if (byte !== COMMA && byte !== opening + 2) this.unexpected(`"," or "${String.fromCharCode(opening + 2)}"`);
    this.pos++;
    if (byte !== COMMA) return 0;
    this.toValue();
    return 1;
  }

  private takeWord(at: number, fourBytes: number): boolean {
    if (at + 4 > this.end || this.view.getInt32(at) !== fourBytes) return false;
    this.pos = at + 4;
    return true;
  }

  private scalar(): Tree {
    if (this.takeNull()) return null;
    const start = this.pos;
    const value = this.string() ?? this.boolean() ?? this.number() ?? this.rareNumber();
    const mayLoseDigits = this.options.spellings && typeof value === "number" && !this.isExact(value, start);
    return mayLoseDigits ? spelled(this.text(start, this.pos), value, false) : value;
  }

  /** Whether the number just read is sure to say all that its text does. */
  private isExact(value: number, start: number): boolean {
    if (this.pos - start > EXACT_DIGITS) return false;
    return Math.abs(value) >= LEAST_NORMAL || !/^[^eE]*[1-9]/.test(this.text(start, this.pos));
  }

  private rareNumber(): number | bigint {
    const start = this.pos;
    let end = start;
    while (end < this.end && IS_WORD_CHARACTER[this.bytes[end] as number]) end++;
    const text = this.ascii(start, end);
    const match = JSON_NUMBER.test(text);
    if (!match && !NON_FINITE_TEXT.test(text)) this.unexpected("a value", end === this.end ? "short" : undefined);
    this.pos = end;
    if (match && !/[.eE]/.test(text)) return this.integer(text, start);
    const value = Number(text);
    if (match && !Number.isFinite(value)) this.fail("a number is too large for a double", start);
    return value;
  }

  private integer(text: string, start: number): number | bigint {
    try {
      return narrowInteger(parseInteger(text, this.options.maxDigits));
    } catch (fault) {
      throw placed(fault, this.bytes, start, "JSON");
    }
  }

  private text(start: number, end: number): string {
    return this.utf8(start, end) ?? this.fail(NOT_UTF8, start);
  }

  private unescape(start: number, end: number): string {
    const literal = this.text(start, end);
    this.beforeCopy(literal.length);
    try {
      return JSON.parse(literal);
    } catch {
      this.fail("a string has an invalid escape; write a backslash as \\\\", start);
    }
  }

  private unexpected(wanted: string, extent?: Problem["extent"]): never {
    const problem = whyUnexpected(this.bytes.subarray(0, this.end), this.pos, wanted, this.options);
    this.fail(problem?.reason ?? `expected ${wanted}`, this.pos, problem ?? { extent });
  }

  private fail(reason: string, at: number = this.pos, more?: Partial<Problem>): never {
    throw invalidText(this.bytes, at, { format: "JSON", reason, ...more });
  }
}

export const jsonReaders: Spare<JsonReader> = new Spare(() => new JsonReader());
