import { append } from "../../memory/containers.js";
import { GIVE_UP } from "../../signals.js";
import type { Tree, TreeMap } from "../../tree.js";
import { Alias, Bare, Entries, Items, Marked, type Node, type Pair } from "../nodes.js";
import { blockEntry, type Part } from "../package/parts.js";
import { LONGEST_KEY } from "../style.js";
import { FlowReader, OPEN_LIST, OPEN_MAP } from "./flow.js";
import { COLON, DASH, HASH, LINE_END, NO_LINE, TAB, table } from "./lines.js";
import { ALIAS, ANCHOR, TAG, withPairs } from "./nodes.js";

const QUESTION = 0x3f;
const TAB_INDENTS = "tabs are not allowed as indentation";
/** What starts a node that is neither a plain nor a quoted scalar, and no block list or map. */
const STARTS_OTHER = table("[{|>&!*");

/** Reads block lists and maps. After each node it stands at the content of the next line, whose indentation is `indent`. */
export class BlockReader extends FlowReader {
  protected indent = NO_LINE;

  /**
   * Reads a node that may be a block list or map, which then starts in this column.
   * A list that is a map's value `mayShareColumn` with that map.
   */
  protected node(outerIndent: number, mayShareColumn: boolean, depth: number): Node {
    const { pos } = this;
    const column = pos - this.lineStart;
    if (this.isAtMark(DASH)) return this.list(column, depth);
    if (this.isAtMark(QUESTION)) return this.map(column, depth);
    if (STARTS_OTHER[this.bytes[pos] as number])
      return this.isAtMarkedKey() ? this.map(column, depth) : this.other(outerIndent, mayShareColumn, depth);

    const number = this.numberOfLine();
    if (number !== undefined) return this.endPlain(pos, outerIndent, number);
    const expected = this.expectedKey();
    if (expected !== undefined) return this.map(column, depth, expected, pos);
    const quoted = this.quoted(outerIndent + 1);
    if (quoted === undefined) this.skipPlain(false);
    if (this.byteAt(this.afterSpaces(this.pos)) === COLON && this.lineStart <= pos)
      return this.map(column, depth, this.endKey(quoted ?? this.plainKey(pos), pos), pos);
    return quoted === undefined ? this.endPlain(pos, outerIndent) : this.lastOfLine(quoted);
  }

  /** Reads a value that does not start a block list or map on this line. */
  protected inLine(outerIndent: number, mayShareColumn: boolean, depth: number): Node {
    const { pos } = this;
    if (STARTS_OTHER[this.bytes[pos] as number]) return this.other(outerIndent, mayShareColumn, depth);
    const number = this.numberOfLine();
    if (number !== undefined) return this.endPlain(pos, outerIndent, number);
    const quoted = this.quoted(outerIndent + 1);
    return quoted === undefined ? this.endPlain(this.skipPlain(false), outerIndent) : this.lastOfLine(quoted);
  }

  private other(outerIndent: number, mayShareColumn: boolean, depth: number): Node {
    const first = this.bytes[this.pos];
    if (this.isAtMarks()) return this.marked(outerIndent, mayShareColumn, depth);
    if (first !== ALIAS && first !== OPEN_LIST && first !== OPEN_MAP) return this.lastOfLine(this.block(outerIndent));
    const node = first === ALIAS ? this.alias() : this.flow(outerIndent, depth);
    this.indent = this.nextLine();
    return node;
  }

  private isAtMarks(): boolean {
    const first = this.byteAt(this.pos);
    return first === ANCHOR || first === TAG;
  }

  /** An anchor or tag belongs to the key that follows it on its line, and not to that key's map. */
  private isAtMarkedKey(): boolean {
    if (!this.isAtMarks()) return false;
    const { pos, lineStart } = this;
    this.marks();
    const isScalar = !this.isLineDone() && !STARTS_OTHER[this.byteAt(this.pos)];
    if (isScalar && this.quoted(0) === undefined) this.skipPlain(false);
    const isKey = isScalar && this.byteAt(this.afterSpaces(this.pos)) === COLON;
    this.pos = pos;
    this.lineStart = lineStart;
    return isKey;
  }

  private marked(outerIndent: number, mayShareColumn: boolean, depth: number): Node {
    if (this.pos === this.markedAt) throw GIVE_UP;
    const { anchor, tag } = this.marks();
    const isBelow = this.isLineDone();
    const end = this.pos;
    if (isBelow) this.indent = this.nextLine();
    const at = this.pos;
    this.markedAt = at;
    const read = isBelow ? this.below : this.inLine;
    const content = read.call(this, outerIndent, mayShareColumn, depth);
    if (content instanceof Alias) throw GIVE_UP;
    return content === null ? new Marked(anchor, tag, new Bare("", end), end) : new Marked(anchor, tag, content, at);
  }

  /** Ends a plain scalar whose first line has been stepped over, and may have been read. */
  private endPlain(start: number, outerIndent: number, read?: Tree): Node {
    const { pos: end } = this;
    this.count();
    this.indent = this.nextLine();
    return this.indent > outerIndent ? this.wrapped(start, end, outerIndent) : (read ?? this.plainValue(start, end));
  }

