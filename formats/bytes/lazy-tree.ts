import { addEntry } from "../memory/containers.js";
import { ITEMS, type Tree } from "../tree.js";
import type { ByteReader } from "./reader.js";

/** A list or map of fewer bytes is read whole. */
const LARGE = 64 * 1024;

interface Span {
  readonly end: number;
  readonly length: number;
}

/**
 * Checks the syntax of the reader's input, and gives `use` a tree whose large lists and maps read their
 * parts only when asked and keep none. The tree is good only until `use` returns.
 */
export function withLazyTree<T>(reader: ByteReader, use: (tree: Tree) => T): T {
  const spans = new Map<number, Span>();
  const start = reader.pos;
  reader.skip(0, (from, length) => {
    if (reader.pos - from >= LARGE) spans.set(from, { end: reader.pos, length });
  });
  reader.finish();
  const result = use(new LazyTrees(reader, spans).at(start, 0));
  reader.pos = reader.end;
  return result;
}

class LazyTrees {
  constructor(
    private readonly reader: ByteReader,
    private readonly spans: ReadonlyMap<number, Span>,
  ) {}

  /** The value at a position. The reader is left after it. */
  at(start: number, depth: number): Tree {
    const { reader } = this;
    const span = this.spans.get(start);
    reader.pos = start;
    if (!span) return reader.tree(depth);
    const tree = reader.kind() === "array" ? this.list(start, span.length, depth) : this.map(depth);
    reader.pos = span.end;
    return tree;
  }

  private list(start: number, length: number, depth: number): Tree {
    const { reader } = this;
    let next = 0;
    let pos = 0;
    const itemAt = (index: number): Tree | undefined => {
      if (index >= length) return undefined;
      if (index < next || next === 0) {
        reader.pos = start;
        reader.openList();
        [next, pos] = [0, reader.pos];
      }
      let item: Tree | undefined;
      for (; next <= index; next++) {
        item = this.at(pos, depth + 1);
        reader.nextItem(length - next);
        pos = reader.pos;
      }
      return item;
    };
    const isIndex = (key: string | symbol): boolean => typeof key === "string" && Number(key) < length;
    return new Proxy([], {
      has: (list, key) => isIndex(key) || key in list,
      get(list, key) {
        if (key === "length") return length;
        if (key === ITEMS) return itemAt;
        return isIndex(key) ? itemAt(Number(key)) : Reflect.get(list, key);
      },
    });
  }

  private map(depth: number): Tree {
    const { reader } = this;
    const positions: Record<string, number> = {};
    let size = 0;
    for (let left = reader.openMap(); left > 0; left = reader.nextEntry(left)) {
      const key = reader.anyKey(depth);
      reader.toValue();
      size = addEntry(positions, size, key, reader.pos);
      const span = this.spans.get(reader.pos);
      if (span) reader.pos = span.end;
      else reader.skip(depth + 1);
    }
    return new Proxy(positions, {
      get: (_, key) =>
        Object.hasOwn(positions, key)
          ? this.at(positions[key as string] as number, depth + 1)
          : Reflect.get(positions, key),
    });
  }
}
