import { viewOf } from "../../../formats/bytes/buffer.js";

// Constant bytes reach the writer and the reader as a few little-endian numbers, so that they are
// written or compared four or eight at a time. Shared methods do that rather than code in place,
// since generated code runs unoptimised until its own type has been used thousands of times.

/** Eight bytes as one double. Undefined for zeros and NaNs, which do not stand for one pattern of bits. */
function doubleAt(view: DataView, offset: number): number | undefined {
  const value = view.getFloat64(offset, true);
  return value !== 0 && Number.isFinite(value) ? value : undefined;
}

/** The end of a method's name and its arguments, as in `Doubles2(11, a, b)`; undefined where none fits. */
export function asWords(bytes: Uint8Array): string | undefined {
  const { length } = bytes;
  const view = viewOf(bytes);
  if (length < 4) return `Bytes(${length}, ${(bytes[0] ?? 0) | ((bytes[1] ?? 0) << 8) | ((bytes[2] ?? 0) << 16)})`;
  if (length < 8) return `Ints(${length}, ${view.getInt32(0, true)}, ${view.getInt32(length - 4, true)})`;
  if (length > 32) return undefined;
  // The words at the end overlap those at the start.
  const offsets = length <= 16 ? [0, length - 8] : [0, 8, length - 16, length - 8];
  const words = offsets.map((offset) => doubleAt(view, offset));
  return words.includes(undefined) ? undefined : `Doubles${words.length}(${length}, ${words.join(", ")})`;
}
