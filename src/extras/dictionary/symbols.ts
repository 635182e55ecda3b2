/** Distances are numbered after the literals and lengths, so that one list holds a block's symbols. */
export const FIRST_DISTANCE = 288;
export const ALPHABET = FIRST_DISTANCE + 32;
export const LONGEST_MATCH = 258;

/** The symbols of a block or of its header, before they have codes. */
export class Symbols {
  /** From the lowest bit: 9 bits of a symbol, 4 for the width of its extra bits, and then those. */
  readonly items: Int32Array;
  readonly counts: Int32Array;
  length = 0;
  extraBits = 0;

  constructor(alphabet: number, capacity: number) {
    this.items = new Int32Array(capacity);
    this.counts = new Int32Array(alphabet);
  }

  clear(): void {
    this.counts.fill(0);
    this.length = 0;
    this.extraBits = 0;
  }

  add(symbol: number, width = 0, extra = 0): void {
    this.items[this.length++] = symbol | (width << 9) | (extra << 13);
    (this.counts[symbol] as number)++;
    this.extraBits += width;
  }

  addMatch(length: number, distance: number): void {
    if (length === LONGEST_MATCH) this.add(285);
    else this.addRanged(257, length - 3, 2);
    this.addRanged(FIRST_DISTANCE, distance - 1, 1);
  }

  /** Lengths and distances come in groups of `2 ** shift` ranges, each group's twice as wide as the last's. */
  private addRanged(first: number, value: number, shift: number): void {
    const width = Math.max(0, 31 - Math.clz32(value) - shift);
    this.add(first + (width << shift) + (value >> width), width, value & ((1 << width) - 1));
  }

  /** How many bits they take in a code with these lengths. */
  bitsWith(lengths: Uint8Array): number {
    const { counts } = this;
    let bits = this.extraBits;
    for (let symbol = 0; symbol < counts.length; symbol++)
      bits += (counts[symbol] as number) * (lengths[symbol] as number);
    return bits;
  }
}
