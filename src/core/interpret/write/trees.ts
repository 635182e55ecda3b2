import type { Native } from "../../../../formats/format.js";
import { TreeWriter } from "../../../../formats/tree/writer.js";
import type { Tree } from "../../../../formats/tree.js";
import type { Plan } from "../../plan/plan.js";
import type { Node, Write } from "../nodes.js";
import type { Run } from "../run.js";
import type { WriteContext } from "../steps.js";

export function nodeFor(plan: Plan, { native, dialect, interpreter }: WriteContext): Node<Write> {
  return interpreter.writeNodes(native, dialect)(plan);
}

export function treeBy(write: Write, value: unknown, native: Native, run: Run, depth: number): Tree {
  const trees = new TreeWriter(native);
  write(0, value, trees, run, depth);
  return trees.result as Tree;
}

/** It may give another tree to write in that one's place. */
export type TreeCheck = (tree: Tree, value: unknown, run: Run, depth: number) => Tree | undefined;

/** For a value that can be checked, or its keys put in order, only once it is a tree. */
export function throughTree(write: Write, { native }: WriteContext, check?: TreeCheck): Write {
  return (at, value, writer, run, depth) => {
    const before = run.issues.length;
    const tree = treeBy(write, value, native, run, depth);
    let other: Tree | undefined;
    if (check && run.issues.length === before) {
      const checkNow = (): Tree | undefined => check(tree, value, run, depth);
      if (!run.unfinished?.tryPostpone(depth, checkNow, tree)) other = checkNow();
    }
    return run.issues.length > before && !writer.isTree ? at : writer.tree(at, other ?? tree);
  };
}
