import type { JsonReader } from "../json/reader.js";
import { GIVE_UP } from "../signals.js";
import { hasMarkAt, isSpace, NEWLINE, RETURN } from "../text.js";
import type { Framing, Splitter } from "./framing.js";
import { LineSplitter } from "./json-lines.js";

const [QUOTE, STAR, COMMA, SLASH, COLON, BACKSLASH] = [0x22, 0x2a, 0x2c, 0x2f, 0x3a, 0x5c];
/** Stands before each value in RFC 7464's sequences. */
const SEPARATOR = 0x1e;
const MORE = -1;
const NONE = -1;

const isOpening = (byte: number): boolean => (byte | 0x20) === 0x7b;
const isClosing = (byte: number): boolean => (byte | 0x20) === 0x7d;
const isLineEnd = (byte: number | undefined): boolean => byte === NEWLINE || byte === RETURN;
/** How many more bytes the character has that starts with this one. */
const bytesAfter = (byte: number): number => Math.max(0, Math.clz32(~byte << 24) - 1);
const isJoint = (byte: number): boolean => byte === COMMA || byte === COLON;

/** Finds JSON values that follow one another, on a line each or laid out in any way. The reader checks each. */
class ValueSplitter implements Splitter {
  wasBlank = false;
  private pos = 0;
  private depth = 0;
  private within: "string" | "word" | "line comment" | "block comment" | undefined;
  /** The value's latest byte outside space and comments, once it has started. */
  private last = NONE;
  private isLineStart = false;
  private firstLineEnd = MORE;
  private wasOneLine = false;
  /** Whether any value before the latest took several lines. */
  private spansLines = false;
  private hasValue = false;

  constructor(private readonly allowsComments: boolean) {}

  next(pending: Uint8Array, isLast: boolean): number {
    let length = this.scan(pending, isLast);
    if (length === MORE && !isLast) return MORE;
    if (length === MORE) length = this.depth > 0 ? this.broken(pending, pending.length) : pending.length;
    this.wasBlank = this.last === NONE && this.within !== "block comment";
    if (!this.wasBlank) {
      this.spansLines ||= this.hasValue && !this.wasOneLine;
      this.hasValue = true;
      this.wasOneLine = this.firstLineEnd === MORE;
    }
    this.pos = this.depth = 0;
    this.last = NONE;
    this.within = undefined;
    this.isLineStart = false;
    this.firstLineEnd = MORE;
    return length;
  }

  get mayBeBypassed(): boolean {
    return this.wasOneLine;
  }

  recovery(): Splitter | undefined {
    return this.spansLines ? undefined : new LineSplitter(this);
  }

  private scan(bytes: Uint8Array, isLast: boolean): number {
    while (this.pos < bytes.length) {
      if (this.depth > 0 && !this.within && !this.isLineStart) this.skipUsual(bytes);
      const byte = bytes[this.pos] as number;
      // These mean one thing or another by what follows them.
      const waits = byte === SLASH || byte === STAR || byte === RETURN ? 1 : bytesAfter(byte);
      if (this.pos + waits >= bytes.length && !isLast) return MORE;
      const length = this.within ? this.goOn(bytes, byte) : this.step(bytes, byte);
      if (length !== MORE) return length;
    }
    return this.last === NONE && !this.within ? bytes.length : MORE;
  }

  /** Passes quickly over the inside of a list or map, up to a byte that takes more thought, or the last byte. */
  private skipUsual(bytes: Uint8Array): void {
    const end = bytes.length - 1;
    let { pos: at, depth, last } = this;
    for (; at < end; at++) {
      const byte = bytes[at] as number;
      if (byte === QUOTE) {
        let close = at + 1;
        while (close < end && bytes[close] !== QUOTE && bytes[close] !== BACKSLASH && (bytes[close] as number) >= 0x20)
          close++;
        if (close >= end || bytes[close] !== QUOTE) break;
        at = close;
      } else if (byte === 0x20) continue;
      else if (byte < 0x20 || byte === SLASH || (isClosing(byte) && depth === 1)) break;
      else if (isOpening(byte)) depth++;
      else if (isClosing(byte)) depth--;
      last = byte;
    }
    this.pos = at;
    this.depth = depth;
    this.last = last;
  }

