import type { Tree } from "../tree.js";
import { keysToWrite } from "../wire-keys.js";
import type { Writer } from "../writer.js";
import type { BracketMarks, CountedMarks, Dialect } from "./dialect.js";
import { chunk, chunkView, FULL, flush, flushedSize, moveInPlaceOfByte, type Write } from "./output.js";
import type { StringTable } from "./string-table.js";

const withRoom = (at: number): number => (at > FULL ? flush(at) : at);

/** Writes a string of a table. Returns -1 if its bytes are not kept. */
function putKnown(start: number, words: readonly number[], index: number): number {
  let word = words[index] as number;
  const end = start + (words[word] as number);
  for (let at = start; at < end; at += 4) chunkView.setInt32(at, words[++word] as number, true);
  return end > start ? end : -1;
}

function putByte(at: number, byte: number): number {
  chunk[at] = byte;
  return at + 1;
}

class ScalarWriter {
  readonly isTree = false;
  readonly string: Write<string>;
  readonly int: Write<number>;
  readonly number: Write<number>;
  readonly boolean: Write<boolean | null>;
  readonly tree: Write<Tree>;

  constructor(dialect: Dialect) {
    ({
      string: this.string,
      int: this.int,
      number: this.number,
      boolean: this.boolean,
      tree: this.tree,
    } = dialect.writer);
  }

  null(at: number): number {
    return this.boolean(at, null);
  }
}

/** A map is given a header of one byte, which its true header replaces at the end. */
export class CountingWriter extends ScalarWriter implements Writer {
  readonly openList: Write<number>;
  readonly keysOf: typeof keysToWrite = keysToWrite;
  private readonly header: Write<number>;

  constructor(dialect: Dialect) {
    super(dialect);
    const { open } = dialect.marks as CountedMarks;
    this.openList = open.list;
    this.header = open.map;
  }

  item(at: number): number {
    return withRoom(at);
  }

  closeList(at: number): number {
    return at;
  }

  startOfMap(at: number): number {
    return flushedSize() + at;
  }

  openMap(at: number, count?: number): number {
    return count === undefined ? at + 1 : this.header(at, count);
  }

  knownKey(position: number, _: number, keys: StringTable, index: number): number {
    const at = withRoom(position);
    const end = putKnown(at, keys.words, index);
    return end < 0 ? this.string(at, keys.strings[index] as string) : end;
  }

  key(at: number, _: number, key: string | number): number {
    return typeof key === "string" ? this.string(at, key) : this.tree(at, key);
  }

  closeMap(at: number, start: number, count: number): number {
    return start < 0 ? at : moveInPlaceOfByte(start, at, this.header(at, count));
  }
}

export class BracketWriter extends ScalarWriter implements Writer {
  private readonly afterKey: number;
  private readonly marks: BracketMarks;

  constructor(dialect: Dialect) {
    super(dialect);
    this.marks = dialect.marks as BracketMarks;
    this.afterKey = dialect.afterKey as number;
  }

  openList(at: number): number {
    return putByte(at, this.marks.brackets.list[0]);
  }

  item(at: number, index: number): number {
    return withRoom(index > 0 ? putByte(at, this.marks.separator) : at);
  }

  closeList(at: number): number {
    return withRoom(putByte(at, this.marks.brackets.list[1]));
  }

  startOfMap(): number {
    return 0;
  }

  openMap(at: number): number {
    return putByte(at, this.marks.brackets.map[0]);
  }

  knownKey(position: number, written: number, keys: StringTable, index: number): number {
    const at = this.item(position, written);
    const end = putKnown(at, keys.words, index);
    return end < 0 ? this.key(at, 0, keys.strings[index] as string) : end;
  }

  key(at: number, index: number, key: string): number {
    return putByte(this.string(this.item(at, index), key), this.afterKey);
  }

  closeMap(at: number): number {
    return withRoom(putByte(at, this.marks.brackets.map[1]));
  }
}
