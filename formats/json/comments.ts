import { copyOf } from "../bytes/buffer.js";
import { invalidText } from "../fault.js";
import { isSpace, utf8Of } from "../text.js";

const [QUOTE, STAR, COMMA, SLASH] = [0x22, 0x2a, 0x2c, 0x2f];
/** The bytes after which a comma follows no value, and so is no trailing comma. */
const BEFORE_VALUE = [0, COMMA, 0x3a, 0x5b, 0x7b];

/** Where the string that opens at `start` has its closing quote. */
export function endOfString(bytes: Uint8Array, start: number, end: number): number {
  let at = start + 1;
  for (; at < end && bytes[at] !== QUOTE; at++) if (bytes[at] === 0x5c) at++;
  return at;
}

/** Blanks the comment at `start`, and returns where its last byte was. */
function blankComment(bytes: Uint8Array, start: number): number {
  const isBlock = bytes[start + 1] === STAR;
  let end = start + 2;
  if (isBlock) {
    while (end < bytes.length && !(bytes[end] === STAR && bytes[end + 1] === SLASH)) end++;
    if (end === bytes.length) throw invalidText(bytes, start, { format: "JSON", reason: "a comment is never closed" });
    end += 2;
  } else while (end < bytes.length && bytes[end] !== 0x0a && bytes[end] !== 0x0d) end++;
  for (let at = start; at < end; at++) if (!isSpace(bytes[at])) bytes[at] = 0x20;
  return end - 1;
}

/** A copy of the text, as UTF-8, with spaces for its comments and trailing commas. All else keeps its position. */
export function withoutComments(text: Uint8Array): Uint8Array {
  const bytes = copyOf(utf8Of(text, "JSON"));
  let last = 0;
  let comma = -1;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte === SLASH && (bytes[at + 1] === SLASH || bytes[at + 1] === STAR)) at = blankComment(bytes, at);
    else if (byte > 0x20) {
      if (comma >= 0 && (byte | 0x20) === 0x7d) bytes[comma] = 0x20;
      comma = byte === COMMA && !BEFORE_VALUE.includes(last) ? at : -1;
      last = byte;
      if (byte === QUOTE) at = endOfString(bytes, at, bytes.length);
    }
  }
  return bytes;
}
