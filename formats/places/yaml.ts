import type { ReadOptions } from "../format.js";
import { append } from "../memory/containers.js";
import { CommonReader } from "../yaml/common/reader.js";
import { Alias, Entries, Items, Marked, type Node, type Pair } from "../yaml/nodes.js";
import { plainText } from "../yaml/read.js";
import { textOf } from "../yaml/tree-builder.js";
import type { Sought } from "./sought.js";

const withPlace = (at: number, node: Node): Node =>
  node instanceof Marked || node instanceof Alias ? node : new Marked(undefined, undefined, node, at);

/** Finishes no map, and leaves each value in a node that has its offset. */
class PlacingReader extends CommonReader {
  override readonly keepsPlaces = true;

  protected override newName(): undefined {
    return undefined;
  }

  protected override node(outerIndent: number, mayShareColumn: boolean, depth: number): Node {
    return withPlace(this.pos, super.node(outerIndent, mayShareColumn, depth));
  }

  protected override inLine(outerIndent: number, mayShareColumn: boolean, depth: number): Node {
    return withPlace(this.pos, super.inLine(outerIndent, mayShareColumn, depth));
  }

  protected override list(column: number, depth: number): Node {
    return withPlace(this.pos, super.list(column, depth));
  }

  protected override afterMark(column: number, mayShareColumn: boolean, depth: number): Node {
    return withPlace(this.pos, super.afterMark(column, mayShareColumn, depth));
  }

  protected override inFlow(depth: number): Node {
    return withPlace(this.pos, super.inFlow(depth));
  }
}

const itemsOf = (node: Node): readonly Node[] => (node instanceof Items ? node.items : Array.isArray(node) ? node : []);
const pairsOf = (node: Node): readonly Pair[] => (node instanceof Entries ? node.pairs : []);

class Document {
  private readonly anchors = new Map<string, Marked>();
  private readonly targets = new Map<Alias, Marked | undefined>();

  constructor(root: Node) {
    this.noteAliases(root);
  }

  seek(node: Node, sought: Sought | undefined, keyAt: number): void {
    if (!sought) return;
    sought.standsAt(node instanceof Marked || node instanceof Alias ? node.at : keyAt);
    const content = this.contentOf(node);
    for (const [index, item] of itemsOf(content).entries()) this.seek(item, sought.part(index), keyAt);
    // An earlier entry wins, so it is the last to be noted.
    for (const { key, value, at } of this.entriesOf(content).reverse())
      this.seek(value, sought.part(this.nameOf(key)), at);
  }

  private noteAliases(node: Node): void {
    if (node instanceof Alias) this.targets.set(node, this.anchors.get(node.name));
    if (node instanceof Marked) {
      if (node.anchor !== undefined) this.anchors.set(node.anchor, node);
      this.noteAliases(node.content);
    }
    for (const item of itemsOf(node)) this.noteAliases(item);
    for (const { key, value } of pairsOf(node)) {
      this.noteAliases(key);
      this.noteAliases(value);
    }
  }

  private contentOf(node: Node): Node {
    if (node instanceof Alias) return this.contentOf(this.targets.get(node) ?? null);
    return node instanceof Marked ? this.contentOf(node.content) : node;
  }

  private nameOf(key: Node): string {
    return textOf(this.contentOf(key)) ?? "";
  }

  /** A map's own entries, and then those of the maps that it merges. */
  private entriesOf(map: Node, entries: Pair[] = []): Pair[] {
    for (const pair of pairsOf(map)) append(entries, pair);
    for (const { key, value } of pairsOf(map)) {
      const merged = this.nameOf(key) === "<<" ? this.contentOf(value) : null;
      for (const source of [merged, ...itemsOf(merged)]) this.entriesOf(this.contentOf(source), entries);
    }
    return entries;
  }
}

/** Finds the values, also behind aliases and merge keys, and returns the text that their offsets are in. */
export function seekInYaml(input: Uint8Array, root: Sought, options: ReadOptions): Uint8Array {
  const text = plainText(input);
  const reader = new PlacingReader();
  reader.start(text, options, undefined);
  const node = reader.document();
  new Document(node).seek(node, root, 0);
  return text;
}
