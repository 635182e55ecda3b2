import { isBytes, isDate, isPlainObject } from "../../formats/tree.js";
import { eachEntry, eachItem, type Step } from "./run.js";

/** Copies a tree within the depth limit, and passes each scalar through `convert`. */
export function treeCopier(convert: (scalar: unknown) => unknown): Step {
  const copy: Step = (tree, run, depth) => {
    if (Array.isArray(tree)) return eachItem(tree, copy, run, depth);
    if (isPlainObject(tree)) return eachEntry(tree, copy, run, depth);
    if (isBytes(tree)) return new Uint8Array(tree);
    return isDate(tree) ? new Date(tree.getTime()) : convert(tree);
  };
  return copy;
}
