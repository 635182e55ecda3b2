import { isPlainObject, setKey, type Tree, type TreeMap } from "../../../../formats/tree.js";
import type { Path } from "../../errors/errors.js";
import { ID, REF, VALUES } from "../../plan/plan.js";
import { remembered } from "../../support/remembered.js";
import type { Run } from "../run.js";

/** Work that waits for its turn, and the place that it is about. */
export interface Postponed {
  readonly path: Path;
  readonly work: () => void;
}

/** Work may add to the list that it is taken from. */
export function catchUp(list: readonly Postponed[], run: Run): void {
  for (const { path, work } of list) {
    for (const [depth, key] of path.entries()) run.path[depth] = key;
    work();
  }
}

/**
 * The objects of one value that is being written. Each is written where it is first met, and they are met level by
 * level, so a graph is no deeper than the shortest way to its farthest object.
 */
export class References {
  /** Whether the graph has a part that a cycle must not go through. */
  converts = false;
  private readonly ids = new Map<unknown, string>();
  private readonly tables = new Map<object, Map<unknown, unknown>>();
  private readonly fills: Postponed[] = [];
  private readonly checks: Postponed[] = [];

  constructor(private readonly run: Run) {}

  get hasAny(): boolean {
    return this.ids.size > 0;
  }

  /** What one type, or one conversion, has made of each object so far. */
  tableOf<T>(owner: object): Map<unknown, T> {
    return remembered(this.tables, owner, () => new Map()) as Map<unknown, T>;
  }

  /** A reference to a list or map of the tree. */
  to(tree: Tree): TreeMap {
    return { [REF]: remembered(this.ids, tree, () => String(this.ids.size + 1)) };
  }

  fillLater(depth: number, work: () => void): void {
    this.fills.push({ path: this.run.path.slice(0, depth), work });
  }

  /** For a check that has to see a map with its keys. A reference needs none, since its type decides who reads it. */
  checkLater(tree: TreeMap, depth: number, work: () => void): void {
    if (!(REF in tree)) this.checks.push({ path: this.run.path.slice(0, depth), work });
  }

  /** Does the work that has waited, and gives an id to each part of the tree that is referred to. */
  finish(tree: Tree, depth: number): Tree {
    const { run } = this;
    const before = run.issues.length;
    catchUp(this.fills, run);
    if (run.issues.length === before) catchUp(this.checks, run);
    return this.hasAny ? this.withIds(tree, depth) : tree;
  }

  private withIds(tree: Tree, depth: number): Tree {
    const isList = Array.isArray(tree);
    if (!isList && !isPlainObject(tree)) return tree;
    const id = this.ids.get(tree);
    const inner = isList && id ? depth + 1 : depth;
    const parts = tree as TreeMap;
    this.run.enter(inner);
    for (const key of isList ? tree.keys() : Object.keys(tree)) {
      const part = parts[key] as Tree;
      if (typeof part !== "object") continue;
      this.run.path[inner] = key;
      const marked = this.withIds(part, inner + 1);
      if (marked !== part) setKey(parts, key as string, marked);
    }
    return !id ? tree : isList ? { [ID]: id, [VALUES]: tree } : { [ID]: id, ...parts };
  }
}
