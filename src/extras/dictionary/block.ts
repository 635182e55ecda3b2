import { type Code, codeOf, END_OF_BLOCK, fixedCodes, LENGTH_ORDER } from "../../../compression/zlib/codes.js";
import { allocate } from "../../../formats/bytes/buffer.js";
import { fitLengths } from "./huffman.js";
import { ALPHABET, FIRST_DISTANCE, Symbols } from "./symbols.js";

/** A code as a writer needs it: each symbol's bits, and how many they are. */
class CodeBook {
  readonly patterns = new Uint16Array(ALPHABET);
  readonly lengths = new Uint8Array(ALPHABET);

  /** Takes over a reader's table, where a symbol's first place is its pattern. */
  learn(code: Code, firstSymbol = 0): this {
    for (let at = code.length - 1; at >= 0; at--) {
      const entry = code[at] as number;
      this.patterns[firstSymbol + (entry >> 4)] = at;
      this.lengths[firstSymbol + (entry >> 4)] = entry & 15;
    }
    return this;
  }

  /** Gives patterns to the symbols in a range, by their lengths. */
  assign(from: number, to: number): this {
    return this.learn(codeOf(this.lengths.subarray(from, to)) as Code, from);
  }
}

class BitWriter {
  private held = 0;
  private heldBits = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private pos: number,
  ) {}

  put(value: number, width: number): void {
    this.held |= value << this.heldBits;
    for (this.heldBits += width; this.heldBits >= 8; this.heldBits -= 8) {
      this.bytes[this.pos++] = this.held;
      this.held >>= 8;
    }
  }

  putAll({ items, length }: Symbols, { patterns, lengths }: CodeBook): void {
    for (let at = 0; at < length; at++) {
      const item = items[at] as number;
      this.put(patterns[item & 511] as number, lengths[item & 511] as number);
      if (item > 511) this.put(item >> 13, (item >> 9) & 15);
    }
  }

  toWholeByte(): void {
    this.put(0, -this.heldBits & 7);
  }
}

/** Headers of text and binary data alike take about this, and 4 to 6 bits more for each symbol that has a code. */
const HEADER_BITS = 50;
const HEADER_BITS_PER_SYMBOL = 4.5;

/** What the symbols might take in a code of their own: their entropy, and a short header. */
function hopedBits({ counts, extraBits }: Symbols): number {
  const ofCode = (from: number, to: number): number => {
    let total = 0;
    let bits = 0;
    for (let symbol = from; symbol < to; symbol++) {
      const count = counts[symbol] as number;
      total += count;
      if (count > 0) bits += HEADER_BITS_PER_SYMBOL - (count > 1 ? count * Math.log2(count) : 0);
    }
    return bits + total * Math.log2(total || 1);
  };
  return HEADER_BITS + extraBits + ofCode(0, FIRST_DISTANCE) + ofCode(FIRST_DISTANCE, ALPHABET);
}

/** The first three bits of a stream's last block. */
const LAST_BLOCK = { stored: 0b001, fixed: 0b011, own: 0b101 };

/** Writes a message as one deflate block, of whichever of the three kinds is the shortest. */
export class BlockWriter {
  private readonly fixed = new CodeBook().learn(fixedCodes()[0]).learn(fixedCodes()[1], FIRST_DISTANCE);
  private readonly own = new CodeBook();
  /** The lengths of the block's own code, and the code in which those are written. */
  private readonly header = new Symbols(LENGTH_ORDER.length, ALPHABET);
  private readonly headerCode = new CodeBook();
  /** How many lengths the header lists of each code. */
  private literals = 0;
  private distances = 0;
  private listed = 0;

  /** Leaves room `before` and `after` the block, for the caller to fill. */
  write(message: Uint8Array, symbols: Symbols, before: number, after: number): Uint8Array {
    symbols.add(END_OF_BLOCK);
    const storedBits = 5 + 32 + message.length * 8;
    const fixedBits = symbols.bitsWith(this.fixed.lengths);
    let bits = Math.min(storedBits, fixedBits);
    // Planning a code is much of the work for a short message, which seldom gains by it.
    if (hopedBits(symbols) < bits) bits = Math.min(bits, this.planOwnCode(symbols));
    const bytes = allocate(before + Math.ceil((3 + bits) / 8) + after);
    const output = new BitWriter(bytes, before);
    if (bits === fixedBits) {
      output.put(LAST_BLOCK.fixed, 3);
      output.putAll(symbols, this.fixed);
    } else if (bits === storedBits) {
      output.put(LAST_BLOCK.stored, 8);
      output.put(message.length, 16);
      output.put(message.length ^ 0xffff, 16);
      bytes.set(message, before + 5);
    } else {
      output.put(LAST_BLOCK.own, 3);
      this.writeHeader(output);
      output.putAll(symbols, this.own.assign(0, this.literals).assign(FIRST_DISTANCE, ALPHABET));
    }
    output.toWholeByte();
    return bytes;
  }

  /** Returns the bits that the symbols would take in a code of their own, with its header. */
  private planOwnCode(symbols: Symbols): number {
    const { header } = this;
    const { lengths } = this.own;
    fitLengths(symbols.counts, 0, FIRST_DISTANCE, 15, lengths);
    fitLengths(symbols.counts, FIRST_DISTANCE, ALPHABET, 15, lengths);
    header.clear();
    this.literals = this.listLengths(0, FIRST_DISTANCE);
    this.distances = this.listLengths(FIRST_DISTANCE, ALPHABET);
    const headerLengths = this.headerCode.lengths;
    fitLengths(header.counts, 0, LENGTH_ORDER.length, 7, headerLengths);
    this.listed = LENGTH_ORDER.findLastIndex((symbol) => headerLengths[symbol] !== 0) + 1;
    return 14 + 3 * this.listed + header.bitsWith(headerLengths) + symbols.bitsWith(lengths);
  }

  /** Adds one code's lengths to the header, in runs and without the zeros at the end. Returns how many those are. */
  private listLengths(from: number, to: number): number {
    const { header } = this;
    const { lengths } = this.own;
    let end = to;
    while (lengths[end - 1] === 0) end--;
    for (let at = from, previous = 0; at < end; ) {
      const length = lengths[at] as number;
      const most = Math.min(end - at, length === 0 ? 138 : length === previous ? 6 : 1);
      let run = 1;
      while (run < most && lengths[at + run] === length) run++;
      if (run < 3) header.add(length);
      else if (length > 0) header.add(16, 2, run - 3);
      else if (run < 11) header.add(17, 3, run - 3);
      else header.add(18, 7, run - 11);
      at += run < 3 ? 1 : run;
      previous = length;
    }
    return end - from;
  }

  private writeHeader(output: BitWriter): void {
    const { headerCode, listed } = this;
    output.put(this.literals - 257, 5);
    output.put(this.distances - 1, 5);
    output.put(listed - 4, 4);
    for (const symbol of LENGTH_ORDER.slice(0, listed)) output.put(headerCode.lengths[symbol] as number, 3);
    output.putAll(this.header, headerCode.assign(0, LENGTH_ORDER.length));
  }
}
