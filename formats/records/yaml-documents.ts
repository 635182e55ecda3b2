import { encodeUtf8 } from "../bytes/utf8.js";
import type { ForeignOptions } from "../format.js";
import { hasMarkAt, isSpace, NEWLINE, RETURN } from "../text.js";
import type { Framing, Splitter } from "./framing.js";

const DASH = 0x2d;
const DOT = 0x2e;
const COMMENT = 0x23;
const DIRECTIVE = 0x25;
/** Directives that are carried on are read again with each document. */
const LONGEST_CARRIED = 1024;

/** At the start of a line, these marks end a document whatever it holds, so no parsing is needed. */
function isMarker(line: Uint8Array, mark: number): boolean {
  return line[0] === mark && line[1] === mark && line[2] === mark && (line.length === 3 || isSpace(line[3]));
}

function holdsContent(line: Uint8Array): boolean {
  const first = line.find((byte) => !isSpace(byte));
  return first !== undefined && first !== COMMENT;
}

class DocumentSplitter implements Splitter {
  wasBlank = false;
  private lineStart = 0;
  private searched = 0;
  private hasStarted = false;
  private hasContent = false;
  lead: Uint8Array | undefined = undefined;
  private directives = "";
  private hasStartMark = false;
  /** Under YAML 1.1, directives hold until a document has its own. */
  private carried: Uint8Array | undefined = undefined;

  constructor(private readonly options: ForeignOptions) {}

  next(pending: Uint8Array, isLast: boolean): number {
    while (this.lineStart < pending.length) {
      if (!this.passLine(pending)) {
        if (!isLast) return -1;
        this.searched = pending.length;
      }
      // Files that are joined keep their byte-order marks.
      const line = pending.subarray(this.lineStart + (hasMarkAt(pending, this.lineStart) ? 3 : 0), this.searched);
      if (isMarker(line, DOT)) return this.cut(this.searched);
      const isStart = isMarker(line, DASH);
      if (isStart && this.hasStarted) return this.cut(this.lineStart);
      if (this.hasStarted || line[0] !== DIRECTIVE) this.hasContent ||= holdsContent(isStart ? line.subarray(3) : line);
      else if (this.directives.length < LONGEST_CARRIED)
        this.directives += String.fromCharCode(...line.subarray(0, LONGEST_CARRIED));
      this.hasStartMark ||= isStart;
      this.hasStarted ||= isStart || this.hasContent;
      this.lineStart = this.searched;
    }
    return isLast ? this.cut(pending.length) : -1;
  }

  recovery(): Splitter {
    return this;
  }

  /** Says whether the line has ended. A carriage return may yet be followed by a line feed. */
  private passLine(bytes: Uint8Array): boolean {
    let at = this.searched;
    while (at < bytes.length && bytes[at] !== NEWLINE && bytes[at] !== RETURN) at++;
    const isWhole = at < bytes.length - (bytes[at] === RETURN ? 1 : 0);
    this.searched = isWhole ? at + (bytes[at] === RETURN && bytes[at + 1] === NEWLINE ? 2 : 1) : at;
    return isWhole;
  }

  private cut(length: number): number {
    this.wasBlank = !this.hasContent;
    this.lead = this.hasStartMark && !this.directives ? this.carried : undefined;
    if (this.directives) {
      const version = /^%YAML[ \t]+(\S+)/m.exec(this.directives)?.[1] ?? this.options.yamlVersion;
      // A bad directive must spoil no document but its own.
      const lines = ["%YAML 1.1", ...(this.directives.match(/^%TAG[ \t]+!\S*[ \t]+[!-~]+(?=\s)/gm) ?? []), ""];
      this.carried = version === "1.1" ? encodeUtf8(lines.join("\n")) : undefined;
    }
    this.directives = "";
    this.hasStartMark = false;
    this.lineStart = 0;
    this.searched = 0;
    this.hasStarted = false;
    this.hasContent = false;
    return length;
  }
}

export const yamlDocuments: Framing = {
  isText: true,
  before: Uint8Array.of(DASH, DASH, DASH, NEWLINE),
  after: new Uint8Array(0),
  end: Uint8Array.of(DOT, DOT, DOT, NEWLINE),
  splitter: (options) => new DocumentSplitter(options),
};
