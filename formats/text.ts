import { asBuffer, viewOf } from "./bytes/buffer.js";
import { encodeUtf8, invalidPiece, isWellFormed, LONE_SURROGATE, readUtf8 } from "./bytes/utf8.js";
import { invalidText } from "./fault.js";
import { memory } from "./memory/guard.js";

/** Tells UTF-16 by its byte-order mark, or by the zero half of a first ASCII character. */
export function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  if (first === undefined || second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (isAsciiText(first) && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && isAsciiText(second))) return "utf-16be";
  return undefined;
}

export const NEWLINE = 0x0a;
export const RETURN = 0x0d;

export function isSpace(byte: number | undefined): boolean {
  return byte === 0x20 || byte === 0x09 || byte === RETURN || byte === NEWLINE;
}

/** Whether UTF-8's byte-order mark stands there. */
export function hasMarkAt(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === 0xef && bytes[at + 1] === 0xbb && bytes[at + 2] === 0xbf;
}

function isAsciiText(byte: number): boolean {
  return byte >= 9 && byte < 0x7f;
}

export const NOT_UTF8 = "invalid UTF-8; if the file is in a legacy code page such as Windows-1252, save it as UTF-8";

function refuseZeros(bytes: Uint8Array, format: string): void {
  if (utf16Of(bytes) ? bytes[2] === 0 && bytes[3] === 0 : bytes[0] === 0 && bytes[1] === 0) {
    throw invalidText("", 0, { format, reason: "zero bytes, as in UTF-32 or binary data; save the file as UTF-8" });
  }
}

function withoutMark(bytes: Uint8Array): Uint8Array {
  return asBuffer(hasMarkAt(bytes, 0) ? bytes.subarray(3) : bytes);
}

function checkUtf8(bytes: Uint8Array, format: string): void {
  let at = invalidPiece(bytes);
  if (at < 0) return;
  for (let size = 0; ; at += size) {
    const lead = bytes[at] as number;
    size = lead < 0xc0 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
    if (!(lead < 0x80) && !readUtf8(bytes, at, Math.min(at + size, bytes.length)))
      throw invalidText(bytes, at, { format, reason: NOT_UTF8 });
  }
}

/** The whole code units of UTF-16, unchecked. Many hosts have no decoder for it. */
export function utf16Units(bytes: Uint8Array, encoding: "utf-16le" | "utf-16be"): string {
  const view = viewOf(bytes);
  const pieces: string[] = [];
  for (let at = 0; at + 1 < bytes.length; ) {
    const units: number[] = [];
    for (; at + 1 < bytes.length && units.length < 8192; at += 2)
      units.push(view.getUint16(at, encoding === "utf-16le"));
    pieces.push(String.fromCharCode(...units));
  }
  return pieces.join("");
}

function decodeUtf16(bytes: Uint8Array, encoding: "utf-16le" | "utf-16be", format: string): string {
  memory.count(bytes.length * 2);
  const text = utf16Units(bytes, encoding).replace(/^\ufeff/, "");
  if (bytes.length % 2 === 0 && isWellFormed(text)) return text;
  const fault = text.search(LONE_SURROGATE);
  throw invalidText(text, fault < 0 ? text.length : fault, { format, reason: "invalid UTF-16" });
}

/** Decodes UTF-8 or UTF-16 and drops a byte-order mark. `format` names the text in errors. */
export function decodeText(bytes: Uint8Array, format: string): string {
  refuseZeros(bytes, format);
  const utf16 = utf16Of(bytes);
  if (utf16) return decodeUtf16(bytes, utf16, format);
  const utf8 = withoutMark(bytes);
  memory.beforeText(utf8, 0, utf8.length);
  const text = readUtf8(utf8, 0, utf8.length);
  if (text === undefined) checkUtf8(utf8, format);
  return text as string;
}

/** The same text as UTF-8 without a mark, for a reader that checks it as it goes. */
export function asPlainUtf8(bytes: Uint8Array, format: string): Uint8Array {
  const first = bytes[0] as number;
  return first > 0 && first < 0x80 && bytes[1] !== 0 ? bytes : utf8Of(bytes, format);
}

/** The same text as valid UTF-8. */
export function utf8Of(bytes: Uint8Array, format: string): Uint8Array {
  if (utf16Of(bytes)) return encodeUtf8(decodeText(bytes, format));
  refuseZeros(bytes, format);
  const utf8 = withoutMark(bytes);
  checkUtf8(utf8, format);
  return utf8;
}

/** A number's text, with an exponent wherever bare digits would be read back as a bigint. */
export function numberText(value: number): string {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER ? value.toExponential() : String(value);
}

/** As JavaScript prints them, and as Python writes them bare in JSON. */
export const NON_FINITE_TEXT = /^(?:NaN|-?Infinity)$/;

// biome-ignore lint/suspicious/noControlCharactersInRegex: no text format allows them unescaped
export const CONTROL_CHARACTER = /[\x00-\x08\x0b\x0c\x0e-\x1f]/;

export function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

export function hexOf(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}

export function uuidText(bytes: Uint8Array): string | undefined {
  if (bytes.length !== 16) return undefined;
  return hexOf(bytes).replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}