  /** Takes one byte outside strings and comments, and returns the record's length if that ends it. */
  private step(bytes: Uint8Array, byte: number): number {
    const at = this.pos++;
    if (isSpace(byte) || (byte === SEPARATOR && this.last === NONE)) {
      if (!isLineEnd(byte) || this.last === NONE) return MORE;
      this.isLineStart = true;
      if (this.firstLineEnd === MORE) this.firstLineEnd = at;
      return MORE;
    }
    if (byte === SLASH && this.allowsComments && (bytes[at + 1] === SLASH || bytes[at + 1] === STAR)) {
      this.within = bytes[this.pos++] === STAR ? "block comment" : "line comment";
      return MORE;
    }
    if (this.last === NONE && at > 0) return at;
    if (this.last === NONE && hasMarkAt(bytes, 0)) return 3;
    // Without this, a line that is cut short would swallow all the lines after it.
    if (this.isLineStart && !isJoint(this.last) && !isOpening(this.last) && !isJoint(byte) && !isClosing(byte))
      return this.broken(bytes, Math.min(at + 1 + bytesAfter(byte), bytes.length));
    this.isLineStart = false;
    this.last = byte;
    if (byte === QUOTE) this.within = "string";
    else if (isOpening(byte)) this.depth++;
    else if (this.depth === 0) this.within = "word";
    else if (isClosing(byte) && --this.depth === 0) return this.whole(bytes);
    return MORE;
  }

  private goOn(bytes: Uint8Array, byte: number): number {
    switch (this.within) {
      case "string":
        return this.inString(bytes);
      case "word":
        if (isSpace(byte) || isOpening(byte) || byte === QUOTE || (byte === SLASH && this.allowsComments))
          return this.whole(bytes);
        break;
      case "line comment":
        if (!isLineEnd(byte)) break;
        this.within = undefined;
        return MORE;
      default:
        if (byte !== STAR || bytes[this.pos + 1] !== SLASH) break;
        this.within = undefined;
        this.pos++;
    }
    this.pos++;
    return MORE;
  }

  private inString(bytes: Uint8Array): number {
    const { length } = bytes;
    let at = this.pos;
    for (; at < length; at++) {
      const byte = bytes[at] as number;
      if (byte === QUOTE) {
        this.pos = at + 1;
        this.within = undefined;
        return this.depth === 0 ? this.whole(bytes) : MORE;
      }
      if (byte < 0x20) return isLineEnd(byte) && this.firstLineEnd === MORE ? at : this.broken(bytes, at + 1);
      if (byte === BACKSLASH) at++;
    }
    this.pos = at;
    return MORE;
  }

  /** The newline after a value goes with it, which saves a blank record. */
  private whole(bytes: Uint8Array): number {
    return bytes[this.pos] === NEWLINE ? this.pos + 1 : this.pos;
  }

  /** The length of a record that cannot be valid. Among JSON Lines, the fault lies in its first line. */
  private broken(bytes: Uint8Array, length: number): number {
    const end = this.firstLineEnd;
    if (end === MORE) return length;
    const next = bytes[end + (bytes[end] === RETURN && bytes[end + 1] === NEWLINE ? 2 : 1)];
    const isCutLine = end > 1 && (next === undefined || next === bytes[0] || (this.wasOneLine && next !== 0x20));
    return isCutLine ? end : length;
  }
}

/** Written as JSON Lines. */
export const jsonValues: Framing = {
  isText: true,
  before: new Uint8Array(0),
  after: Uint8Array.of(NEWLINE),
  end: new Uint8Array(0),
  splitter: ({ comments = false }) => new ValueSplitter(comments),
  readUsual(reader, read) {
    const text = reader as JsonReader;
    if (isSpace(text.bytes[text.pos])) throw GIVE_UP;
    text.mayHaveLeftLine = false;
    const value = read(text);
    if (text.bytes[text.pos] === RETURN) text.pos++;
    if (text.mayHaveLeftLine || text.bytes[text.pos++] !== NEWLINE) throw GIVE_UP;
    return value;
  },
};
