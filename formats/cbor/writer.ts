import { bytesOf } from "../bytes/buffer.js";
import { chunk, chunkView, type Write, writeRaw } from "../bytes/output.js";
import { headWriters } from "../counted/heads.js";
import { type CountedWriter, withTrees } from "../counted/writer.js";
import { isBytes, isDate } from "../tree.js";
import { toHalf } from "./halves.js";
import { tagOfArray } from "./typed-arrays.js";

export interface CborWriter extends CountedWriter {
  /** Writes any number as a float, in the fewest bytes that hold it. */
  readonly float: Write<number>;
  readonly tag: Write<bigint>;
}

/** A closure, since a bundler makes variables of a module's constants, and V8 then has to check them. */
function makeWriter(bytes: Uint8Array, view: DataView): CborWriter {
  const { sized, text } = headWriters;
  const TWO_32 = 0x100000000;

  function byte(at: number, value: number): number {
    bytes[at] = value;
    return at + 1;
  }

  /** `major` is a marker whose low five bits are clear. The argument is below 2^32. */
  function head(at: number, major: number, argument: number): number {
    return argument < 24 ? byte(at, major | argument) : sized(at, major | 24, argument);
  }

  function int(at: number, value: number): number {
    return value >= 0 && value < TWO_32 ? head(at, 0, value) : rareInt(at, value);
  }

  function rareInt(at: number, value: number): number {
    const major = value < 0 ? 0x20 : 0;
    const argument = value < 0 ? -1 - value : value;
    if (argument < TWO_32) return head(at, major, argument);
    bytes[at] = major | 27;
    view.setUint32(at + 1, argument / TWO_32);
    view.setUint32(at + 5, argument);
    return at + 9;
  }

  /** Kept short, so that V8 copies it into its callers and need not box the number. */
  function number(at: number, value: number): number {
    // This also sends NaN and the infinities away.
    if (!(Math.floor(value) < value) || Math.fround(value) === value) return shortNumber(at, value);
    bytes[at] = 0xfb;
    view.setFloat64(at + 1, value);
    return at + 9;
  }

  function shortNumber(at: number, value: number): number {
    return Number.isSafeInteger(value) ? int(at, value) : float(at, value);
  }

  function float(at: number, value: number): number {
    if (Number.isNaN(value)) return half(at, 0x7e00);
    if (Math.fround(value) !== value) {
      view.setFloat64(byte(at, 0xfb), value);
      return at + 9;
    }
    view.setFloat32(byte(at, 0xfa), value);
    const single = view.getInt32(at + 1);
    const bits = value === 0 ? single >>> 16 : toHalf(single);
    return bits < 0 ? at + 5 : half(at, bits);
  }

  function half(at: number, bits: number): number {
    view.setUint16(byte(at, 0xf9), bits);
    return at + 3;
  }

  function longHead(at: number, major: number, argument: bigint): number {
    if (argument < TWO_32) return head(at, major, Number(argument));
    view.setBigUint64(byte(at, major | 27), argument);
    return at + 9;
  }

  function bigint(at: number, value: bigint): number {
    const argument = value < 0n ? -1n - value : value;
    if (argument >> 64n === 0n) return longHead(at, value < 0n ? 0x20 : 0, argument);
    const digits = argument.toString(16);
    const data = Uint8Array.from({ length: (digits.length + 1) >> 1 }, (_, index) => {
      const end = index * 2 + 2 - (digits.length & 1);
      return Number.parseInt(digits.substring(end - 2, end), 16);
    });
    return binary(byte(at, value < 0n ? 0xc3 : 0xc2), data);
  }

  const binary: Write<Uint8Array> = (at, data) => writeRaw(head(at, 0x40, data.length), data);
  const string: Write<string> = (at, value) => text(at, value, 0x60, 24, 0x78);
  const boolean: Write<boolean | null> = (at, value) => byte(at, value ? 0xf5 : value === null ? 0xf6 : 0xf4);
  // A double tells any two milliseconds of a Date's range apart.
  const date: Write<Date> = (at, value) => number(byte(at, 0xc1), value.getTime() / 1000);
  const openList: Write<number> = (at, count) => head(at, 0x80, count);
  const openMap: Write<number> = (at, count) => head(at, 0xa0, count);

  const writer = withTrees({ boolean, int, number, string, date, openList, openMap }, (at, value) => {
    if (typeof value === "bigint") return bigint(at, value);
    if (isDate(value)) return date(at, value);
    if (isBytes(value)) return binary(at, value);
    return binary(head(at, 0xc0, tagOfArray(value) as number), bytesOf(value as ArrayBufferView));
  });
  return { ...writer, float, tag: (at, tag) => longHead(at, 0xc0, tag) };
}

export const cborWriter: CborWriter = /* @__PURE__ */ makeWriter(chunk, chunkView);
