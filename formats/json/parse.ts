import { viewOf } from "../bytes/buffer.js";
import { mayHoldTooMany, readWith } from "../bytes/reader.js";
import { isAscii } from "../bytes/short-text.js";
import { encodeUtf8, isWellFormed, readUtf8 } from "../bytes/utf8.js";
import type { ReadOptions } from "../format.js";
import { addEntry, append } from "../memory/containers.js";
import { guarded, hasAmpleRoom, memory } from "../memory/guard.js";
import { decodeText, utf8Of } from "../text.js";
import type { Tree, TreeMap } from "../tree.js";
import { endOfString, withoutComments } from "./comments.js";
import { type JsonReader, jsonReaders } from "./reader.js";
import { suitsBuiltins } from "./stringify.js";

// `JSON.parse` is quick and makes compact values, but it has no limits and cannot be interrupted. It gets
// a whole text only where that is sure to fit, and otherwise one piece of it at a time.

/** Below this length any text is quick and small, and its result is checked instead. */
const LONG_TEXT = 1024 * 1024;
const PIECE = 256 * 1024;

export const parseJson = (text: Uint8Array, options: ReadOptions): Tree => guarded({ run: () => parse(text, options) });

function parse(text: Uint8Array, options: ReadOptions): Tree {
  const bytes = options.comments ? withoutComments(text) : text;
  const isShort = bytes.length < LONG_TEXT;
  const input = isShort ? bytes : utf8Of(bytes, "JSON");
  const needsOurReader = options.spellings || options.keyOrder;
  const mayParseWhole = !needsOurReader && !mayHoldTooMany(input, options) && (isShort || isSafe(input, options));
  const tree = mayParseWhole ? parseNatively(decodeText(input, "JSON"), options.maxDepth) : undefined;
  if (tree !== undefined) return tree;
  const read = (reader: JsonReader): Tree =>
    mayParseWhole || isShort || needsOurReader ? reader.tree(0) : new Pieces(reader).tree(0);
  return readWith(jsonReaders, read, isShort ? utf8Of(bytes, "JSON") : input, options);
}

/** Reads a short text without making bytes of it. Gives undefined where the options or the text need those. */
export function parseJsonText(text: string, options: ReadOptions): Tree | undefined {
  const { comments, spellings, keyOrder, maxBytes, maxValues = LONG_TEXT } = options;
  if (
    comments ||
    spellings ||
    keyOrder ||
    text.length >= Math.min(LONG_TEXT, maxValues, maxBytes / 3) ||
    !isWellFormed(text)
  )
    return undefined;
  const tree = parseNatively(text, options.maxDepth);
  if (tree !== undefined) return tree;
  return readWith(jsonReaders, (reader) => reader.tree(0), utf8Of(encodeUtf8(text), "JSON"), options);
}

