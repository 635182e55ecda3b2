import { placeIn } from "../../../formats/fault.js";
import { NEWLINE, RETURN } from "../../../formats/text.js";
import type { BytefoldError } from "../../core/errors/errors.js";
import { movedTo } from "../../core/errors/places.js";

/** Where the record in hand starts in a text, since its reader counts from there. */
export class Position {
  private lines = 0;
  private columns = 0;

  pass(text: Uint8Array): void {
    let lineStart = 0;
    for (let at = 0; at < text.length; at++) {
      const byte = text[at] as number;
      if (byte > RETURN || (byte !== NEWLINE && (byte !== RETURN || text[at + 1] === NEWLINE))) continue;
      this.lines++;
      lineStart = at + 1;
    }
    if (lineStart > 0) this.columns = 0;
    this.columns += placeIn(text.subarray(lineStart), text.length - lineStart).column - 1;
  }

  passLines(count: number): void {
    this.lines += count;
    this.columns = 0;
  }

  /** The error with its places in the whole text. The reader has also counted the lines of `lead`. */
  move(error: BytefoldError, lead: Uint8Array | undefined): BytefoldError {
    const leadLines = lead ? placeIn(lead, lead.length).line - 1 : 0;
    return movedTo(error, ({ line, column }) =>
      line && column
        ? { line: line + this.lines - leadLines, column: column + (line === 1 ? this.columns : 0) }
        : undefined,
    );
  }
}
