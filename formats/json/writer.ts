import type { Write } from "../bytes/output.js";
import { chunk, chunkView, FULL, flush, writeText } from "../bytes/output.js";
import { characterWriters, isWellFormed } from "../bytes/utf8.js";
import type { Tree } from "../tree.js";
import type { NumberWriter } from "./number-writer.js";
import { numberWriter } from "./number-writer.js";
import { stringify } from "./stringify.js";

/** Writes the same bytes as `stringify`, value by value. Those of a fixed size leave the check of the position to their caller. */
export interface JsonWriter extends NumberWriter {
  readonly boolean: Write<boolean>;
  readonly string: Write<string>;
  readonly tree: Write<Tree>;
}

/** A closure, since a bundler makes variables of a module's constants, and the engine then has to check them. */
function makeWriter(bytes: Uint8Array, view: DataView, full: number): JsonWriter {
  const { writeUnit, writePair } = characterWriters;
  const QUOTE = 0x22;
  const BACKSLASH = 0x5c;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON escapes
  const NEEDS_ESCAPE = /["\\\x00-\x1f]/;
  /** Up to these lengths, a loop beats the cost of calling native code: for ASCII, and for other text. */
  const SHORT_ASCII = 96;
  const SHORT_TEXT = 1024;

  function boolean(at: number, value: boolean): number {
    view.setInt32(at, value ? 0x74727565 : 0x66616c73);
    bytes[at + 4] = 0x65;
    return value ? at + 4 : at + 5;
  }

  function string(position: number, value: string): number {
    const at = position > full ? flush(position) : position;
    const length = value.length;
    if (length > SHORT_ASCII) return longString(at, value);
    bytes[at] = QUOTE;
    for (let index = 0; index < length; index++) {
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
    for (let index = from; index < value.length; index++) {
      const code = value.charCodeAt(index);
      if (code >= 0x80) {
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

  function longString(at: number, value: string): number {
    const { length } = value;
    const looksForeign =
      (value.charCodeAt(length >> 2) | value.charCodeAt(length >> 1) | value.charCodeAt(length - 1)) > 0xff;
    bytes[at] = QUOTE;
    if (looksForeign && length <= SHORT_TEXT) return restOfString(at, value, 0);
    if (NEEDS_ESCAPE.test(value) || !isWellFormed(value)) return writeText(at, JSON.stringify(value));
    const end = writeText(at + 1, value);
    bytes[end] = QUOTE;
    return end + 1;
  }

  const tree: Write<Tree> = (at, value) =>
    typeof value === "string" ? string(at, value) : writeText(at, stringify(value));

  return { ...numberWriter, boolean, string, tree };
}

export const jsonWriter: JsonWriter = /* @__PURE__ */ makeWriter(chunk, chunkView, FULL);
