import { FormatFault } from "../fault.js";
import { isSpace, NEWLINE, RETURN } from "../text.js";
import type { Splitter } from "./framing.js";

/** Goes on after bad JSON: it passes over the rest of that line, and from then on lets no value span lines. */
export class LineSplitter implements Splitter {
  wasBlank = false;
  private searched = 0;
  private place: "in the bad line" | "after it" | "further on" = "in the bad line";

  constructor(private readonly values: Splitter) {}

  next(pending: Uint8Array, isLast: boolean): number {
    let end = this.searched;
    while (end < pending.length && pending[end] !== NEWLINE && pending[end] !== RETURN) end++;
    this.searched = end;
    if (!isLast && end >= pending.length - (pending[end] === RETURN ? 1 : 0)) return -1;
    const line = pending.subarray(0, end + (pending[end] === RETURN && pending[end + 1] === NEWLINE ? 2 : 1));
    const isBad = this.place === "in the bad line";
    if (this.place === "after it" && !line.every(isSpace)) {
      const reason = "an indented line follows bad JSON, so it is not sure where the next record starts";
      if (isSpace(line[0])) throw new FormatFault("syntax", { reason });
      this.place = "further on";
    }
    if (isBad) this.place = "after it";
    const length = isBad ? line.length : this.values.next(line, true);
    this.wasBlank = isBad || this.values.wasBlank;
    this.searched = Math.max(0, end - length);
    return length;
  }

  recovery(): Splitter {
    return new LineSplitter(this.values);
  }
}
