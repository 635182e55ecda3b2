import { chunk, chunkView, type Write, writeRaw } from "../bytes/output.js";
import { headWriters } from "../counted/heads.js";
import { type CountedWriter, withTrees } from "../counted/writer.js";
import { fitsInt64, isBytes, narrowInteger } from "../tree.js";
import { isExtension } from "./extensions.js";

/** A closure, since a bundler makes variables of a module's constants, and V8 then has to check them. */
function makeWriter(bytes: Uint8Array, view: DataView): CountedWriter {
  const { sized, widelySized, text } = headWriters;
  const TWO_32 = 0x100000000;
  /** The last instant that the four- and eight-byte timestamps reach, in seconds. */
  const LAST_SHORT_TIMESTAMP = 2 ** 34 - 1;

  function byte(at: number, value: number): number {
    bytes[at] = value;
    return at + 1;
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

  /** Kept short, so that V8 copies it into its callers and need not box the number. */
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

  const string: Write<string> = (at, value) => text(at, value, 0xa0, 32, 0xd9);
  const boolean: Write<boolean | null> = (at, value) => byte(at, value ? 0xc3 : value === null ? 0xc0 : 0xc2);
  const openList: Write<number> = (at, count) => (count < 16 ? byte(at, 0x90 | count) : widelySized(at, 0xdc, count));
  const openMap: Write<number> = (at, count) => (count < 16 ? byte(at, 0x80 | count) : widelySized(at, 0xde, count));

  return withTrees({ boolean, int, number, string, date, openList, openMap }, (at, value) => {
    if (typeof value === "bigint") return bigint(at, value);
    if (isBytes(value)) return writeRaw(sized(at, 0xc4, value.length), value);
    return isExtension(value) ? extension(at, value.type, value.data as Uint8Array) : date(at, value as Date);
  });
}

export const msgpackWriter: CountedWriter = /* @__PURE__ */ makeWriter(chunk, chunkView);
