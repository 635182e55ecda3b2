import type { Tree } from "../tree.js";
import type { Writer } from "../writer.js";
import { type Constant, constantOf } from "./constant.js";
import { type BracketMarks, type CountedMarks, type Dialect, literalBytes } from "./dialect.js";
import { chunk, chunkView, FULL, flush, flushedSize, moveInPlaceOfByte, type Write } from "./output.js";

const withRoom = (at: number): number => (at > FULL ? flush(at) : at);

function putConstant(at: number, { words, length }: Constant): number {
  for (let word = 0; word < words.length; word++) chunkView.setInt32(at + word * 4, words[word] as number, true);
  return at + length;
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
  readonly boolean: Write<boolean>;
  readonly tree: Write<Tree>;
  private readonly nothing: Constant;

  constructor(dialect: Dialect) {
    ({
      string: this.string,
      int: this.int,
      number: this.number,
      boolean: this.boolean,
      tree: this.tree,
    } = dialect.writer);
    this.nothing = constantOf("", literalBytes(dialect, null));
  }

  null(at: number): number {
    return putConstant(at, this.nothing);
  }
}

/** A map is given a header of one byte, which its true header replaces at the end. */
class CountedWriter extends ScalarWriter implements Writer {
  readonly openList: Write<number>;
  private readonly header: Write<number>;

  constructor(dialect: Dialect, { open }: CountedMarks) {
    super(dialect);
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

  openMap(at: number): number {
    return at + 1;
  }

  knownKey(at: number, _: number, key: Constant): number {
    return key.length > 0 ? putConstant(withRoom(at), key) : this.string(at, key.text);
  }

  key(at: number, _: number, key: string): number {
    return this.string(at, key);
  }

  closeMap(at: number, start: number, count: number): number {
    return moveInPlaceOfByte(start, at, this.header(at, count));
  }
}

class BracketWriter extends ScalarWriter implements Writer {
  private readonly afterKey: number;

  constructor(
    dialect: Dialect,
    private readonly marks: BracketMarks,
  ) {
    super(dialect);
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

  knownKey(at: number, index: number, key: Constant): number {
    return key.length > 0 ? putConstant(this.item(at, index), key) : this.key(at, index, key.text);
  }

  key(at: number, index: number, key: string): number {
    return putByte(this.string(this.item(at, index), key), this.afterKey);
  }

  closeMap(at: number): number {
    return withRoom(putByte(at, this.marks.brackets.map[1]));
  }
}

const writers = new WeakMap<Dialect, Writer>();

/** The one writer of a dialect's bytes. It writes into the chunk, and holds no state of its own. */
export function byteWriter(dialect: Dialect): Writer {
  const { marks } = dialect;
  const writer =
    writers.get(dialect) ?? ("open" in marks ? new CountedWriter(dialect, marks) : new BracketWriter(dialect, marks));
  writers.set(dialect, writer);
  return writer;
}
