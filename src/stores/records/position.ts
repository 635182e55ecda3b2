import { NEWLINE, RETURN } from "../../../formats/text.js";
import type { BytefoldError } from "../../core/errors/errors.js";

/** Where the record in hand starts in a text, since its reader counts from there. */
export class Position {
  private lines = 0;
  private columns = 0;

  pass(record: Uint8Array): void {
    let lineStart = 0;
    for (let at = record.indexOf(NEWLINE); at >= 0; at = record.indexOf(NEWLINE, at + 1)) {
      this.lines++;
      lineStart = at + 1;
    }
    for (let at = record.indexOf(RETURN); at >= 0; at = record.indexOf(RETURN, at + 1)) {
      if (record[at + 1] !== NEWLINE) this.lines++;
      lineStart = Math.max(lineStart, at + 1);
    }
    if (lineStart > 0) this.columns = 0;
    for (let at = lineStart; at < record.length; at++) if (((record[at] as number) & 0xc0) !== 0x80) this.columns++;
  }

  /** The reader has also counted the lines of `lead`. */
  of({ line, column }: BytefoldError, lead?: Uint8Array): { line?: number; column?: number } {
    if (!line || !column) return {};
    const before = new Position();
    if (lead) before.pass(lead);
    return { line: line + this.lines - before.lines, column: column + (line === 1 ? this.columns : 0) };
  }
}
