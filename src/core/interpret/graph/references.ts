import type { Tree, TreeMap } from "../../../../formats/tree.js";
import type { Writer } from "../../../../formats/writer.js";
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
    run.moveTo(path);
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
  /** The reference to each list or map that has one. */
  private readonly targets = new Map<unknown, TreeMap>();
  private readonly made = new Set<TreeMap>();
  private readonly tables = new Map<object, Map<unknown, unknown>>();
  private readonly fills: Postponed[] = [];
  private readonly checks: Postponed[] = [];

  constructor(private readonly run: Run) {}

  get hasAny(): boolean {
    return this.made.size > 0;
  }

  /** What one type, or one conversion, has made of each object so far. */
  tableOf<T>(owner: object): Map<unknown, T> {
    return remembered(this.tables, owner, () => new Map()) as Map<unknown, T>;
  }

  /** A reference to a list or map of the tree. */
  to(tree: Tree): TreeMap {
    const reference = remembered(this.targets, tree, () => ({ [REF]: String(this.made.size + 1) }));
    this.made.add(reference);
    return reference;
  }

  fillLater(depth: number, work: () => void): void {
    this.fills.push({ path: this.run.path.slice(0, depth), work });
  }

  /** For a check that has to see a map with its keys. A reference needs none, since its type decides who reads it. */
  checkLater(tree: TreeMap, depth: number, work: () => void): void {
    if (!this.made.has(tree)) this.checks.push({ path: this.run.path.slice(0, depth), work });
  }

  /** Does the work that has waited. */
  finish(): void {
    const { run } = this;
    const before = run.issues.length;
    catchUp(this.fills, run);
    if (run.issues.length === before) catchUp(this.checks, run);
  }

  /** Gives the finished tree to a writer, with an id on each part that is referred to. */
  write(position: number, tree: Tree, writer: Writer, depth: number): number {
    if (typeof tree === "string") return writer.string(position, tree);
    if (Number.isFinite(tree)) return writer.number(position, tree as number);
    if (typeof tree === "boolean") return writer.boolean(position, tree);
    if (tree === null) return writer.null(position);
    const isList = Array.isArray(tree);
    if (!isList && Object.getPrototypeOf(tree) !== Object.prototype) return writer.tree(position, tree);
    const id = this.hasAny ? (this.targets.get(tree)?.[REF] as string | undefined) : undefined;
    if (isList && !id) return this.writeList(position, tree, writer, depth);

    this.run.enter(depth);
    const start = writer.startOfMap(position);
    let at = writer.openMap(position);
    let count = 0;
    if (id) at = writer.string(writer.key(at, count++, ID), id);
    if (isList)
      return writer.closeMap(this.writeList(writer.key(at, count++, VALUES), tree, writer, depth + 1), start, count);
    for (const key of Object.keys(tree)) {
      this.run.path[depth] = key;
      at = this.write(writer.key(at, count++, key), (tree as TreeMap)[key] as Tree, writer, depth + 1);
    }
    return writer.closeMap(at, start, count);
  }

  private writeList(position: number, list: readonly Tree[], writer: Writer, depth: number): number {
    this.run.enter(depth);
    let at = writer.openList(position, list.length);
    for (let index = 0; index < list.length; index++) {
      this.run.path[depth] = index;
      at = this.write(writer.item(at, index), list[index] as Tree, writer, depth + 1);
    }
    return writer.closeList(at);
  }
}
