import { propertyOf } from "../../../../formats/tree.js";
import { kindOfTree, unchecked, wirePlan } from "../../plan/kinds.js";
import type { Dispatch, FieldPlan, ObjectPlan, Plan, UnionPlan } from "../../plan/plan.js";
import { memberOfValue } from "../../plan/union-choices.js";
import { expectedTags, failOnKeys, failOnTag, isKeyed, isTagged, keysIn, memberFor } from "../members.js";
import type { Write } from "../nodes.js";
import type { Run } from "../run.js";
import { type Context, nodeFor, type TreeCheck, throughTree } from "./context.js";

/** Whether what the member writes is sure to be read back by that member; for a number, if it is finite. */
export function isUnmistakable(member: Plan, { byKind }: Dispatch): boolean | "ifFinite" {
  const plan = unchecked(member);
  if (plan.kind === "object" && isKeyed(byKind.get("object"))) {
    const writesAllItsOwn = plan.fields.every((field) => !field.isRequired || !(field.mayBeAbsent || field.omitNull));
    return !plan.rest && !plan.tag && !plan.version && writesAllItsOwn;
  }
  if (plan.kind === "custom") return wirePlan(plan).kind === "array";
  if (plan.kind !== "scalar") return true;
  return plan.name === "number" ? "ifFinite" : plan.name === "string" || plan.name === "int" || plan.name === "boolean";
}

/** Whether a value has the property that a member writes under a key. */
function isSetIn(value: object, key: string, member: Plan): boolean {
  const field = (wirePlan(member) as ObjectPlan).fields.find((one) => one.key === key) as FieldPlan;
  return propertyOf(value, field.name) !== undefined;
}

function refuse(plan: UnionPlan, value: unknown, run: Run, depth: number): undefined {
  const { byKind, choices } = plan.dispatch;
  const tagged = [...byKind.values()].find(isTagged);
  const keyed = [...byKind.values()].find(isKeyed);
  const tagProperty = choices.find(({ property }) => property)?.property?.name;
  if (keyed && kindOfTree(value) === "object") {
    const found = [...keyed.owners].flatMap(([key, owner]) => (isSetIn(value as object, key, owner) ? key : []));
    return failOnKeys(keyed, found, run, depth);
  }
  if (!tagged || !tagProperty || kindOfTree(value) !== "object") return run.mismatch(plan, value, depth);
  const isAbsent = (value as Record<string, unknown>)[tagProperty] === undefined;
  const problem = `${expectedTags(tagged)}, got ${isAbsent ? "no tag" : "an unknown tag"}`;
  return run.failAt(tagProperty, isAbsent ? "missing" : "type", problem, depth);
}

function readBackBy(member: Plan, dispatch: Dispatch): TreeCheck {
  return (tree, _, run, depth) => {
    const reader = memberFor(dispatch, tree) ?? member;
    if (isTagged(reader)) failOnTag(reader, tree, run, depth);
    else if (isKeyed(reader)) failOnKeys(reader, keysIn(reader, tree), run, depth);
    else if (reader !== member) run.fail("type", "the value would be read back as another member of the union", depth);
  };
}

export function unionWriter(plan: UnionPlan, context: Context): Write {
  const { dispatch } = plan;
  const writerFor = (member: Plan): Write => {
    const node = nodeFor(member, context);
    const isSure = member !== dispatch.fallback && isUnmistakable(member, dispatch);
    const plain: Write = (at, value, writer, run, depth) => node.work(at, value, writer, run, depth);
    const checked = throughTree(plain, context, readBackBy(member, dispatch));
    if (isSure !== "ifFinite") return isSure ? plain : checked;
    return (at, value, writer, run, depth) => (Number.isFinite(value) ? plain : checked)(at, value, writer, run, depth);
  };
  const members = [...dispatch.members, ...(dispatch.fallback ? [dispatch.fallback] : [])];
  const writers = new Map<Plan | undefined, Write>(members.map((member) => [member, writerFor(member)]));
  return (at, value, writer, run, depth) =>
    writers.get(memberOfValue(dispatch, value))?.(at, value, writer, run, depth) ??
    refuse(plan, value, run, depth) ??
    at;
}
