import type { Write } from "../bytes/output.js";
import { chunk, chunkView } from "../bytes/output.js";
import { numberText } from "../text.js";
import type { Digits } from "./decimal.js";
import { findDigits } from "./decimal.js";

/** Writes numbers as `numberText` does. The caller checks the position. */
export interface NumberWriter {
  /** Takes a safe integer. */
  readonly int: Write<number>;
  /** Takes a finite number. */
  readonly number: Write<number>;
}

/** A closure, since a bundler makes variables of a module's constants, and V8 then has to check them. */
function makeWriter(bytes: Uint8Array, view: DataView): NumberWriter {
  const found: Digits = { head: 0, tail: 0, whole: 0 };
  /** The two digits of each number below a hundred, as they stand in memory. */
  const pairs = Uint16Array.from({ length: 100 }, (_, value) => 0x3030 + ((value / 10) | 0) + (value % 10) * 0x100);

  /** Writes exactly `width` digits. */
  function padded(start: number, value: number, width: number): number {
    let rest = value;
    let at = start + width;
    while (at - start >= 2) {
      const hundreds = (rest / 100) | 0;
      at -= 2;
      view.setUint16(at, pairs[rest - hundreds * 100] as number, true);
      rest = hundreds;
    }
    if (at > start) bytes[start] = 0x30 + rest;
    return start + width;
  }

  function fourDigits(at: number, value: number): void {
    const hundreds = Math.imul(value, 5243) >> 19;
    view.setInt32(at, (pairs[hundreds] as number) | ((pairs[value - hundreds * 100] as number) << 16), true);
  }

  function eightDigits(at: number, value: number): number {
    const high = (value / 1e4) | 0;
    fourDigits(at, high);
    fourDigits(at + 4, value - high * 1e4);
    return at + 8;
  }

  /** Takes a number below a billion. */
  function digits(at: number, value: number): number {
    const width =
      value < 1e4
        ? value < 100
          ? value < 10
            ? 1
            : 2
          : value < 1e3
            ? 3
            : 4
        : value < 1e6
          ? value < 1e5
            ? 5
            : 6
          : value < 1e8
            ? value < 1e7
              ? 7
              : 8
            : 9;
    return padded(at, value, width);
  }

  function afterSign(at: number, value: number): number {
    bytes[at] = 0x2d;
    return value < 0 ? at + 1 : at;
  }

  function int(start: number, value: number): number {
    const at = afterSign(start, value);
    const size = Math.abs(value);
    if (size < 1e9) return digits(at, size | 0);
    // Exact: no safe integer is so close below a multiple that the quotient rounds up to it.
    const high = Math.floor(size / 1e8);
    return eightDigits(digits(at, high | 0), (size - high * 1e8) | 0);
  }

  function ascii(at: number, text: string): number {
    for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
    return at + text.length;
  }

  function number(at: number, value: number): number {
    if (Number.isSafeInteger(value)) return int(at, value);
    const size = Math.abs(value);
    if (!findDigits(size, found)) return ascii(at, numberText(value));
    // The digits go one place late, or after the zeros of "0.00", and those before the point then move up.
    const start = afterSign(at, value);
    const { head, tail, whole } = found;
    let end = whole > 0 ? start + 1 : start + 2 - whole;
    for (let zero = start; zero < end; zero++) bytes[zero] = 0x30;
    const first = (head / 1e8) | 0;
    bytes[end] = 0x30 + first;
    end = eightDigits(end + 1, head - first * 1e8);
    if (tail > 0) end = eightDigits(end, tail);
    for (let index = start; index < start + whole; index++) bytes[index] = bytes[index + 1] as number;
    bytes[start + Math.max(whole, 1)] = 0x2e;
    while (bytes[end - 1] === 0x30) end--;
    return end;
  }

  return { int, number };
}

export const numberWriter: NumberWriter = /* @__PURE__ */ makeWriter(chunk, chunkView);
