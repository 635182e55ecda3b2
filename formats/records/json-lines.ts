import { type Framing, isSpace, NEWLINE, type Splitter } from "./framing.js";

class LineSplitter implements Splitter {
  wasBlank = false;
  private searched = 0;

  next(pending: Uint8Array, isLast: boolean): number {
    const newline = pending.indexOf(NEWLINE, this.searched);
    if (newline < 0 && !isLast) {
      this.searched = pending.length;
      return -1;
    }
    const length = newline < 0 ? pending.length : newline + 1;
    this.searched = 0;
    this.wasBlank = isSpace(pending[0]) && pending.subarray(0, length).every(isSpace);
    return length;
  }
}

export const jsonLines: Framing = {
  isText: true,
  before: new Uint8Array(0),
  after: Uint8Array.of(NEWLINE),
  end: new Uint8Array(0),
  splitter: () => new LineSplitter(),
};
