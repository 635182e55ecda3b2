import { Spare } from "../bytes/spare.js";
import { isWellFormed, SHORT_WRITE, writeUtf8 } from "../bytes/utf8.js";
import { ByteWriter } from "../bytes/writer.js";
import { numberText } from "../text.js";
import type { Tree } from "../tree.js";
import { stringify } from "./stringify.js";

const QUOTE = 0x22;
const BACKSLASH = 0x5c;
// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON escapes
const NEEDS_ESCAPE = /["\\\x00-\x1f]/;

/** Writes the same bytes as `stringify`, value by value. */
export class JsonWriter extends ByteWriter {
  null(): void {
    this.word(0x6e756c6c);
  }

  boolean(value: boolean): void {
    this.word(value ? 0x74727565 : 0x66616c73);
    if (!value) this.byte(0x65);
  }

  /** Takes a safe integer. */
  int(value: number): void {
    if (value < 0) this.byte(0x2d);
    const size = Math.abs(value);
    if (size < 1e9) this.digits(size | 0, 1);
    else {
      const low = size % 1e9;
      this.digits(((size - low) / 1e9) | 0, 1);
      this.digits(low | 0, 9);
    }
  }

  /** Takes a finite number. */
  number(value: number): void {
    if (Number.isSafeInteger(value)) {
      this.int(value);
      return;
    }
    // A decimal of at most 15 digits that gives the number back is its shortest text.
    const size = Math.abs(value);
    const millionths = Math.round(size * 1e6);
    if (size >= 1e9 || millionths / 1e6 !== size) {
      this.ascii(numberText(value));
      return;
    }
    if (value < 0) this.byte(0x2d);
    const whole = size | 0;
    this.digits(whole, 1);
    this.byte(0x2e);
    this.digits((millionths - whole * 1e6) | 0, 6);
    while (this.bytes[this.pos - 1] === 0x30) this.pos--;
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

  private ascii(text: string): void {
    const at = this.reserve(0);
    const bytes = this.bytes;
    for (let index = 0; index < text.length; index++) bytes[at + index] = text.charCodeAt(index);
    this.pos = at + text.length;
  }

  private word(fourBytes: number): void {
    const at = this.reserve(0);
    this.view.setInt32(at, fourBytes);
    this.pos = at + 4;
  }

  /** Writes a number below a billion, padded with zeros to `leastWidth`. */
  private digits(value: number, leastWidth: number): void {
    let width = 1;
    for (let bound = 10; value >= bound; bound *= 10) width++;
    const start = this.reserve(0);
    const bytes = this.bytes;
    this.pos = start + Math.max(width, leastWidth);
    for (let at = this.pos - 1, rest = value; at >= start; at--) {
      const tens = (rest / 10) | 0;
      bytes[at] = 0x30 + rest - tens * 10;
      rest = tens;
    }
  }
}

export const jsonWriters: Spare<JsonWriter> = new Spare(() => new JsonWriter());
