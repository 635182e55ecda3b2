import { FormatFault } from "../fault.js";
import { isPlainObject } from "../tree.js";

/** The library recurses, and goes on after a stack overflow, which can crash V8. It overflows near 800 levels. */
export const DEEPEST_YAML = 600;

export function tooDeepForYaml(): FormatFault {
  return new FormatFault("limit", {
    reason: `YAML cannot nest deeper than ${DEEPEST_YAML}, whatever limits.maxDepth is`,
  });
}

export function nestsWithin(tree: unknown, levels: number): boolean {
  if (!Array.isArray(tree) && !isPlainObject(tree)) return true;
  return levels > 0 && Object.values(tree).every((item) => nestsWithin(item, levels - 1));
}
