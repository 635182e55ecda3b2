import { chunk, chunkView, FULL, flush, writeRaw } from "../bytes/output.js";
import { characterWriters, encodeUtf8, isWellFormed, SHORT_WRITE, utf8WriterFor } from "../bytes/utf8.js";

// MessagePack and CBOR start a value with a marker, which holds a small size itself or is followed by a larger one.

/** The markers are arguments, since V8 treats what a closure sees as constant only while there is one such closure. */
export interface HeadWriters {
  /** Writes `size` in one, two or four bytes, after the marker `first`, `first + 1` or `first + 2`. */
  sized(at: number, first: number, size: number): number;
  /** The same in two or four bytes. */
  widelySized(at: number, first: number, size: number): number;
  /** Writes a string. A size below `limit` is added to the marker `small`, and any other follows `first`, as for `sized`. */
  text(at: number, value: string, small: number, limit: number, first: number): number;
}

/** A closure, since a bundler makes variables of a module's constants, and V8 then has to check them. */
function makeWriters(bytes: Uint8Array, view: DataView, full: number): HeadWriters {
  const writeNatively = utf8WriterFor(bytes);
  const { writeUnit, writePair, looksForeign } = characterWriters;
  /** Up to these lengths, a loop beats the cost of calling native code: for ASCII, and for other text. */
  const SHORT_ASCII = SHORT_WRITE;
  const SHORT_TEXT = 1024;

  function sized(at: number, first: number, size: number): number {
    if (size >= 0x100) return widelySized(at, first + 1, size);
    view.setUint16(at, (first << 8) | size);
    return at + 2;
  }

  function widelySized(at: number, first: number, size: number): number {
    if (size < 0x10000) {
      view.setUint32(at, (first << 24) | (size << 8));
      return at + 3;
    }
    bytes[at] = first + 1;
    view.setUint32(at + 1, size);
    return at + 5;
  }

  function text(position: number, value: string, small: number, limit: number, first: number): number {
    const at = position > full ? flush(position) : position;
    const length = value.length;
    if (length > SHORT_ASCII) return longText(at, value, small, limit, first);
    const start = length < limit ? at + 1 : at + 2;
    let seen = 0;
    let index = 0;
    for (; index + 3 < length; index += 4) {
      const a = value.charCodeAt(index);
      const b = value.charCodeAt(index + 1);
      const c = value.charCodeAt(index + 2);
      const d = value.charCodeAt(index + 3);
      view.setInt32(start + index, a | (b << 8) | (c << 16) | (d << 24), true);
      seen |= a | b | c | d;
    }
    for (; index < length; index++) {
      const code = value.charCodeAt(index);
      bytes[start + index] = code;
      seen |= code;
    }
    if (seen >= 0x80) return withHeader(at, start, writeShortUtf8(start, value), small, limit, first);
    if (length < limit) bytes[at] = small | length;
    else view.setUint16(at, (first << 8) | length);
    return start + length;
  }

  function longText(position: number, value: string, small: number, limit: number, first: number): number {
    const { length } = value;
    if (length * 3 > full) {
      if (!isWellFormed(value)) refuseSurrogate();
      const data = encodeUtf8(value);
      return writeRaw(sized(position, first, data.length), data);
    }
    const at = position + length * 3 > full ? flush(position) : position;
    const start = at + (length < limit ? 1 : length < 0x100 ? 2 : 3);
    if (looksForeign(value) && length <= SHORT_TEXT)
      return withHeader(at, start, writeShortUtf8(start, value), small, limit, first);
    const size = writeNatively(value, start);
    return withHeader(at, start, size === length || isWellFormed(value) ? start + size : -1, small, limit, first);
  }

  /** The header's size was guessed as if for ASCII, so the text is moved if that was wrong. */
  function withHeader(at: number, start: number, end: number, small: number, limit: number, first: number): number {
    if (end < 0) refuseSurrogate();
    const size = end - start;
    const finalStart = at + (size < limit ? 1 : size < 0x100 ? 2 : 3);
    if (finalStart !== start) bytes.copyWithin(finalStart, start, end);
    if (size < limit) bytes[at] = small | size;
    else if (size < 0x100) view.setUint16(at, (first << 8) | size);
    else {
      bytes[at] = first + 1;
      view.setUint16(at + 1, size);
    }
    return finalStart + size;
  }

  /** Returns where the text ends, or -1 for a lone surrogate. */
  function writeShortUtf8(start: number, value: string): number {
    let at = start;
    for (let index = 0; index < value.length && at >= 0; index++) {
      const code = value.charCodeAt(index);
      if (code < 0x80) bytes[at++] = code;
      else if (code >> 11 !== 0x1b) at = writeUnit(view, at, code);
      else at = writePair(view, at, code, value.charCodeAt(++index));
    }
    return at;
  }

  function refuseSurrogate(): never {
    throw new RangeError("UTF-8 cannot hold a lone surrogate");
  }

  return { sized, widelySized, text };
}

export const headWriters: HeadWriters = /* @__PURE__ */ makeWriters(chunk, chunkView, FULL);
