import { allocate, asBuffer } from "../../bytes/buffer.js";
import { Spare } from "../../bytes/spare.js";
import { FormatFault } from "../../fault.js";
import type { ReadOptions } from "../../format.js";
import { addEntry, append } from "../../memory/containers.js";
import { OutOfMemory } from "../../memory/guard.js";
import { asPlainUtf8 } from "../../text.js";
import type { Tree, TreeMap } from "../../tree.js";
import { DEEPEST_YAML } from "../depth.js";
import { LONGEST_KEY } from "../style.js";
import { COLON, DASH, LINE_END, NO_LINE, UNCOMMON } from "./lines.js";
import { Scalars } from "./scalars.js";

// A fast path for the YAML that we write and that people commonly type: block lists and maps, comments,
// scalars and flow collections on one line, and block scalars. It gives the tree that the yaml package's
// path would, or hands over. It never words an error.

const COMMA = 0x2c;
const QUESTION = 0x3f;
const OPEN_LIST = 0x5b;
const OPEN_MAP = 0x7b;

/** After each block node it stands at the content of the next line, whose indentation is `indent`. */
export class CommonReader extends Scalars {
  private indent = NO_LINE;
  private values = 0;

  document(): Tree {
    this.values = 0;
    this.indent = this.firstLineFrom(0);
    if (this.indent === 0 && this.bytes[this.pos] === DASH && this.isAtDocumentMark()) {
      this.pos += 3;
      this.indent = this.nextLine();
    }
    if (this.indent === NO_LINE) throw UNCOMMON;
    const tree = this.node(NO_LINE, 0);
    if (this.indent !== NO_LINE || this.values > (this.options.maxValues ?? this.values)) throw UNCOMMON;
    return tree;
  }

  /** Reads a node that may be a block list or map, which then starts in this column. */
  private node(outerIndent: number, depth: number): Tree {
    const { pos } = this;
    const column = pos - this.lineStart;
    if (this.isAtMark(DASH)) return this.list(column, depth);
    if (this.isAtMark(QUESTION)) return this.map(column, depth);
    const first = this.bytes[pos];
    if (first === OPEN_LIST || first === OPEN_MAP || first === 0x7c || first === 0x3e || first === 0x21)
      return this.inLine(outerIndent, depth);

    const number = this.numberOfLine();
    if (number !== undefined) return this.lastOfLine(number);
    const expected = this.expectedKey();
    if (expected !== undefined) return this.map(column, depth, expected);
    const quoted = this.quoted();
    if (quoted === undefined) this.skipPlain(false);
    if (this.byteAt(this.afterSpaces(this.pos)) === COLON)
      return this.map(column, depth, this.endKey(quoted ?? this.plainKey(pos), pos));
    return this.lastOfLine(quoted ?? this.plainValue(pos));
  }

  /** Reads a value that is no block list or map. */
  private inLine(outerIndent: number, depth: number): Tree {
    const first = this.bytes[this.pos];
    if (first === 0x7c || first === 0x3e) return this.lastOfLine(this.block(outerIndent));
    if (first === 0x21) return this.lastOfLine(this.binary());
    if (first !== OPEN_LIST && first !== OPEN_MAP)
      return this.lastOfLine(this.numberOfLine() ?? this.quoted() ?? this.plainValue(this.skipPlain(false)));
    const tree = this.flow(depth);
    this.indent = this.nextLine();
    return tree;
  }

  private lastOfLine(scalar: Tree): Tree {
    this.values++;
    this.indent = this.nextLine();
    return scalar;
  }

  /** Reads the value of a dash or colon after which the line is done. */
  private below(column: number, mayShareColumn: boolean, depth: number): Tree {
    this.indent = this.nextLine();
    if (this.indent > column) return this.node(column, depth);
    if (mayShareColumn && this.indent === column && this.isAtMark(DASH)) return this.list(column, depth);
    this.values++;
    return null;
  }

  private afterMark(column: number, depth: number): Tree {
    this.pos++;
    return this.isLineDone() ? this.below(column, false, depth) : this.node(column, depth);
  }

  private enter(depth: number): void {
    this.values++;
    if (depth >= this.options.maxDepth || depth >= DEEPEST_YAML) throw UNCOMMON;
  }

  private list(column: number, depth: number): Tree[] {
    this.enter(depth);
    // A list that grows gets room for 17 items at once, which is dear for a pair.
    const first = this.afterMark(column, depth + 1);
    if (!this.hasItem(column)) return [first];
    const list = [first, this.afterMark(column, depth + 1)];
    while (this.hasItem(column)) append(list, this.afterMark(column, depth + 1));
    return list;
  }

