import { HAS_QUICK_TEXT, type NodeBuffer, nodeBuffer } from "./buffer.js";
import { decodeByHost, encodeByHost, writeByHost } from "./host-text.js";

/** Up to these lengths, a loop in JavaScript beats the cost of calling native code. */
const SHORT_READ = 32;

export const SHORT_WRITE: number = HAS_QUICK_TEXT ? 23 : 40;

/** One array per length, since `fromCharCode` takes all of an array. */
const charCodes: number[][] = Array.from({ length: SHORT_READ + 1 }, (_, length) => new Array(length).fill(0));

export const LONE_SURROGATE = /\p{Surrogate}/u;

export function isWellFormed(text: string): boolean {
  return (text as { isWellFormed?: () => boolean }).isWellFormed?.() ?? !LONE_SURROGATE.test(text);
}

export function encodeUtf8(text: string): Uint8Array {
  return nodeBuffer ? nodeBuffer.from(text) : encodeByHost(text);
}

/** Returns the bytes written. The target is from `allocate`, with room for three bytes a character. */
export function writeUtf8(text: string, target: Uint8Array, offset: number): number {
  if (nodeBuffer) return (target as NodeBuffer).utf8Write(text, offset, target.length - offset);
  return writeByHost(text, target.subarray(offset));
}

/** The same for one target, which V8 can then take for a constant. */
export function utf8WriterFor(target: Uint8Array): (text: string, offset: number) => number {
  const { length } = target;
  if (nodeBuffer) return (text, offset) => (target as NodeBuffer).utf8Write(text, offset, length - offset);
  return (text, offset) => writeUtf8(text, target, offset);
}

const PIECE = 1024 * 1024;

/** Where the character that holds the byte at `at` starts. */
export function startOfCharacter(bytes: Uint8Array, at: number): number {
  let start = at;
  while (start > at - 3 && ((bytes[start] ?? 0) & 0xc0) === 0x80) start--;
  return start;
}

/** Where the first piece that is not UTF-8 starts, or -1. A text of the whole may not fit in memory. */
export function invalidPiece(bytes: Uint8Array): number {
  for (let start = 0, end = 0; start < bytes.length; start = end) {
    end = startOfCharacter(bytes, Math.min(start + PIECE, bytes.length));
    if (readUtf8(bytes, start, end) === undefined) return start;
  }
  return -1;
}

/** Returns undefined for invalid UTF-8. The source has been through `asBuffer`. */
export function readUtf8(source: Uint8Array, start: number, end: number): string | undefined {
  const length = end - start;
  if (length <= SHORT_READ) {
    const codes = charCodes[length] as number[];
    let seen = 0;
    for (let index = 0; index < length; index++) {
      const byte = source[start + index] as number;
      codes[index] = byte;
      seen |= byte;
    }
    if (seen < 0x80) return String.fromCharCode.apply(null, codes);
  }
  if (nodeBuffer) {
    // Buffer replaces invalid bytes with U+FFFD, so only text that holds one needs a second look.
    const text = (source as NodeBuffer).utf8Slice(start, end);
    if (!text.includes("\ufffd")) return text;
    if (length > PIECE) return invalidPiece(source.subarray(start, end)) < 0 ? text : undefined;
  }
  return decodeByHost(source.subarray(start, end));
}

/** For writing text past ASCII. A character's writer returns where it ends, and may overshoot by a byte. */
export const characterWriters = {
  /** A guess from a few characters that much of a text is past Latin-1, which native code writes slowly. */
  looksForeign(text: string): boolean {
    const { length } = text;
    return (text.charCodeAt(length >> 2) | text.charCodeAt(length - (length >> 2) - 1)) > 0xff;
  },

  /** Takes a code unit that is no surrogate. */
  writeUnit(view: DataView, at: number, code: number): number {
    if (code < 0x800) {
      view.setUint16(at, 0x80c0 | (code >> 6) | ((code & 0x3f) << 8), true);
      return at + 2;
    }
    view.setInt32(at, 0x8080e0 | (code >> 12) | ((code << 2) & 0x3f00) | ((code & 0x3f) << 16), true);
    return at + 3;
  },

  /** Returns -1 unless the two are a pair of surrogates. */
  writePair(view: DataView, at: number, high: number, low: number): number {
    if (high >> 10 !== 0x36 || low >> 10 !== 0x37) return -1;
    const code = 0x10000 + ((high & 0x3ff) << 10) + (low & 0x3ff);
    view.setInt32(
      at,
      0xf0808080 | ((code << 6) & 0x7000000) | ((code << 4) & 0x3f0000) | ((code << 2) & 0x3f00) | (code & 0x3f),
    );
    return at + 4;
  },
} as const;
