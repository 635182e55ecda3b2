import { isBytes, isDate, isPlainObject, Spelled, setKey } from "../../formats/tree.js";
import { eachItem, type Step } from "./run.js";

/** Copies a tree within the depth limit, and passes each scalar through `convert`. */
export function treeCopier(convert: (scalar: unknown) => unknown): Step {
  const copy: Step = (tree, run, depth) => {
    if (Array.isArray(tree)) return eachItem(tree, copy, run, depth);
    if (!isPlainObject(tree)) {
      if (isBytes(tree)) return new Uint8Array(tree);
      return isDate(tree) ? new Date(tree.getTime()) : convert(tree);
    }
    run.enter(depth);
    const map: Record<string, unknown> = {};
    for (const key of Object.keys(tree)) {
      run.path[depth] = key;
      setKey(map, key, copy(tree[key], run, depth + 1));
    }
    return map;
  };
  return copy;
}

export function settle(scalar: unknown): unknown {
  return scalar instanceof Spelled ? scalar.value : scalar;
}
