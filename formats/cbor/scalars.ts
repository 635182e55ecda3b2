import { CountedReader, TWO_32 } from "../counted/reader.js";
import { dateAt } from "../dates.js";
import { FormatFault } from "../fault.js";
import { append } from "../memory/containers.js";
import type { Problem } from "../problem.js";
import { narrowInteger, timestampAt } from "../tree.js";
import { fromHalf } from "./halves.js";

/** Ends what has no stated length. */
export const BREAK = 0xff;

export function invalidCbor(reason: string, offset: number, more?: Pick<Problem, "extent" | "remedy">): FormatFault {
  return new FormatFault("syntax", { format: "CBOR", offset, reason, ...more });
}

/** Reads the scalars of CBOR. A marker has the major type in its three high bits, and the rest says how long its argument is. */
export abstract class CborScalars extends CountedReader {
  override takeUndefined(): boolean {
    return this.takeMarker(0xf7);
  }

  takeNull(): boolean {
    return this.takeMarker(0xf6);
  }

  protected takeMarker(marker: number): boolean {
    if (this.bytes[this.pos] !== marker) return false;
    this.pos++;
    return true;
  }

  boolean(): boolean | undefined {
    const marker = this.bytes[this.pos];
    if (marker !== 0xf4 && marker !== 0xf5) return undefined;
    this.pos++;
    return marker === 0xf5;
  }

  int(): number | undefined {
    const marker = this.bytes[this.pos] as number;
    if (marker < 24) {
      this.pos++;
      return marker;
    }
    if (marker === 0x1a) return this.view.getUint32(this.payload(4));
    if (marker === 0x19) return this.view.getUint16(this.payload(2));
    return marker < 0x40 ? this.rareInt(marker) : undefined;
  }

  private rareInt(marker: number): number | undefined {
    const start = this.pos;
    const value = marker < 0x20 ? this.argument() : -1 - this.argument();
    if (Number.isSafeInteger(value)) return value;
    this.pos = start;
    return undefined;
  }

  number(): number | undefined {
    const marker = this.bytes[this.pos] as number;
    if (marker === 0xfb) return this.view.getFloat64(this.payload(8));
    return marker < 0x40 ? this.int() : this.shortFloat(marker);
  }

  private shortFloat(marker: number): number | undefined {
    if (marker === 0xf9) return fromHalf(this.view.getUint16(this.payload(2)));
    return marker === 0xfa ? this.view.getFloat32(this.payload(4)) : undefined;
  }

  /** Reads an integer of either sign, whatever its size. */
  protected integer(): number | bigint {
    return (
      this.int() ??
      ((this.bytes[this.pos] as number) < 0x20 ? this.exactArgument() : -1n - BigInt(this.exactArgument()))
    );
  }

  string(): string | undefined {
    const length = (this.bytes[this.pos] as number) - 0x60;
    if (length >= 0 && length < 24) {
      this.pos++;
      return this.text(length);
    }
    if (!(length >= 0 && length < 32)) return undefined;
    return length < 31 ? this.text(this.argument()) : this.joinedText();
  }

  private text(length: number): string {
    const start = this.take(length);
    return this.utf8(start, start + length) ?? this.fail("invalid UTF-8 in a string", start);
  }

  private joinedText(): string {
    const start = this.pos;
    const pieces: string[] = [];
    this.eachPiece((length) => length > 0 && append(pieces, this.text(length)));
    this.beforeCopy(this.pos - start);
    return pieces.join("");
  }

  /** Reads the byte string that is next. */
  protected binary(): Uint8Array {
    if (this.bytes[this.pos] !== 0x5f) return this.copy(this.argument());
    const start = this.pos;
    let size = 0;
    this.eachPiece((length) => {
      this.take(length);
      size += length;
    });
    const whole = new Uint8Array(size);
    this.pos = start;
    size = 0;
    this.eachPiece((length) => {
      whole.set(this.bytes.subarray(this.take(length), this.pos), size);
      size += length;
    });
    return whole;
  }

  /** Goes through a string of no stated length. `read` must step over each piece. */
  private eachPiece(read: (length: number) => unknown): void {
    const major = (this.bytes[this.pos++] as number) >> 5;
    while (!this.takeMarker(BREAK)) {
      if (this.nextMarker() >> 5 !== major)
        this.fail("a piece of a string must be a string of the same kind", this.pos);
      read(this.argument());
    }
  }

  /** Reads a date that is given in seconds, as we write it. */
  date(): Date | undefined {
    const start = this.pos;
    if (this.bytes[start] !== 0xc1 || start + 1 >= this.end) return undefined;
    this.pos++;
    return this.dateInSeconds(start);
  }

  protected dateInSeconds(start: number): Date {
    const seconds = this.number() ?? Number.NaN;
    const whole = Math.floor(seconds);
    const time = whole * 1000 + Math.round((seconds - whole) * 1000);
    if (!dateAt(time)) this.fail("the tag 1 takes a number of seconds that a date can hold", start);
    if (time / 1000 === seconds) return new Date(time);
    // Today, a double has about this many digits left for the fraction.
    const microseconds = Math.round((seconds - whole) * 1e6);
    return timestampAt(whole * 1000 + Math.floor(microseconds / 1000), (microseconds % 1000) * 1000);
  }

  protected nextMarker(): number {
    return this.pos < this.end ? (this.bytes[this.pos] as number) : this.cutShort(1);
  }

  /** Steps over a marker and its argument. Past 2^53, that is rounded. */
  protected argument(): number {
    const marker = this.bytes[this.pos] as number;
    const info = marker & 31;
    if (info < 24) {
      this.pos++;
      return info;
    }
    if (info < 27) return this.size(info - 24);
    if (info > 27) this.fail(`0x${marker.toString(16)} starts no value`, this.pos);
    const at = this.payload(8);
    return this.view.getUint32(at) * TWO_32 + this.view.getUint32(at + 4);
  }

  protected exactArgument(): number | bigint {
    const argument = this.argument();
    return Number.isSafeInteger(argument) ? argument : narrowInteger(this.view.getBigUint64(this.pos - 8));
  }

  protected fail(reason: string, offset: number, extent?: Problem["extent"]): never {
    throw invalidCbor(reason, offset, { extent });
  }
}
