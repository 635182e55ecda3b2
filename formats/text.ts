import { asBuffer } from "./bytes/buffer.js";
import { readUtf8 } from "./bytes/utf8.js";
import { invalidText } from "./fault.js";

/** Tells UTF-16 by its byte-order mark, or by the zero half of a first ASCII character. */
export function utf16Of(bytes: Uint8Array): "utf-16le" | "utf-16be" | undefined {
  const [first, second] = bytes;
  if (first === undefined || second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (isAsciiText(first) && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && isAsciiText(second))) return "utf-16be";
  return undefined;
}

function isAsciiText(byte: number): boolean {
  return byte >= 9 && byte < 0x7f;
}

/** Decodes UTF-8 or UTF-16 and drops a byte-order mark. `format` names the text in errors. */
export function decodeText(bytes: Uint8Array, format: string): string {
  const utf16 = utf16Of(bytes);
  if (utf16 ? bytes[2] === 0 && bytes[3] === 0 : bytes[0] === 0 && bytes[1] === 0) {
    throw invalidText(format, "", "zero bytes, as in UTF-32 or binary data; save the file as UTF-8");
  }
  const text = utf16 ? decodeStrictly(bytes, utf16) : readUtf8(asBuffer(bytes), 0, bytes.length);
  if (text !== undefined) return text.charCodeAt(0) === 0xfeff ? text.slice(1) : text;

  const lenient = new TextDecoder(utf16).decode(bytes);
  const reason = utf16
    ? "invalid UTF-16"
    : "invalid UTF-8; if the file is in a legacy code page such as Windows-1252, save it as UTF-8";
  throw invalidText(format, lenient.slice(0, lenient.indexOf("\ufffd")), reason);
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
