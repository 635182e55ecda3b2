import { tooDeep } from "../fault.js";
import { append } from "../memory/containers.js";
import type { Reader } from "../reader.js";
import type { Tree, TreeMap } from "../tree.js";
import type { ByteInput } from "./input.js";

/** A list or map that is being read. */
interface Frame {
  readonly outer: Frame | undefined;
  readonly container: Tree[] | TreeMap;
  readonly depth: number;
  left: number;
  size: number;
}

/** Gives what `reader.tree` does, more slowly, but with a stack of its own and so at any depth. */
export function deepTree(reader: Reader & ByteInput, rootDepth: number): Tree {
  const root: Tree[] = [];
  let frame: Frame = { outer: undefined, container: root, depth: rootDepth - 1, left: 1, size: 0 };
  do {
    const key = Array.isArray(frame.container) ? undefined : reader.anyKey(frame.depth);
    if (key !== undefined) reader.toValue();
    const [kind, depth] = [reader.kind(), frame.depth + 1];
    const container = kind === "array" ? [] : kind === "object" ? {} : undefined;
    if (container && depth >= reader.options.maxDepth) throw tooDeep(reader.options.maxDepth);
    const tree = container ?? (reader.tree(depth) as Tree);
    if (key === undefined) append(frame.container as Tree[], tree);
    else frame.size = reader.addEntry(frame.container as TreeMap, frame.size, key, tree);

    const left = container && (kind === "array" ? reader.openList() : reader.openMap());
    if (container && left) frame = { outer: frame, container, depth, left, size: 0 };
    else while (frame.outer && hasEnded(frame, reader)) frame = frame.outer;
  } while (frame.outer);
  return root[0] as Tree;
}

function hasEnded(frame: Frame, reader: Reader): boolean {
  frame.left = Array.isArray(frame.container) ? reader.nextItem(frame.left) : reader.nextEntry(frame.left);
  return frame.left === 0;
}
