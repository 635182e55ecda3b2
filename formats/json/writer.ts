import type { Write } from "../bytes/output.js";
import { chunk, chunkView, FULL, flush, writeText } from "../bytes/output.js";
import { characterWriters, isWellFormed, SHORT_WRITE, utf8WriterFor } from "../bytes/utf8.js";
import type { Tree } from "../tree.js";
import { holdsSpecialByte } from "./escapes.js";
import type { NumberWriter } from "./number-writer.js";
import { numberWriter } from "./number-writer.js";
import { stringify } from "./stringify.js";

/** Writes the same bytes as `stringify`, value by value. Those of a fixed size leave the check of the position to their caller. */
export interface JsonWriter extends NumberWriter {
  readonly boolean: Write<boolean | null>;
  readonly string: Write<string>;
  readonly tree: Write<Tree>;
}

/** A closure, since a bundler makes variables of a module's constants, and V8 then has to check them. */
function makeWriter(
  bytes: Uint8Array,
  view: DataView,
  full: number,
  needsEscape: (word: number) => boolean,
): JsonWriter {
  const writeNatively = utf8WriterFor(bytes);
  const { writeUnit, writePair, looksForeign } = characterWriters;
  const QUOTE = 0x22;
  const BACKSLASH = 0x5c;
  /** Up to these lengths, a loop beats the cost of calling native code: for ASCII, and for other text. */
  const SHORT_ASCII = SHORT_WRITE;
  const SHORT_TEXT = 1024;

  function boolean(at: number, value: boolean | null): number {
    view.setInt32(at, value ? 0x74727565 : value === null ? 0x6e756c6c : 0x66616c73);
    bytes[at + 4] = 0x65;
    return value === false ? at + 5 : at + 4;
  }

  function string(position: number, value: string): number {
    const at = position > full ? flush(position) : position;
    const length = value.length;
    if (length > SHORT_ASCII) return longString(at, value);
    bytes[at] = QUOTE;
    let index = 0;
    for (; index + 3 < length; index += 4) {
      const a = value.charCodeAt(index);
      const b = value.charCodeAt(index + 1);
      const c = value.charCodeAt(index + 2);
      const d = value.charCodeAt(index + 3);
      const word = a | (b << 8) | (c << 16) | (d << 24);
      if ((a | b | c | d) >= 0x80 || needsEscape(word)) return restOfString(at, value, index);
      view.setInt32(at + 1 + index, word, true);
    }
    for (; index < length; index++) {
      const code = value.charCodeAt(index);
      if (code < 0x20 || code >= 0x80 || code === QUOTE || code === BACKSLASH) return restOfString(at, value, index);
      bytes[at + 1 + index] = code;
    }
    bytes[at + 1 + length] = QUOTE;
    return at + length + 2;
  }

  /** Goes on with a string whose quote is at `start`, and whose characters before `from` took a byte each. */
  function restOfString(start: number, value: string, from: number): number {
    let at = start + 1 + from;
    const { length } = value;
    for (let index = from; index < length; index++) {
      const code = value.charCodeAt(index);
      if (code >= 0x800 && code < 0xd800) {
        view.setInt32(at, 0x8080e0 | (code >> 12) | ((code << 2) & 0x3f00) | ((code & 0x3f) << 16), true);
        at += 3;
      } else if (code >= 0x80) {
        at = code >> 11 !== 0x1b ? writeUnit(view, at, code) : writePair(view, at, code, value.charCodeAt(++index));
        if (at < 0) return writeText(start, JSON.stringify(value));
      } else if (code >= 0x20 && code !== QUOTE && code !== BACKSLASH) bytes[at++] = code;
      else if (code >= 0x20 || code === 0x0a) {
        bytes[at++] = BACKSLASH;
        bytes[at++] = code === 0x0a ? 0x6e : code;
      } else return writeText(start, JSON.stringify(value));
    }
    bytes[at] = QUOTE;
    return at + 1;
  }

  function longString(position: number, value: string): number {
    const { length } = value;
    if (length * 3 > full) return writeText(position, JSON.stringify(value));
    const at = position + length * 3 > full ? flush(position) : position;
    bytes[at] = QUOTE;
    if (length <= SHORT_TEXT && looksForeign(value)) return restOfString(at, value, 0);
    const end = at + 1 + writeNatively(value, at + 1);
    const isAscii = end === at + 1 + length;
    // The last word is filled up with letters.
    view.setInt32(end, 0x61616161);
    let clean = at + 1;
    while (clean < end && !needsEscape(view.getInt32(clean, true))) clean += 4;
    if (clean >= end && (isAscii || isWellFormed(value))) {
      bytes[end] = QUOTE;
      return end + 1;
    }
    if (length > SHORT_TEXT) return writeText(at, JSON.stringify(value));
    return restOfString(at, value, isAscii ? clean - at - 1 : 0);
  }

  const tree: Write<Tree> = (at, value) =>
    typeof value === "string" ? string(at, value) : writeText(at, stringify(value));

  return { ...numberWriter, boolean, string, tree };
}

export const jsonWriter: JsonWriter = /* @__PURE__ */ makeWriter(chunk, chunkView, FULL, holdsSpecialByte);
