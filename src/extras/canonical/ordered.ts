import { isPlainObject, type Tree, type TreeMap } from "../../../formats/tree.js";
import type { Extension } from "../../core/features/graphs/untyped.js";
import { VALUE_FEATURES } from "../../core/features/interpreter.js";
import { interpreterOf } from "../../core/interpret/interpreter.js";
import { MARK_TYPE, MARK_VALUE } from "../../core/interpret/marks.js";
import type { Write } from "../../core/interpret/nodes.js";
import type { Interpreter, Next, WriteContext } from "../../core/interpret/steps.js";
import { throughTree } from "../../core/interpret/write/trees.js";
import type { AnyPlan, Plan } from "../../core/plan/plan.js";
import { isMap, isSet } from "../../core/types/collections.js";
import { textOfTree } from "./text.js";

/** The limit on the whole text is met only later. No string could be much longer than this. */
const LONGEST_MEMBER = 2 ** 28;

function inOrder(members: Tree): Tree {
  return (members as Tree[])
    .map((member) => ({ member, text: textOfTree(member, LONGEST_MEMBER) }))
    .sort((one, other) => (one.text < other.text ? -1 : Number(one.text > other.text)))
    .map(({ member }) => member);
}

/** The marks whose lists are in the order of insertion. A listed type puts its own in order. */
function orderMarks(tree: Tree, plan: AnyPlan): undefined {
  if (!Array.isArray(tree) && !isPlainObject(tree)) return;
  const map = tree as TreeMap;
  const name = map[MARK_TYPE] as string | undefined;
  if (plan.listed?.has(name as string)) return;
  for (const part of Object.values(tree)) orderMarks(part, plan);
  const content = map[MARK_VALUE];
  if (name && name !== "String" && Array.isArray(content)) map[MARK_VALUE] = inOrder(content);
}

function orderedWriter(plan: Plan, context: WriteContext, next: Next<Write, WriteContext>): Write {
  if (plan.kind === "any" && plan.extension)
    return throughTree((plan.extension as Extension).writer(plan, context), context, (tree) => orderMarks(tree, plan));
  const write = next(plan, context);
  const ordered = throughTree(write, context, (tree) => (Array.isArray(tree) ? inOrder(tree) : undefined));
  if (plan.kind !== "any") return plan.kind === "custom" && plan.conversion.holds ? ordered : write;
  return (at, value, writer, run, depth) => {
    const isCollection = typeof value === "object" && (isSet(value) || isMap(value));
    const isUntyped = isCollection && !plan.planOfInstances(Object.getPrototypeOf(value));
    return (isUntyped ? ordered : write)(at, value, writer, run, depth);
  };
}

/** Writes the members of Sets and Maps in the order of their texts. It knows no references, since equal values may differ in those. */
export const ordering: Interpreter = interpreterOf([
  ...VALUE_FEATURES,
  { appliesTo: () => true, write: orderedWriter },
]);