  private hasItem(column: number): boolean {
    if (this.indent > column) throw UNCOMMON;
    return this.indent === column && this.isAtMark(DASH);
  }

  private map(column: number, depth: number, firstKey?: string): TreeMap {
    this.enter(depth);
    const map: TreeMap = {};
    let size = 0;
    for (let given = firstKey; ; given = this.expectedKey()) {
      const isExplicit = given === undefined && this.isAtMark(QUESTION);
      const key = given ?? (isExplicit ? this.explicitKey(column) : this.endKey(undefined, this.pos));
      let value: Tree;
      if (isExplicit) value = this.afterMark(column, depth + 1);
      else value = this.isLineDone() ? this.below(column, true, depth + 1) : this.inLine(column, depth + 1);
      size = this.put(map, size, key, value);
      if (this.indent < column) return map;
      if (this.indent > column) throw UNCOMMON;
    }
  }

  protected put(map: TreeMap, size: number, key: string, value: Tree): number {
    if (Object.hasOwn(map, key)) throw UNCOMMON;
    return addEntry(map, size, key, value);
  }

  private key(isInFlow: boolean): string {
    return this.quoted() ?? this.plainKey(this.skipPlain(isInFlow));
  }

  /** Reads a key that starts at `start`, unless that has been done, and steps over its colon. */
  private endKey(read: string | undefined, start: number): string {
    const key = read ?? this.key(false);
    this.pos = this.afterSpaces(this.pos);
    if (!this.isAtMark(COLON)) throw UNCOMMON;
    if (this.pos - start > LONGEST_KEY && this.text(start, this.pos).length > LONGEST_KEY) throw UNCOMMON;
    this.pos++;
    return key;
  }

  /** Reads `? key`, and stays at the colon on the next line. */
  private explicitKey(column: number): string {
    this.pos = this.afterSpaces(this.pos + 1);
    const key = this.key(false);
    if (this.nextLine() !== column || !this.isAtMark(COLON)) throw UNCOMMON;
    return key;
  }

  private flow(depth: number): Tree {
    const opening = this.byteAt(this.pos);
    if (opening !== OPEN_LIST && opening !== OPEN_MAP) {
      this.values++;
      return this.quoted() ?? this.plainValue(this.skipPlain(true));
    }
    this.enter(depth);
    const tree: Tree[] | TreeMap = opening === OPEN_LIST ? [] : {};
    let size = 0;
    this.pos = this.afterSpaces(this.pos + 1);
    while (this.byteAt(this.pos) !== opening + 2) {
      if (Array.isArray(tree)) append(tree, this.flow(depth + 1));
      else size = this.put(tree, size, this.flowKey(), this.flow(depth + 1));
      this.pos = this.afterSpaces(this.pos);
      if (this.byteAt(this.pos) === COMMA) this.pos = this.afterSpaces(this.pos + 1);
      else if (this.byteAt(this.pos) !== opening + 2) throw UNCOMMON;
    }
    this.pos++;
    return tree;
  }

  private flowKey(): string {
    const key = this.key(true);
    const colon = this.afterSpaces(this.pos);
    if (this.byteAt(colon) !== COLON) throw UNCOMMON;
    this.pos = this.afterSpaces(colon + 1);
    return key;
  }
}

const commonReaders = new Spare(() => new CommonReader());

function withLineFeeds(bytes: Uint8Array): Uint8Array {
  if (!bytes.includes(0x0d)) return bytes;
  const result = allocate(bytes.length);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte !== 0x0d || bytes[at + 1] !== LINE_END) result[size++] = byte === 0x0d ? LINE_END : byte;
  }
  return result.subarray(0, size);
}

/** Returns undefined for whatever the yaml package must read or explain. */
export function readCommonYaml(
  bytes: Uint8Array,
  options: ReadOptions,
  readers: Spare<CommonReader> = commonReaders,
): Tree | undefined {
  const reader = readers.take();
  try {
    reader.open(withLineFeeds(asBuffer(asPlainUtf8(bytes, "YAML"))), options);
    return reader.document();
  } catch (thrown) {
    if (thrown === UNCOMMON || (thrown instanceof FormatFault && !(thrown instanceof OutOfMemory))) return undefined;
    throw thrown;
  } finally {
    reader.close();
    readers.giveBack(reader);
  }
}
