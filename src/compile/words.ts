import { viewOf } from "../../formats/bytes/buffer.js";

type WordType = "Float64" | "Int32" | "Uint16" | "Uint8";

/** Generates something for a stretch of constant bytes, given as one little-endian number of a DataView type. */
type EachWord = (type: WordType, offset: number, value: number) => string;

const TYPES: Readonly<Record<number, WordType>> = { 8: "Float64", 4: "Int32", 2: "Uint16", 1: "Uint8" };

/** Covers bytes with as few words as it takes, and joins what `each` makes of them. The last may overlap the one before. */
export function mapWords(bytes: Uint8Array, separator: string, each: EachWord, widest = 8): string {
  let width = widest;
  while (width > bytes.length) width /= 2;
  const type = TYPES[width] as WordType;
  const view = viewOf(bytes);
  let text = "";
  for (let start = 0; start < bytes.length; start += width) {
    const offset = Math.min(start, bytes.length - width);
    const value = view[`get${type}`](offset, true);
    // Zeros and NaNs are the doubles that do not stand for one pattern of bits.
    if (width === 8 && (value === 0 || !Number.isFinite(value))) return mapWords(bytes, separator, each, 4);
    text += (start > 0 ? separator : "") + each(type, offset, value);
  }
  return text;
}
