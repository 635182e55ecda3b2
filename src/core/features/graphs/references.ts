import type { Tree, TreeMap } from "../../../../formats/tree.js";
import { isPlainObject } from "../../../../formats/tree.js";
import { wireKeysOf } from "../../../../formats/wire-keys.js";
import type { Writer } from "../../../../formats/writer.js";
import type { Unfinished } from "../../interpret/run.js";
import { ID, REF, VALUES } from "../../plan/sharing.js";
import { remembered } from "../../support/remembered.js";
import type { Postponed } from "./graph-state.js";
import { GraphState } from "./graph-state.js";

/** A list or map that is being written. A list with an id stands within a map. */
interface Frame {
  readonly outer: Frame | undefined;
  readonly parts: Readonly<Record<string | number, Tree>>;
  readonly keys: readonly (string | number)[] | undefined;
  readonly length: number;
  /** How many entries stand before the parts: one for an id. */
  readonly before: number;
  index: number;
}

/**
 * The objects of one value that is being written. Each is written where it is first met, and they are met level by
 * level, so a graph is no deeper than the shortest way to its farthest object.
 */
export class References extends GraphState implements Unfinished {
  /** Whether the graph has a part that a cycle must not go through. */
  converts = false;
  /** The reference to each list or map that has one. */
  private readonly targets = new Map<unknown, TreeMap>();
  private readonly made = new Set<TreeMap>();
  private readonly fills: Postponed[] = [];

  get hasAny(): boolean {
    return this.made.size > 0;
  }

  /** A reference to a list or map of the tree. */
  to(tree: Tree): TreeMap {
    const reference = remembered(this.targets, tree, () => ({ [REF]: String(this.made.size + 1) }));
    this.made.add(reference);
    return reference;
  }

  fillLater(depth: number, work: () => void): void {
    this.fills.push({ bookmark: this.run.bookmark(depth), work });
  }

  /** A map gets its keys later. A reference needs no check, since its type decides who reads it. */
  tryPostpone(depth: number, work: () => unknown, tree?: Tree): boolean {
    if (!isPlainObject(tree)) return false;
    if (!this.made.has(tree as TreeMap)) this.checks.push({ bookmark: this.run.bookmark(depth), work });
    return true;
  }

  /** Does the work that has waited. */
  finish(): void {
    const { run } = this;
    const before = run.issues.length;
    this.catchUp(this.fills);
    if (run.issues.length === before) this.catchUp(this.checks);
  }

  /** Gives the finished tree to a writer, with an id on each part that is referred to. It has its own stack, since a chain may be long. */
  write(position: number, root: Tree, writer: Writer, rootDepth: number): number {
    const { run } = this;
    let [at, tree, depth] = [position, root, rootDepth];
    let frame: Frame | undefined;
    for (;;) {
      const isList = Array.isArray(tree);
      if (isList || (typeof tree === "object" && tree && Object.getPrototypeOf(tree) === Object.prototype)) {
        run.enter(depth++);
        const isWrapped = frame?.keys === ONLY_VALUES;
        const id = this.hasAny && !isWrapped ? (this.targets.get(tree)?.[REF] as string | undefined) : undefined;
        const keys = isList ? (id ? ONLY_VALUES : undefined) : (writer.keysOf ?? Object.keys)(tree as TreeMap);
        const parts = (keys === ONLY_VALUES ? { [VALUES]: tree } : tree) as Frame["parts"];
        const { length } = keys ?? (tree as Tree[]);
        frame = { outer: frame, parts, keys, length, before: id ? 1 : 0, index: 0 };
        at = keys ? writer.openMap(at, frame.before + length, wireKeysOf(parts)) : writer.openList(at, length);
        if (id) at = writer.string(writer.key(at, 0, ID), id);
      } else at = writeScalar(at, tree, writer);

      for (; frame && frame.index === frame.length; frame = frame.outer, depth--)
        at = frame.keys ? writer.closeMap(at, -1, frame.before + frame.length) : writer.closeList(at);
      if (!frame) return at;
      const index = frame.index++;
      const key = frame.keys ? (frame.keys[index] as string) : index;
      run.path[depth - 1] = frame.keys ? String(key) : key;
      at = frame.keys ? writer.key(at, frame.before + index, key as string) : writer.item(at, index);
      tree = frame.parts[key] as Tree;
    }
  }
}

const ONLY_VALUES = [VALUES];

function writeScalar(at: number, tree: Tree, writer: Writer): number {
  if (typeof tree === "string") return writer.string(at, tree);
  if (Number.isFinite(tree)) return writer.number(at, tree as number);
  if (typeof tree === "boolean") return writer.boolean(at, tree);
  return tree === null ? writer.null(at) : writer.tree(at, tree);
}
