import { append } from "../../memory/containers.js";
import { GIVE_UP } from "../../signals.js";
import { DASH, isSpaceOrTab, LINE_END, Lines, NO_LINE, SPACE, TAB, table } from "./lines.js";

export const DOUBLE_QUOTE = 0x22;
export const SINGLE_QUOTE = 0x27;
const BACKSLASH = 0x5c;
const PLUS = 0x2b;

/** Each letter that may follow a backslash, and under it what the two stand for. */
const ESCAPES = '0abtnvfre "/\\N_LP\t';
const ESCAPED = '\0\x07\b\t\n\v\f\r\x1b "/\\\x85\xa0\u2028\u2029\t';
const JSON_ESCAPES = table('"\\/bfnrtu');
const HEX_DIGITS: Readonly<Record<string, number>> = { x: 2, u: 4, U: 8 };

/** What the line breaks between two lines of a wrapped text stand for. */
export const folded = (breaks: number): string => (breaks === 1 ? " " : "\n".repeat(breaks - 1));

/** Reads the scalars that are always strings: quoted ones, and blocks. */
export class Texts extends Lines {
  /** Reads a quoted scalar, if one is next. Under 1.2, its further lines need that indentation. */
  protected quoted(leastIndent: number): string | undefined {
    const { bytes, pos, end } = this;
    const quote = this.byteAt(pos);
    if (quote !== DOUBLE_QUOTE && quote !== SINGLE_QUOTE) return undefined;
    let hasEscape = false;
    let at = pos + 1;
    for (; ; at++) {
      const byte = bytes[at] as number;
      if (at >= end || byte < SPACE) return this.quotedInPieces(quote, leastIndent);
      if (quote === DOUBLE_QUOTE ? byte === BACKSLASH : byte === quote && this.byteAt(at + 1) === quote) {
        if (quote === DOUBLE_QUOTE && !JSON_ESCAPES[this.byteAt(at + 1)])
          return this.quotedInPieces(quote, leastIndent);
        hasEscape = true;
        at++;
      } else if (byte === quote) break;
    }
    this.pos = at + 1;
    if (!hasEscape) return this.text(pos + 1, at);
    this.beforeCopy((at - pos) * 2);
    if (quote === SINGLE_QUOTE) return this.text(pos + 1, at).replaceAll("''", "'");
    const literal = this.text(pos, at + 1);
    try {
      return JSON.parse(literal);
    } catch {
      throw GIVE_UP;
    }
  }

  private quotedInPieces(quote: number, leastIndent: number): string {
    const pieces: string[] = [];
    const least = this.options.yamlVersion === "1.1" ? 0 : leastIndent;
    let start = ++this.pos;
    for (;;) {
      const { pos } = this;
      const byte = this.byteAt(pos);
      if (byte === LINE_END) {
        append(pieces, this.text(start, this.beforeSpacesAndTabs(start, pos)));
        append(pieces, folded(this.passBreaks(least) || this.giveUp()));
      } else if (byte === quote || (byte === BACKSLASH && quote === DOUBLE_QUOTE)) {
        append(pieces, this.text(start, pos));
        this.pos++;
        if (byte === BACKSLASH) append(pieces, this.escape(least));
        else if (quote === DOUBLE_QUOTE || this.byteAt(pos + 1) !== quote) return this.joined(pieces);
        else append(pieces, this.text(pos, ++this.pos - 1));
      } else {
        if (byte < SPACE && byte !== TAB) throw GIVE_UP;
        this.pos++;
        continue;
      }
      start = this.pos;
    }
  }

  private escape(leastIndent: number): string {
    const letter = String.fromCharCode(this.byteAt(this.pos));
    if (letter === "\n") return this.passBreaks(leastIndent) === 1 ? "" : this.giveUp();
    const start = ++this.pos;
    const count = HEX_DIGITS[letter];
    if (!count) return ESCAPED[ESCAPES.indexOf(letter)] ?? this.giveUp();
    this.pos += count;
    const digits = this.pos < this.end ? this.text(start, this.pos) : "";
    const code = /^[\da-f]+$/i.test(digits) ? Number.parseInt(digits, 16) : Number.NaN;
    return code <= 0x10ffff ? String.fromCodePoint(code) : this.giveUp();
  }

