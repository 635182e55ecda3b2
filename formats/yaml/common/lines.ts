import { ByteInput } from "../../bytes/input.js";
import { isAscii } from "../../bytes/short-text.js";
import type { FormatFault } from "../../fault.js";
import { GIVE_UP } from "../../signals.js";
import { invalidYaml, pastedFault } from "../errors.js";

export const TAB = 0x09;
export const LINE_END = 0x0a;
export const SPACE = 0x20;
export const HASH = 0x23;
export const DASH = 0x2d;
export const DOT = 0x2e;
export const COLON = 0x3a;

/** The indentation at the end of the document, which is less than any line's. */
export const NO_LINE = -1;

export const table = (characters: string): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, code) => Number(characters.includes(String.fromCharCode(code))));

export const isSpaceOrTab = (byte: number | undefined): boolean => byte === SPACE || byte === TAB;

/** A position in text whose lines end in a line feed. */
export class Lines extends ByteInput {
  /** Where the line in hand starts. */
  lineStart = 0;

  /** The end of the input reads as the end of a line. */
  byteAt(at: number): number {
    return at < this.end ? (this.bytes[at] as number) : LINE_END;
  }

  isBlankAt(at: number): boolean {
    return this.byteAt(at) <= SPACE;
  }

  isDocumentMarkAt(at: number): boolean {
    const first = this.byteAt(at);
    return (
      (first === DASH || first === DOT) &&
      this.byteAt(at + 1) === first &&
      this.byteAt(at + 2) === first &&
      this.byteAt(at + 3) <= SPACE
    );
  }

  /** Whether the next thing is this mark, on its own. */
  isAtMark(mark: number): boolean {
    return this.byteAt(this.pos) === mark && this.isBlankAt(this.pos + 1);
  }

  afterSpaces(from: number): number {
    const { bytes, end } = this;
    let at = from;
    while (at < end && bytes[at] === SPACE) at++;
    return at;
  }

  afterSpacesAndTabs(from: number): number {
    const { bytes, end } = this;
    let at = from;
    while (at < end && (bytes[at] === SPACE || bytes[at] === TAB)) at++;
    return at;
  }

  /** Steps over spaces and tabs, and says whether only a comment, if anything, is left of the line. */
  isLineDone(): boolean {
    const at = this.afterSpacesAndTabs(this.pos);
    const byte = this.byteAt(at);
    this.pos = at;
    return byte === LINE_END || (byte === HASH && isSpaceOrTab(this.bytes[at - 1]));
  }

  /** Where the line ends. What is left of it must hold no control character. */
  endOfLine(from: number): number {
    const { bytes, end } = this;
    let at = from;
    for (; at < end; at++) {
      const byte = bytes[at] as number;
      if (byte >= SPACE || byte === TAB) continue;
      if (byte !== LINE_END) throw GIVE_UP;
      break;
    }
    return at;
  }

  /** Leaves a line that must be done, goes to the content of the next that has any, and returns its indentation. */
  nextLine(): number {
    if (this.bytes[this.pos] === LINE_END) return this.firstLineFrom(this.pos + 1);
    if (!this.isLineDone()) throw GIVE_UP;
    return this.firstLineFrom(this.afterComment(this.pos) + 1);
  }

  firstLineFrom(start: number): number {
    const at = this.afterIndentation(start);
    const byte = this.byteAt(at);
    // Only such a line may be blank, a comment or a document's mark.
    if (byte <= HASH || (at === start && byte <= DOT)) return this.firstContentFrom(start);
    this.lineStart = start;
    this.pos = at;
    return at - start;
  }

  private firstContentFrom(lineStart: number): number {
    for (let start = lineStart; start < this.end; ) {
      const at = this.afterIndentation(start);
      const byte = this.byteAt(at);
      this.pos = at;
      if (byte !== LINE_END && byte !== HASH && (byte !== TAB || !this.isLineDone())) {
        this.lineStart = start;
        this.pos = at;
        return at === start && this.isDocumentMarkAt(at) ? NO_LINE : at - start;
      }
      start = this.afterComment(this.pos) + 1;
    }
    this.pos = this.end;
    return NO_LINE;
  }

  text(start: number, end: number): string {
    const text = this.utf8(start, end);
    if (text === undefined) throw GIVE_UP;
    return text;
  }

  /** The input, without what an earlier one has left behind it. */
  protected get input(): Uint8Array {
    return this.bytes.subarray(0, this.end);
  }

  /** Words an error between entries, where the yaml package would need all the entries before it. */
  protected fault(at: number, reason: string, suspectFrom: number = at): FormatFault {
    return pastedFault(this.input, suspectFrom, at) ?? invalidYaml(this.input, at, reason);
  }

  private afterIndentation(start: number): number {
    const { view, end } = this;
    let at = start;
    for (; at + 4 <= end; at += 4) {
      const others = view.getInt32(at) ^ 0x20202020;
      if (others !== 0) return at + (Math.clz32(others) >> 3);
    }
    return this.afterSpaces(at);
  }

  private afterComment(at: number): number {
    if (this.byteAt(at) === LINE_END) return at;
    const end = this.endOfLine(at);
    if (!isAscii(this.view, at, end)) this.text(at, end);
    return end;
  }
}
