// Constant bytes reach the writer and the reader as a few little-endian numbers, so that they are
// written or compared four or eight at a time. Shared methods do that rather than code in place,
// since generated code runs unoptimised until its own type has been used thousands of times.

/** Eight bytes as one double. Undefined for zeros and NaNs, which do not stand for one pattern of bits. */
function doubleAt(view: DataView, offset: number): number | undefined {
  const value = view.getFloat64(offset, true);
  return value !== 0 && Number.isFinite(value) ? value : undefined;
}

const scratch = new DataView(new ArrayBuffer(32));

export interface Words {
  /** The end of the name of the method that takes them. */
  readonly method: "Bytes" | "Ints" | "Doubles2" | "Doubles4";
  /** The count of bytes, and then the words. */
  readonly values: readonly number[];
}

/** Undefined where no method fits. */
export function asWords(bytes: readonly number[]): Words | undefined {
  const { length } = bytes;
  if (length > scratch.byteLength) return undefined;
  if (length < 4)
    return { method: "Bytes", values: [length, (bytes[0] ?? 0) | ((bytes[1] ?? 0) << 8) | ((bytes[2] ?? 0) << 16)] };
  for (let at = 0; at < length; at++) scratch.setUint8(at, bytes[at] as number);
  if (length < 8)
    return { method: "Ints", values: [length, scratch.getInt32(0, true), scratch.getInt32(length - 4, true)] };
  // The words at the end overlap those at the start.
  const offsets = length <= 16 ? [0, length - 8] : [0, 8, length - 16, length - 8];
  const words = offsets.map((offset) => doubleAt(scratch, offset));
  return words.includes(undefined)
    ? undefined
    : { method: length <= 16 ? "Doubles2" : "Doubles4", values: [length, ...(words as number[])] };
}
