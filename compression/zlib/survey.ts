import type { Cursor } from "../cursor.js";
import { inflatesTooFar } from "../fault.js";

// fflate inflates many streams that RFC 1951 forbids, to wrong bytes, and tells neither where a stream ends
// nor how large it will be. So a stream is walked here first, with zlib's checks and with no output.

const END_OF_BLOCK = 256;
const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** For each pattern of its longest code's bits: the symbol times 16 plus the code's length, or 0 for no code. */
type Code = Uint16Array;

/** Undefined unless the lengths use each pattern once. A code of one symbol or none may leave some over. */
function codeOf(lengths: ArrayLike<number> & Iterable<number>, mayBeSingle: boolean): Code | undefined {
  const counts = new Array(16).fill(0);
  for (const length of lengths) counts[length]++;
  const longest = Math.max(counts.findLastIndex(Boolean), 1);
  const next = [0, 0];
  for (let length = 1; length <= longest; length++) next.push(((next[length] as number) + counts[length]) * 2);
  const spare = 2 ** (longest + 1) - (next[longest + 1] as number);
  if (spare < 0 || (spare > 0 && !(mayBeSingle && longest === 1))) return undefined;

  const table = new Uint16Array(1 << longest);
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    const length = lengths[symbol] as number;
    if (length === 0) continue;
    let reversed = 0;
    for (let bit = 0, code = (next[length] as number)++; bit < length; bit++)
      reversed = (reversed << 1) | ((code >> bit) & 1);
    for (let at = reversed; at < table.length; at += 1 << length) table[at] = symbol * 16 + length;
  }
  return table;
}

let fixedCodes: [Code, Code] | undefined;
const fixedLength = (_: unknown, symbol: number): number =>
  symbol < 144 ? 8 : symbol < 256 ? 9 : symbol < 280 ? 7 : 8;

/** Checks the deflate stream that the input stands at, and counts its data. */
export class Survey {
  size = 0;
  private held = 0;
  private heldBits = 0;
  /** The place in the input after the last whole symbol or header, in bits. */
  private mark = 0;
  /** The codes of the block that is being walked. */
  private block: [Code, Code] | undefined;
  private isLast = false;

  /** `history` is the size of a preset dictionary. More than `room` bytes of data break the limit `maxBytes`. */
  constructor(
    private readonly input: Cursor,
    private readonly history: number,
    private readonly room: number = Number.POSITIVE_INFINITY,
    private readonly maxBytes: number = room,
  ) {}

  /**
   * Steps over the stream. At a fault it stops before the faulty part and returns the fault; if the input
   * only ran out, it can go on from there.
   */
  advance(): unknown {
    const { input } = this;
    this.mark = input.pos * 8 + (this.mark % 8);
    try {
      this.bits(this.mark % 8);
      while (this.block || !this.isLast) {
        if (this.block) this.codedBlock(...this.block);
        else this.blockHeader();
        this.setMark();
      }
      this.toWholeByte();
      return undefined;
    } catch (fault) {
      this.toWholeByte();
      input.pos = Math.floor(this.mark / 8);
      return fault;
    }
  }

  private setMark(): void {
    this.mark = this.input.pos * 8 - this.heldBits;
  }

  private blockHeader(): void {
    const isLast = this.bits(1) === 1;
    const type = this.bits(2);
    this.input.check(type !== 3, "invalid block type");
    if (type === 0) this.storedBlock();
    else if (type === 2) this.block = this.codes();
    else {
      fixedCodes ??= [
        codeOf(Array.from({ length: 288 }, fixedLength), false) as Code,
        codeOf(new Array(32).fill(5), false) as Code,
      ];
      this.block = fixedCodes;
    }
    this.isLast = isLast;
  }

  /** Reads zeros past the end, since a code may be shorter than what is looked at. */
  private peek(): number {
    const { input } = this;
    for (; this.heldBits < 16; this.heldBits += 8) this.held |= (input.bytes[input.pos++] ?? 0) << this.heldBits;
    return this.held;
  }

  private bits(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.held >>>= count;
    this.heldBits -= count;
    const { input } = this;
    input.need((input.pos - input.bytes.length) * 8 <= this.heldBits);
    return value;
  }

  private symbol(code: Code): number {
    const entry = code[this.peek() & (code.length - 1)] as number;
    this.bits(entry & 15);
    this.input.check(entry !== 0, "invalid code");
    return entry >> 4;
  }

  private toWholeByte(): void {
    this.input.pos -= this.heldBits >> 3;
    this.held = 0;
    this.heldBits = 0;
  }

  private add(length: number): void {
    this.size += length;
    if (this.size > this.room) throw inflatesTooFar(this.maxBytes);
  }

  private storedBlock(): void {
    const { input } = this;
    this.toWholeByte();
    const length = input.uint(2);
    input.check(input.uint(2) === (length ^ 0xffff), "invalid stored block lengths");
    input.skip(length);
    this.add(length);
  }

  private codes(): [Code, Code] {
    const { input } = this;
    const [literals, distances, listed] = [this.bits(5) + 257, this.bits(5) + 1, this.bits(4) + 4];
    const lengthLengths = new Uint8Array(LENGTH_ORDER.length);
    for (const symbol of LENGTH_ORDER.slice(0, listed)) lengthLengths[symbol] = this.bits(3);
    const lengthCode = codeOf(lengthLengths, false);
    input.check(literals <= 286 && distances <= 30 && lengthCode !== undefined, "invalid code lengths");

    const lengths = new Uint8Array(literals + distances);
    for (let at = 0; at < lengths.length; ) {
      const symbol = this.symbol(lengthCode as Code);
      const count =
        symbol < 16 ? 1 : symbol === 16 ? 3 + this.bits(2) : symbol === 17 ? 3 + this.bits(3) : 11 + this.bits(7);
      const length = symbol < 16 ? symbol : symbol === 16 ? lengths[at - 1] : 0;
      input.check(length !== undefined && at + count <= lengths.length, "invalid repeat of a code length");
      lengths.fill(length as number, at, at + count);
      at += count;
    }
    const codes = [codeOf(lengths.subarray(0, literals), true), codeOf(lengths.subarray(literals), true)];
    input.check(lengths[END_OF_BLOCK] !== 0 && !codes.includes(undefined), "invalid set of codes");
    return codes as [Code, Code];
  }

  private codedBlock(literals: Code, distances: Code): void {
    for (let symbol = this.symbol(literals); symbol !== END_OF_BLOCK; symbol = this.symbol(literals)) {
      if (symbol < END_OF_BLOCK) {
        this.add(1);
        this.setMark();
        continue;
      }
      const length = symbol === 285 ? 258 : 3 + this.ranged(symbol - 257, 2);
      const distanceSymbol = this.symbol(distances);
      this.input.check(symbol <= 285 && distanceSymbol < 30, "invalid code");
      this.input.check(this.ranged(distanceSymbol, 1) < this.history + this.size, "invalid distance too far back");
      this.add(length);
      this.setMark();
    }
    this.block = undefined;
  }

  /** Lengths and distances come in groups of `2 ** shift` ranges, each group's twice as wide as the last's. */
  private ranged(symbol: number, shift: number): number {
    const extra = (symbol >> shift) - 1;
    return extra <= 0 ? symbol : (((1 << shift) | (symbol & ((1 << shift) - 1))) << extra) + this.bits(extra);
  }
}