  private wrapped(start: number, end: number, outerIndent: number): Node {
    this.pos = end;
    this.lineStart = start;
    const node = this.wrappedPlain(start, outerIndent + 1, false);
    if (this.byteAt(this.afterSpaces(this.pos)) === COLON) {
      const reason =
        "a key cannot go on with the text above it; check its indentation, and the colon of the line above";
      throw this.fault(this.afterSpaces(this.lineStart), reason, start);
    }
    this.indent = this.nextLine();
    return node;
  }

  private lastOfLine(scalar: string): Node {
    this.count();
    this.indent = this.nextLine();
    return scalar;
  }

  /** Reads the value, if there is one, that starts with the line in hand. */
  protected below(column: number, mayShareColumn: boolean, depth: number): Node {
    if (this.indent > column) return this.node(column, mayShareColumn, depth);
    if (mayShareColumn && this.indent === column && this.isAtMark(DASH)) return this.list(column, depth);
    return this.empty(null);
  }

  protected afterMark(column: number, mayShareColumn: boolean, depth: number): Node {
    this.pos = this.afterSpaces(this.pos + 1);
    const first = this.byteAt(this.pos);
    if (first === TAB) throw GIVE_UP;
    if (first !== LINE_END && first !== HASH) return this.node(column, mayShareColumn, depth);
    this.indent = this.nextLine();
    return this.below(column, mayShareColumn, depth);
  }

  protected list(column: number, depth: number): Node {
    this.enter(depth);
    const { unfinished } = this;
    // A list that grows gets room for 17 items at once, which is dear for a pair.
    const first = this.item(column, depth);
    const list = this.hasItem(column) ? [first, this.item(column, depth)] : [first];
    while (this.hasItem(column)) append(list, this.item(column, depth));
    return this.unfinished === unfinished ? (list as Tree[]) : new Items(list);
  }

  private item(column: number, depth: number): Node {
    const { pos, valuesLeft } = this;
    try {
      return this.afterMark(column, false, depth + 1);
    } catch (thrown) {
      const { items } = this.handOverLines(thrown, blockEntry(column, false), pos, valuesLeft, depth) as Items;
      // After a block scalar, the package lets a dash that follows a tab start an item.
      if (items.length > 1) throw this.fault(pos, TAB_INDENTS);
      return items[0] as Node;
    }
  }

  private hasItem(column: number): boolean {
    if (this.indent > column) throw this.strayLine();
    return this.indent === column && this.isAtMark(DASH);
  }

  private map(column: number, depth: number, firstKey?: string, firstStart: number = this.pos): Node {
    this.enter(depth);
    const { unfinished } = this;
    const map: TreeMap = {};
    let size = 0;
    // Each key sets one of 32 bits. One whose bit is clear is new, which spares a lookup.
    let keyBits = 0;
    let pairs: Pair[] | undefined;
    for (let start = firstStart, given = firstKey; ; start = this.pos, given = this.expectedKey()) {
      const { valuesLeft } = this;
      try {
        const isExplicit = given === undefined && this.isAtMark(QUESTION);
        const marks = given === undefined && this.isAtMarks() ? this.marks() : undefined;
        const at = isExplicit ? this.afterSpaces(start + 1) : marks ? this.pos : start;
        const key = given ?? (isExplicit ? this.explicitKey(at, column) : this.endKey(this.key(false), start));
        const value = isExplicit ? this.afterMark(column, true, depth + 1) : this.value(column, depth + 1);
        const bit = 1 << (key.length * 7 + key.charCodeAt(key.length >> 1));
        const name = this.unfinished === unfinished ? this.newName(map, key, at, (keyBits & bit) !== 0) : undefined;
        keyBits |= bit;
        if (name !== undefined) size = this.addEntry(map, size, name, value as Tree);
        else pairs = withPairs(pairs, [this.pair(key, at, value, marks)]);
      } catch (thrown) {
        const read = this.handOverLines(thrown, blockEntry(column, true), start, valuesLeft, depth) as Entries;
        pairs = withPairs(pairs, read.pairs);
      }
      if (this.indent < column) return pairs ? new Entries(map, pairs) : map;
      if (this.indent > column) throw this.strayLine();
    }
  }

  private value(column: number, depth: number): Node {
    if (!this.isLineDone()) return this.inLine(column, true, depth);
    this.indent = this.nextLine();
    return this.below(column, true, depth);
  }

  /** Steps over the colon of the key that starts at `start`. */
  private endKey(key: string, start: number): string {
    this.pos = this.afterSpaces(this.pos);
    if (!this.isAtMark(COLON)) throw GIVE_UP;
    if (this.pos - start > LONGEST_KEY && this.text(start, this.pos).length > LONGEST_KEY) throw GIVE_UP;
    this.pos++;
    return key;
  }

  /** Reads the key of `? key`, and stays at the colon on the next line. */
  private explicitKey(start: number, column: number): string {
    this.pos = start;
    const key = this.key(false);
    if (this.nextLine() !== column || !this.isAtMark(COLON)) throw GIVE_UP;
    return key;
  }

  private handOverLines(thrown: unknown, part: Part, start: number, valuesLeft: number, depth: number): Node {
    const node = this.handOver(thrown, part, start, valuesLeft, depth);
    this.indent = this.firstLineFrom(this.pos);
    return node;
  }

  protected strayLine(): Error {
    const isTab = this.bytes[this.pos] === TAB;
    const reason = "this line belongs to no list or map above it; check its indentation";
    return this.fault(this.pos, isTab ? TAB_INDENTS : reason);
  }
}