/** It finds every integer that a double may round, and some strings too. */
const LONG_INTEGER = /(?:^|[\s,:[])-?\d{16}/;

/** Returns undefined for whatever our own reader must read or explain. */
function parseNatively(text: string, levels: number): Tree | undefined {
  try {
    const tree: Tree = JSON.parse(text);
    if (suitsBuiltins(tree, levels)) return tree;
    return !LONG_INTEGER.test(text) && suitsBuiltins(tree, levels, Number.MAX_VALUE) ? tree : undefined;
  } catch {
    return undefined;
  }
}

/** The most that V8 takes for each thing that a text holds, in bytes. A new key makes a hidden class. */
const COST = { item: 8, fraction: 16, string: 32, container: 64, key: 320 };

/** Whether the text is within the depth limit, and it and its values are sure to fit in the heap. */
function isSafe(bytes: Uint8Array, { maxDepth }: ReadOptions): boolean {
  const { length } = bytes;
  let depth = 0;
  let cost = length;
  let digits = 0;
  for (let at = 0; at < length; at++) {
    const byte = bytes[at] as number;
    digits = byte >= 0x30 && byte <= 0x39 ? digits + 1 : 0;
    if (byte === 0x2c) cost += COST.item;
    else if (byte === 0x3a) cost += COST.key;
    else if (byte === 0x2e || byte === 0x2d || (byte | 0x20) === 0x65 || digits === 10) cost += COST.fraction;
    else if (byte === 0x22) {
      const start = at;
      at = endOfString(bytes, at, length);
      cost += COST.string + (at - start) * 2;
    } else if ((byte | 0x20) === 0x7d) depth--;
    else if ((byte | 0x20) === 0x7b) {
      if (++depth > maxDepth) return false;
      cost += COST.container;
    }
  }
  // One character past Latin-1 doubles the text.
  return hasAmpleRoom(cost + length) || (isAscii(viewOf(bytes), 0, length) && hasAmpleRoom(cost));
}

/** Reads the large lists and maps itself, and hands runs of their smaller items to `JSON.parse`. */
class Pieces {
  /** Up to here, no run is looked for. */
  private resumeAt = 0;
  private searchedInVain = 0;

  constructor(private readonly reader: JsonReader) {}

  tree(depth: number): Tree {
    const { reader } = this;
    const kind = reader.kind();
    if ((kind !== "array" && kind !== "object") || depth >= reader.options.maxDepth) return reader.tree(depth);
    return kind === "array" ? this.list(depth) : this.map(depth);
  }

  private list(depth: number): Tree[] {
    const { reader } = this;
    const list: Tree[] = [];
    for (let more = reader.openList(); more > 0; more = reader.nextItem()) {
      const items = (this.run("[", "]", depth) as Tree[] | undefined) ?? [this.tree(depth + 1)];
      for (const item of items) append(list, item);
    }
    return list;
  }

  private map(depth: number): TreeMap {
    const { reader } = this;
    const map: TreeMap = {};
    let size = 0;
    const add = (key: string, item: Tree): void => {
      size = addEntry(map, size, key, item);
    };
    for (let more = reader.openMap(); more > 0; more = reader.nextEntry()) {
      const entries = this.run("{", "}", depth) as TreeMap | undefined;
      if (entries) for (const key of Object.keys(entries)) add(key, entries[key] as Tree);
      else {
        const key = reader.key();
        reader.toValue();
        add(key, this.tree(depth + 1));
      }
    }
    return map;
  }

  /** Reads as many whole items as one piece holds, if it holds any that `JSON.parse` may read. */
  private run(opening: string, closing: string, depth: number): Tree | undefined {
    const { reader } = this;
    const { bytes, pos, options } = reader;
    if (pos < this.resumeAt) return undefined;
    const end = this.endOfRun();
    if (end === pos) {
      // Searching again at every level of deep input would cost its depth times its size.
      this.searchedInVain += PIECE;
      if (this.searchedInVain > 2 * pos + 16 * PIECE) this.resumeAt = pos + PIECE;
      return undefined;
    }
    memory.count((end - pos) * 40);
    const tree = parseNatively(opening + readUtf8(bytes, pos, end) + closing, options.maxDepth - depth);
    if (tree === undefined) this.resumeAt = end;
    else reader.pos = end;
    return tree;
  }

  /** The last comma or closing bracket of the container in hand, within one piece. */
  private endOfRun(): number {
    const { bytes, pos } = this.reader;
    const limit = Math.min(pos + PIECE, this.reader.end);
    let last = pos;
    let depth = 0;
    for (let at = pos; at < limit; at++) {
      const byte = bytes[at] as number;
      if (byte === 0x22) at = endOfString(bytes, at, limit);
      else if (byte === 0x2c && depth === 0) last = at;
      else if ((byte | 0x20) === 0x7b) depth++;
      else if ((byte | 0x20) === 0x7d && --depth < 0) return at;
    }
    return last;
  }
}
