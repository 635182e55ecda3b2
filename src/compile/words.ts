/** A stretch of constant bytes as one number, named as DataView's methods name it. */
export interface Word {
  readonly offset: number;
  readonly type: "Float64" | "Int32" | "Uint16" | "Uint8";
  readonly value: number;
}

const WIDTHS = [
  [8, "Float64"],
  [4, "Int32"],
  [2, "Uint16"],
  [1, "Uint8"],
] as const;

/** Covers bytes with as few little-endian words as it takes. The last may overlap the one before. */
export function wordsOf(bytes: readonly number[]): Word[] {
  const view = new DataView(Uint8Array.from(bytes).buffer);
  for (const [width, type] of WIDTHS) {
    if (width > bytes.length) continue;
    const words: Word[] = [];
    for (let start = 0; start < bytes.length; start += width) {
      const offset = Math.min(start, bytes.length - width);
      words.push({ offset, type, value: view[`get${type}`](offset, true) });
    }
    // Zeros and NaNs are the doubles that do not stand for one pattern of bits.
    if (type !== "Float64" || words.every(({ value }) => value !== 0 && Number.isFinite(value))) return words;
  }
  return [];
}
