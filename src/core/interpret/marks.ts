import { isPlainObject, type Tree, unwrapSpelling } from "../../../formats/tree.js";
import type { Plan } from "../plan/plan.js";

// A mark says what a value is, where its written form alone would be taken for something else.

export const MARK_TYPE = "$type";
export const MARK_VALUE = "$value";

export const markOf = (name: string, tree: Tree): Tree => ({ [MARK_TYPE]: name, [MARK_VALUE]: tree });

/** The plan that reads a mark's value, if the tree is a mark and has one of these names. */
export function markedBy(plans: ReadonlyMap<string, Plan>, tree: unknown): Plan | undefined {
  const plan = plans.size > 0 && isPlainObject(tree) ? plans.get(unwrapSpelling(tree[MARK_TYPE]) as string) : undefined;
  return plan && MARK_VALUE in (tree as object) && Object.keys(tree as object).length === 2 ? plan : undefined;
}