  /**
   * Goes from a line's end to the content of the next line that has any, and counts the breaks between.
   * Stays and returns 0 if that line cannot go on with a scalar.
   */
  protected passBreaks(leastIndent: number): number {
    let breaks = 0;
    for (let at = this.pos; at < this.end; ) {
      const start = at + 1;
      const afterSpaces = this.afterSpaces(start);
      at = this.afterSpacesAndTabs(afterSpaces);
      breaks++;
      if (afterSpaces - start < leastIndent && this.byteAt(afterSpaces) !== LINE_END) break;
      if (this.byteAt(at) === LINE_END) continue;
      if (this.isDocumentMarkAt(start)) break;
      this.lineStart = start;
      this.pos = at;
      return breaks;
    }
    return 0;
  }

  protected beforeSpacesAndTabs(start: number, end: number): number {
    let at = end;
    while (at > start && isSpaceOrTab(this.bytes[at - 1])) at--;
    return at;
  }

  /** Reads a literal or folded block, and stays at the end of its last line. */
  protected block(outerIndent: number): string {
    const isFolded = this.byteAt(this.pos++) === 0x3e;
    const stated = this.statedIndent();
    const chomping = this.byteAt(this.pos);
    if (chomping === DASH || chomping === PLUS) this.pos++;
    const step = stated || this.statedIndent();
    if (!this.isLineDone() || (step && outerIndent === NO_LINE)) throw GIVE_UP;
    this.text(this.pos, this.endOfLine(this.pos));

    const lines: string[] = [];
    let indent = step ? outerIndent + step : NO_LINE;
    let widestBlank = 0;
    let breaks = 0;
    let wasFlush = false;
    for (this.pos = this.endOfLine(this.pos); this.pos + 1 < this.end; ) {
      const start = this.pos + 1;
      const at = this.afterSpaces(start);
      const width = at - start;
      // Spaces past the indentation are text.
      if (this.byteAt(at) === LINE_END && (lines.length === 0 || width <= indent)) {
        widestBlank = Math.max(widestBlank, width);
        if (at < this.end) breaks++;
        this.pos = at;
        continue;
      }
      if (indent === NO_LINE && width > outerIndent) indent = width;
      if (indent === 0 || (step && this.byteAt(at) === LINE_END)) throw GIVE_UP;
      if (indent === NO_LINE || width < indent) {
        if (this.bytes[at] === TAB) throw GIVE_UP;
        break;
      }
      this.pos = this.endOfLine(at);
      const isFlush = isFolded && width === indent && this.bytes[at] !== TAB;
      append(lines, (wasFlush && isFlush ? folded(breaks) : "\n".repeat(breaks)) + this.text(start + indent, this.pos));
      wasFlush = isFlush;
      breaks = 1;
    }
    if (lines.length === 0 ? chomping === PLUS || widestBlank > 0 : widestBlank > indent) throw GIVE_UP;
    if (chomping === PLUS && this.pos >= this.end) throw GIVE_UP;
    if (chomping !== DASH && lines.length > 0) lines.push("\n".repeat(chomping === PLUS ? breaks : 1));
    return this.joined(lines);
  }

  private statedIndent(): number {
    const digit = this.byteAt(this.pos) - 0x30;
    if (digit < 1 || digit > 9) return 0;
    this.pos++;
    return digit;
  }

  protected joined(pieces: readonly string[]): string {
    this.beforeCopy(pieces.reduce((size, piece) => size + piece.length, 0));
    return pieces.join("");
  }

  protected giveUp(): never {
    throw GIVE_UP;
  }
}
