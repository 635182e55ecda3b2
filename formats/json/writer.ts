import { Spare } from "../bytes/spare.js";
import { isWellFormed, SHORT_WRITE, writeUtf8 } from "../bytes/utf8.js";
import { ByteWriter } from "../bytes/writer.js";
import { numberText } from "../text.js";
import type { Tree } from "../tree.js";
import { type Digits, findDigits } from "./decimal.js";
import { stringify } from "./stringify.js";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON escapes
const NEEDS_ESCAPE = /["\\\x00-\x1f]/;

/** Writes the same bytes as `stringify`, value by value. */
class JsonWriter extends ByteWriter {
  private readonly found: Digits = { head: 0, tail: 0, whole: 0 };

  boolean(value: boolean): void {
    this.word(value ? 0x74727565 : 0x66616c73);
    if (!value) this.byte(0x65);
  }

  /** Takes a safe integer. */
  int(value: number): void {
    if (value < 0) this.byte(0x2d);
    const size = Math.abs(value);
    if (size < 1e9) this.digits(size | 0);
    else {
      // Exact: no safe integer is so close below a multiple that the quotient rounds up to it.
      const high = Math.floor(size / 1e9);
      this.digits(high | 0);
      this.pos = putDigits(this.bytes, this.pos, (size - high * 1e9) | 0, 9);
    }
  }

  /** Takes a finite number. */
  number(value: number): void {
    if (Number.isSafeInteger(value)) {
      this.int(value);
      return;
    }
    const { found } = this;
    if (!findDigits(Math.abs(value), found)) {
      this.text(numberText(value));
      return;
    }
    if (value < 0) this.byte(0x2d);
    // The digits go one place late, or after the zeros of "0.00", and those before the point then move up.
    const start = this.reserve(0);
    const bytes = this.bytes;
    const { head, tail, whole } = found;
    let end = whole > 0 ? start + 1 : start + 2 - whole;
    for (let at = start; at < end; at++) bytes[at] = 0x30;
    end = putDigits(bytes, end, head, 9);
    if (tail > 0) end = putDigits(bytes, end, tail, 8);
    for (let at = start; at < start + whole; at++) bytes[at] = bytes[at + 1] as number;
    bytes[start + Math.max(whole, 1)] = 0x2e;
    while (bytes[end - 1] === 0x30) end--;
    this.pos = end;
  }

  string(value: string): void {
    const length = value.length;
    if (length <= SHORT_WRITE) {
      const start = this.reserve(0) + 1;
      const bytes = this.bytes;
      let index = 0;
      for (; index < length; index++) {
        const code = value.charCodeAt(index);
        if (code < 0x20 || code >= 0x80 || code === QUOTE || code === BACKSLASH) break;
        bytes[start + index] = code;
      }
      if (index === length) {
        bytes[start - 1] = QUOTE;
        bytes[start + length] = QUOTE;
        this.pos = start + length + 1;
        return;
      }
    }
    if (NEEDS_ESCAPE.test(value) || !isWellFormed(value)) this.text(JSON.stringify(value));
    else {
      this.byte(QUOTE);
      this.text(value);
      this.byte(QUOTE);
    }
  }

  tree(tree: Tree): void {
    if (typeof tree === "string") this.string(tree);
    else this.text(stringify(tree));
  }

  /**
   * Ends the list or map that began at `start`. Every item is written with a comma before it, which
   * spares knowing which comes first; the first comma becomes the opening bracket here.
   */
  close(start: number, opening: number): void {
    const at = this.reserve(0);
    const end = at === start ? at + 1 : at;
    this.bytes[start] = opening;
    this.bytes[end] = opening + 2;
    this.pos = end + 1;
  }

  text(text: string): void {
    const at = this.reserve(text.length * 3);
    this.pos = at + writeUtf8(text, this.bytes, at);
  }

  private word(fourBytes: number): void {
    const at = this.reserve(0);
    this.view.setInt32(at, fourBytes);
    this.pos = at + 4;
  }

  /** Writes a number below a billion. */
  private digits(value: number): void {
    let width = 1;
    for (let bound = 10; value >= bound; bound *= 10) width++;
    const at = this.reserve(0);
    this.pos = putDigits(this.bytes, at, value, width);
  }
}

/** Writes exactly `width` digits, and returns where they end. */
function putDigits(bytes: Uint8Array, start: number, value: number, width: number): number {
  for (let at = start + width - 1, rest = value; at >= start; at--) {
    const tens = (rest / 10) | 0;
    bytes[at] = 0x30 + rest - tens * 10;
    rest = tens;
  }
  return start + width;
}

export const jsonWriters: Spare<JsonWriter> = new Spare(() => new JsonWriter());
