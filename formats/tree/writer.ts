import type { StringTable } from "../bytes/string-table.js";
import { isWellFormed } from "../bytes/utf8.js";
import type { Native } from "../format.js";
import { copyScalar, setKey, type Tree, type TreeMap } from "../tree.js";
import { type WireKeys, withWireKeys } from "../wire-keys.js";
import type { Writer } from "../writer.js";

/** Builds a tree as if it were one more format. It has no use for the position. */
export class TreeWriter implements Writer {
  readonly isTree = true;
  result: Tree | undefined = undefined;
  private container: Tree[] | TreeMap | undefined = undefined;
  private place: string | number = 0;
  private readonly outer: (Tree[] | TreeMap | undefined)[] = [];

  constructor(private readonly native: Native) {}

  string(_: number, value: string): number {
    return this.put(this.checked(value));
  }

  // Adding zero turns -0 into 0.
  int(_: number, value: number): number {
    return this.put(value + 0);
  }

  number(_: number, value: number): number {
    return this.put(value + 0);
  }

  boolean(_: number, value: boolean): number {
    return this.put(value);
  }

  /** A conversion or a getter may reuse its bytes or its date before the tree is written. */
  tree(_: number, value: Tree): number {
    return this.put(copyScalar(value) as Tree);
  }

  null(): number {
    return this.put(null);
  }

  openList(_: number, count: number): number {
    return this.open(new Array(count));
  }

  item(_: number, index: number): number {
    this.place = index;
    return 0;
  }

  closeList(): number {
    this.container = this.outer.pop();
    return 0;
  }

  startOfMap(): number {
    return 0;
  }

  openMap(_: number, __?: number, wireKeys?: WireKeys): number {
    return this.open(withWireKeys({}, wireKeys));
  }

  knownKey(_: number, __: number, { strings }: StringTable, index: number): number {
    this.place = strings[index] as string;
    return 0;
  }

  key(_: number, __: number, key: string): number {
    this.place = key;
    this.checked(key);
    return 0;
  }

  closeMap(): number {
    return this.closeList();
  }

  private checked(text: string): string {
    if (this.native.loneSurrogates || isWellFormed(text)) return text;
    throw new RangeError("the format cannot hold a lone surrogate");
  }

  private open(container: Tree[] | TreeMap): number {
    this.put(container);
    this.outer.push(this.container);
    this.container = container;
    return 0;
  }

  private put(tree: Tree): number {
    const { container, place } = this;
    if (!container) this.result = tree;
    else if (typeof place === "number") (container as Tree[])[place] = tree;
    else setKey(container as TreeMap, place, tree);
    return 0;
  }
}
