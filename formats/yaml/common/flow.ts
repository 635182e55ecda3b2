import { append } from "../../memory/containers.js";
import { GIVE_UP } from "../../signals.js";
import type { Tree, TreeMap } from "../../tree.js";
import { textUpTo } from "../errors.js";
import { Bare, Entries, Items, Marked, type Node, type Pair } from "../nodes.js";
import { opensLines } from "../package/lexemes.js";
import { flowItem } from "../package/parts.js";
import { COLON, HASH, LINE_END, NO_LINE, SPACE } from "./lines.js";
import { ALIAS, ANCHOR, NodeReader, TAG, withPairs } from "./nodes.js";

export const OPEN_LIST = 0x5b;
export const OPEN_MAP = 0x7b;
const CLOSE_LIST = 0x5d;
const CLOSE_MAP = 0x7d;
const COMMA = 0x2c;

/** Reads the collections that stand in brackets. */
export class FlowReader extends NodeReader {
  /** What the lines of the outermost collection need, and the depth at which that stands. */
  private leastIndent = 0;
  private outerDepth = 0;

  protected flow(outerIndent: number, depth: number): Node {
    const opening = this.byteAt(this.pos);
    if (this.byteAt(this.pos + 1) === opening + 2) {
      this.enter(depth);
      this.pos += 2;
      return opening === OPEN_LIST ? [] : {};
    }
    this.leastIndent = outerIndent === NO_LINE || this.isFreeOfIndentation() ? 0 : outerIndent + 1;
    this.outerDepth = depth;
    return this.inFlow(depth);
  }

  private isFreeOfIndentation(): boolean {
    if (this.options.yamlVersion === "1.1") return true;
    const next = this.byteAt(this.afterSpaces(this.pos + 1));
    if (next !== LINE_END && next !== HASH) return false;
    return opensLines(textUpTo(this.input, this.pos, this.endOfLine(this.endOfLine(this.pos) + 1)), 0);
  }

  protected inFlow(depth: number): Node {
    const first = this.byteAt(this.pos);
    if (first === OPEN_LIST) return this.flowList(depth);
    if (first === OPEN_MAP) return this.flowMap(depth);
    if (first === ALIAS) return this.alias();
    if (first === ANCHOR || first === TAG) return this.markedInFlow(depth);
    this.count();
    const quoted = this.quoted(this.leastIndent);
    if (quoted !== undefined) return quoted;
    const start = this.skipPlain(true);
    return this.byteAt(this.pos) > SPACE
      ? this.plainValue(start, this.pos)
      : this.wrappedPlain(start, this.leastIndent, true);
  }

  private markedInFlow(depth: number): Node {
    const { anchor, tag } = this.marks();
    if (this.byteAt(this.pos) === ALIAS || this.isLineDone()) throw GIVE_UP;
    const at = this.pos;
    this.markedAt = at;
    return new Marked(anchor, tag, this.isAtEndOfItem() ? this.empty(new Bare("", at)) : this.inFlow(depth), at);
  }

  private flowList(depth: number): Node {
    this.enter(depth);
    const { unfinished } = this;
    const list: Node[] = [];
    for (this.pos++; this.nextInFlow(depth) !== CLOSE_LIST; this.endItem(CLOSE_LIST, depth)) {
      const { pos, valuesLeft } = this;
      try {
        const item = this.inFlow(depth + 1);
        if (this.nextInFlow(depth) === COLON) throw GIVE_UP;
        append(list, item);
      } catch (thrown) {
        const { items } = this.handOverItem(thrown, "[", pos, valuesLeft, depth) as Items;
        for (const item of items) append(list, item);
      }
    }
    this.pos++;
    return this.unfinished === unfinished ? (list as Tree[]) : new Items(list);
  }

  private flowMap(depth: number): Node {
    this.enter(depth);
    const { unfinished } = this;
    const map: TreeMap = {};
    let size = 0;
    let pairs: Pair[] | undefined;
    for (this.pos++; this.nextInFlow(depth) !== CLOSE_MAP; this.endItem(CLOSE_MAP, depth)) {
      const { pos, valuesLeft } = this;
      try {
        const key = this.key(true);
        const value = this.flowValue(depth);
        const name = this.unfinished === unfinished ? this.newName(map, key, pos, size > 0) : undefined;
        if (name !== undefined) size = this.addEntry(map, size, name, value as Tree);
        else pairs = withPairs(pairs, [this.pair(key, pos, value)]);
      } catch (thrown) {
        const read = this.handOverItem(thrown, "{", pos, valuesLeft, depth) as Entries;
        pairs = withPairs(pairs, read.pairs);
      }
    }
    this.pos++;
    return pairs ? new Entries(map, pairs) : map;
  }

  private handOverItem(thrown: unknown, opening: string, start: number, valuesLeft: number, depth: number): Node {
    const node = this.handOver(thrown, flowItem(opening, this.leastIndent), start, valuesLeft, depth);
    if (this.bytes[this.pos - 1] === COMMA) this.pos--;
    return node;
  }

  /** Reads what follows a key. */
  private flowValue(depth: number): Node {
    this.pos = this.afterSpaces(this.pos);
    if (this.isAtEndOfItem()) return this.empty(null);
    if (this.byteAt(this.pos++) !== COLON || this.byteAt(this.pos) === HASH) throw GIVE_UP;
    this.nextInFlow(depth);
    return this.isAtEndOfItem() ? this.empty(null) : this.inFlow(depth + 1);
  }

  protected empty(node: Bare | null): Node {
    this.count();
    return node;
  }

  private isAtEndOfItem(): boolean {
    const byte = this.byteAt(this.pos);
    return byte === COMMA || byte === CLOSE_LIST || byte === CLOSE_MAP;
  }

  private endItem(closing: number, depth: number): void {
    const next = this.nextInFlow(depth);
    if (next === COMMA) this.pos++;
    else if (next !== closing) throw this.fault(this.pos, `expected a comma or ${String.fromCharCode(closing)}`);
  }

  /** Steps over spaces, comments and line breaks in the collection at that depth, and returns the byte after them. */
  private nextInFlow(depth: number): number {
    const { pos } = this;
    const byte = this.byteAt(pos);
    if (byte > SPACE) return byte;
    if (!this.isLineDone()) return this.byteAt(this.pos);
    const indent = this.nextLine();
    this.pos = this.afterSpacesAndTabs(this.pos);
    const next = this.byteAt(this.pos);
    const isLast = depth === this.outerDepth && (next === CLOSE_LIST || next === CLOSE_MAP);
    if (indent === NO_LINE) throw this.fault(pos, "a closing bracket is missing");
    if (indent < this.leastIndent - (isLast ? 1 : 0))
      throw this.fault(pos, "a closing bracket is missing, or the next line must be indented more");
    return next;
  }
}
