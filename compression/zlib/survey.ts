import type { Cursor } from "../cursor.js";
import { inflatesTooFar } from "../fault.js";
import { type Code, codeOf, END_OF_BLOCK, fixedCodes, LENGTH_ORDER } from "./codes.js";

// fflate inflates many streams that RFC 1951 forbids, to wrong bytes, and tells neither where a stream ends
// nor how large it will be. So a stream is walked here first, with zlib's checks and with no output.

/** Checks the deflate stream that the input stands at, and counts its data. A subclass may also keep the data. */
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
    protected readonly input: Cursor,
    private readonly history: number,
    private readonly room: number = Infinity,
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
    else this.block = type === 2 ? this.codes() : fixedCodes();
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

  /** Counts data: a literal, a repeat of what lies `distance` back, or else the bytes that the input has just passed. */
  protected add(length: number, _distance?: number, _literal?: number): void {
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
    const lengthCode = codeOf(lengthLengths);
    input.check(literals <= 286 && distances <= 30 && lengthCode !== undefined, "invalid code lengths");

    const lengths = new Uint8Array(literals + distances);
    for (let at = 0; at < lengths.length; ) {
      const symbol = this.symbol(lengthCode as Code);
      const count =
        symbol < 16 ? 1 : symbol === 16 ? 3 + this.bits(2) : symbol === 17 ? 3 + this.bits(3) : 11 + this.bits(7);
      const length = symbol < 16 ? symbol : symbol === 16 ? lengths[at - 1] : 0;
      const end = at + count;
      input.check(length !== undefined && end <= lengths.length, "invalid repeat of a code length");
      while (at < end) lengths[at++] = length as number;
    }
    const codes = [codeOf(lengths.subarray(0, literals), true), codeOf(lengths.subarray(literals), true)];
    input.check(lengths[END_OF_BLOCK] !== 0 && codes.every(Boolean), "invalid set of codes");
    return codes as [Code, Code];
  }

  private codedBlock(literals: Code, distances: Code): void {
    for (let symbol = this.symbol(literals); symbol !== END_OF_BLOCK; symbol = this.symbol(literals)) {
      if (symbol < END_OF_BLOCK) this.add(1, 0, symbol);
      else {
        const length = symbol === 285 ? 258 : 3 + this.ranged(symbol - 257, 2);
        const distanceSymbol = this.symbol(distances);
        this.input.check(symbol <= 285 && distanceSymbol < 30, "invalid code");
        const distance = 1 + this.ranged(distanceSymbol, 1);
        this.input.check(distance <= this.history + this.size, "invalid distance too far back");
        this.add(length, distance);
      }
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
