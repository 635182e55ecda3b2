import { asBuffer } from "./bytes/buffer.js";
import { encodeUtf8, readUtf8 } from "./bytes/utf8.js";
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

const PIECE = 1024 * 1024;

function refuseZeros(bytes: Uint8Array, format: string): void {
  if (utf16Of(bytes) ? bytes[2] === 0 && bytes[3] === 0 : bytes[0] === 0 && bytes[1] === 0) {
    throw invalidText("", 0, { format, reason: "zero bytes, as in UTF-32 or binary data; save the file as UTF-8" });
  }
}

function withoutMark(bytes: Uint8Array): Uint8Array {
  return asBuffer(hasMarkAt(bytes, 0) ? bytes.subarray(3) : bytes);
}

/** Where the character that holds the byte at `at` starts. */
export function startOfCharacter(bytes: Uint8Array, at: number): number {
  let start = at;
  while (start > at - 3 && ((bytes[start] ?? 0) & 0xc0) === 0x80) start--;
  return start;
}

/** Goes piece by piece, so that no text of the whole is made. */
function checkUtf8(bytes: Uint8Array, format: string): void {
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = startOfCharacter(bytes, Math.min(start + PIECE, bytes.length));
    if (readUtf8(bytes, start, end) !== undefined) continue;
    const again = encodeUtf8(new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes.subarray(start, end)));
    const fault = again.findIndex((byte, at) => byte !== bytes[start + at]);
    throw invalidText(bytes, start + startOfCharacter(again, fault), { format, reason: NOT_UTF8 });
  }
}

function decodeUtf16(bytes: Uint8Array, encoding: string, format: string): string {
  memory.count(bytes.length);
  const text = decodeStrictly(bytes, encoding);
  if (text !== undefined) return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;
  const lenient = new TextDecoder(encoding).decode(bytes);
  throw invalidText(lenient, lenient.indexOf("\ufffd"), { format, reason: "invalid UTF-16" });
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

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
  } catch {
    return undefined;
  }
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
