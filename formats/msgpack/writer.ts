import type { Write } from "../bytes/output.js";
import { chunk, chunkView, FULL, flush, writeRaw } from "../bytes/output.js";
import { characterWriters, encodeUtf8, isWellFormed, SHORT_WRITE, utf8WriterFor } from "../bytes/utf8.js";
import type { Tree } from "../tree.js";
import { fitsInt64, isBytes, isPlainObject, narrowInteger } from "../tree.js";
import { isExtension } from "./extensions.js";

/** Writes each value in its smallest form. Those of a fixed size leave the check of the position to their caller. */
export interface MsgpackWriter {
  readonly boolean: Write<boolean>;
  /** Takes a safe integer. */
  readonly int: Write<number>;
  readonly number: Write<number>;
  readonly string: Write<string>;
  readonly date: Write<Date>;
  readonly openList: Write<number>;
  readonly openMap: Write<number>;
  readonly tree: Write<Tree>;
}

/** A closure, since a bundler makes variables of a module's constants, and the engine then has to check them. */
function makeWriter(bytes: Uint8Array, view: DataView, full: number): MsgpackWriter {
  const writeNatively = utf8WriterFor(bytes);
  const { writeUnit, writePair, looksForeign } = characterWriters;
  const TWO_32 = 0x100000000;
  /** The last instant that the four- and eight-byte timestamps reach, in seconds. */
  const LAST_SHORT_TIMESTAMP = 2 ** 34 - 1;
  /** Up to these lengths, a loop beats the cost of calling native code: for ASCII, and for other text. */
  const SHORT_ASCII = SHORT_WRITE;
  const SHORT_TEXT = 1024;

  function byte(at: number, value: number): number {
    bytes[at] = value;
    return at + 1;
  }

  /** Writes `size` in one, two or four bytes, after the marker `first`, `first + 1` or `first + 2`. */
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

  function int(at: number, value: number): number {
    if (value >= -32 && value < 0x80) return byte(at, value);
    return value > 0 && value < TWO_32 ? sized(at, 0xcc, value) : wideInt(at, value);
  }

  function wideInt(at: number, value: number): number {
    if (value > 0 || value < -0x80000000) {
      bytes[at] = value > 0 ? 0xcf : 0xd3;
      view.setInt32(at + 1, Math.floor(value / TWO_32));
      view.setUint32(at + 5, value);
      return at + 9;
    }
    const width = value >= -0x80 ? 1 : value >= -0x8000 ? 2 : 4;
    bytes[at] = 0xd0 + (width >> 1);
    view.setInt32(at + 1, value << (32 - 8 * width));
    return at + 1 + width;
  }

  /** Kept short, so that the engine copies it into its callers and need not box the number. */
  function number(at: number, value: number): number {
    // This also sends NaN and the infinities away.
    if (!(Math.floor(value) < value)) return wholeNumber(at, value);
    bytes[at] = 0xcb;
    view.setFloat64(at + 1, value);
    return at + 9;
  }

  function wholeNumber(at: number, value: number): number {
    if (Number.isSafeInteger(value)) return int(at, value);
    bytes[at] = 0xcb;
    // NaNs differ in their bits, and equal values must give equal bytes.
    if (Number.isNaN(value)) view.setBigUint64(at + 1, 0x7ff8000000000000n);
    else view.setFloat64(at + 1, value);
    return at + 9;
  }

  function string(position: number, value: string): number {
    const at = position > full ? flush(position) : position;
    const length = value.length;
    if (length > SHORT_ASCII) return longString(at, value);
    const start = length < 32 ? at + 1 : at + 2;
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
    if (seen >= 0x80) return withHeader(at, start, writeShortUtf8(start, value));
    if (length < 32) bytes[at] = 0xa0 | length;
    else view.setUint16(at, 0xd900 | length);
    return start + length;
  }

  function longString(position: number, value: string): number {
    const { length } = value;
    if (length * 3 > full) {
      if (!isWellFormed(value)) refuseSurrogate();
      const data = encodeUtf8(value);
      return writeRaw(sized(position, 0xd9, data.length), data);
    }
    const at = position + length * 3 > full ? flush(position) : position;
    const start = at + (length < 32 ? 1 : length < 0x100 ? 2 : 3);
    if (looksForeign(value) && length <= SHORT_TEXT) return withHeader(at, start, writeShortUtf8(start, value));
    const size = writeNatively(value, start);
    return withHeader(at, start, size === length || isWellFormed(value) ? start + size : -1);
  }

  /** The header's size was guessed as if for ASCII, so the text is moved if that was wrong. */
  function withHeader(at: number, start: number, end: number): number {
    if (end < 0) refuseSurrogate();
    const size = end - start;
    const finalStart = at + (size < 32 ? 1 : size < 0x100 ? 2 : 3);
    if (finalStart !== start) bytes.copyWithin(finalStart, start, end);
    if (size < 32) bytes[at] = 0xa0 | size;
    else if (size < 0x100) view.setUint16(at, 0xd900 | size);
    else view.setUint16(byte(at, 0xda), size);
    return finalStart + size;
  }

  /** Returns where the text ends, or -1 for a lone surrogate. */
  function writeShortUtf8(start: number, text: string): number {
    let at = start;
    for (let index = 0; index < text.length && at >= 0; index++) {
      const code = text.charCodeAt(index);
      if (code < 0x80) bytes[at++] = code;
      else if (code >> 11 !== 0x1b) at = writeUnit(view, at, code);
      else at = writePair(view, at, code, text.charCodeAt(++index));
    }
    return at;
  }

  function refuseSurrogate(): never {
    throw new RangeError("MessagePack cannot hold a lone surrogate");
  }

  function date(at: number, value: Date): number {
    const time = value.getTime();
    const seconds = Math.floor(time / 1000);
    const nanoseconds = (time - seconds * 1000) * 1e6;
    if (seconds < 0 || seconds > LAST_SHORT_TIMESTAMP) {
      view.setUint32(at, 0xc70cff00);
      view.setUint32(at + 3, nanoseconds);
      view.setInt32(at + 7, Math.floor(seconds / TWO_32));
      view.setUint32(at + 11, seconds);
      return at + 15;
    }
    if (nanoseconds === 0 && seconds < TWO_32) {
      view.setUint16(at, 0xd6ff);
      view.setUint32(at + 2, seconds);
      return at + 6;
    }
    view.setUint16(at, 0xd7ff);
    view.setUint32(at + 2, (nanoseconds << 2) | (seconds / TWO_32));
    view.setUint32(at + 6, seconds);
    return at + 10;
  }

  function bigint(at: number, value: bigint): number {
    const narrow = narrowInteger(value);
    if (typeof narrow === "number") return int(at, narrow);
    if (!fitsInt64(value)) throw new RangeError("MessagePack cannot hold an integer past 64 bits");
    view.setBigUint64(byte(at, value > 0n ? 0xcf : 0xd3), value);
    return at + 9;
  }

  function extension(at: number, type: number, data: Uint8Array): number {
    const fixed = [1, 2, 4, 8, 16].indexOf(data.length);
    return writeRaw(byte(fixed >= 0 ? byte(at, 0xd4 + fixed) : sized(at, 0xc7, data.length), type), data);
  }

  const boolean: Write<boolean> = (at, value) => byte(at, value ? 0xc3 : 0xc2);
  const openList: Write<number> = (at, count) => (count < 16 ? byte(at, 0x90 | count) : widelySized(at, 0xdc, count));
  const openMap: Write<number> = (at, count) => (count < 16 ? byte(at, 0x80 | count) : widelySized(at, 0xde, count));

  function tree(position: number, value: Tree): number {
    let at = position > full ? flush(position) : position;
    if (typeof value === "string") return string(at, value);
    if (typeof value === "number") return number(at, value);
    if (typeof value === "boolean") return boolean(at, value);
    if (typeof value === "bigint") return bigint(at, value);
    if (value === null) return byte(at, 0xc0);
    if (Array.isArray(value)) {
      at = openList(at, value.length);
      for (let index = 0; index < value.length; index++) at = tree(at, value[index] as Tree);
      return at;
    }
    if (isPlainObject(value)) {
      const keys = Object.keys(value);
      at = openMap(at, keys.length);
      for (const key of keys) at = tree(string(at, key), value[key] as Tree);
      return at;
    }
    if (isBytes(value)) return writeRaw(sized(at, 0xc4, value.length), value);
    return isExtension(value) ? extension(at, value.type, value.data as Uint8Array) : date(at, value);
  }

  return { boolean, int, number, string, date, openList, openMap, tree };
}

export const msgpackWriter: MsgpackWriter = /* @__PURE__ */ makeWriter(chunk, chunkView, FULL);
