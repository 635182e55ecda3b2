import { narrowInteger, propertyOf, type Tree } from "../../../../formats/tree.js";
import { kindOfTree, wireKinds, wirePlan, withoutChecks } from "../../plan/kinds.js";
import type { Dispatch, FieldPlan, ObjectPlan, Plan, UnionPlan } from "../../plan/plan.js";
import { memberOfValue } from "../../plan/union-choices.js";
import { markedBy, markOf } from "../marks.js";
import { expectedTags, failOnKeys, failOnTag, isKeyed, isTagged, isTried, keysIn, memberFor } from "../members.js";
import type { Write } from "../nodes.js";
import { Fit, type Run } from "../run.js";
import type { WriteContext } from "../steps.js";
import { failOnAll, tryReading, tryWriting, withOutcomes } from "../trials.js";
import { nodeFor, type TreeCheck, throughTree } from "./trees.js";

/** Whether what the member writes is sure to be read back by that member; for a number, if it is finite. */
export function isUnmistakable(member: Plan, { byKind, marked, triesValues }: Dispatch): boolean | "ifFinite" {
  const plan = withoutChecks(member);
  const objects = byKind.get("object");
  if (triesValues || (marked.size > 0 && wireKinds(plan).includes("object"))) return false;
  const isUntagged = isTagged(objects) && objects.untagged === member;
  if (plan.kind === "object" && isUntagged && (plan.rest || objects.alsoAt.length > 0)) return false;
  if (plan.kind === "object" && isKeyed(objects)) {
    const writesAllItsOwn = plan.fields.every((field) => !field.isRequired || !(field.mayBeAbsent || field.omitNull));
    return !plan.rest && !plan.tag && !plan.version && writesAllItsOwn;
  }
  if (plan.kind === "custom") return wirePlan(plan).kind === "array";
  if (plan.kind !== "scalar") return true;
  return plan.name === "number" ? "ifFinite" : plan.name === "string" || plan.name === "int" || plan.name === "boolean";
}

/** Whether a value has the property that a member writes under a key. */
function isSetIn(value: object, key: string, member: Plan): boolean {
  const field = (wirePlan(member) as ObjectPlan).fields.find((one) => one.keys.includes(key)) as FieldPlan;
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

/** A tree keeps a small bigint, but bytes do not. */
const asRead = (tree: Tree): Tree => (typeof tree === "bigint" ? narrowInteger(tree) : tree);

function markedIfMistaken(name: string, member: Plan, dispatch: Dispatch): TreeCheck {
  return (tree, _, run, depth) => {
    if (memberFor(dispatch, asRead(tree)) === member) return undefined;
    run.enter(depth);
    return markOf(name, tree);
  };
}

function readBackBy(member: Plan, dispatch: Dispatch, { interpreter }: WriteContext): TreeCheck {
  return (tree, _, run, depth): undefined => {
    // In a trial, a refusal would only send the value on to a member that drops this part.
    if (run.fit !== undefined) return;
    const target = markedBy(dispatch.marked, tree) ?? memberFor(dispatch, asRead(tree));
    if (!target && member !== dispatch.others) return;
    const reader = isTried(target) ? tryReading(target, interpreter.readers.borrowed, tree, run, depth).member : target;
    if (isTagged(reader)) failOnTag(reader, tree, run, depth);
    else if (isKeyed(reader)) failOnKeys(reader, keysIn(reader, tree), run, depth);
    else if (reader !== member) run.fail("type", "the value would be read back as another member of the union", depth);
  };
}

export function unionWriter(plan: UnionPlan, context: WriteContext): Write {
  const { dispatch } = plan;
  const writerFor = (member: Plan): Write => {
    const node = nodeFor(member, context);
    const isSure = member !== dispatch.fallback && isUnmistakable(member, dispatch);
    const plain: Write = (at, value, writer, run, depth) => node.work(at, value, writer, run, depth);
    const [mark] = [...dispatch.marked].find(([, one]) => one === member) ?? [];
    const checked = throughTree(
      plain,
      context,
      mark ? markedIfMistaken(mark, member, dispatch) : readBackBy(member, dispatch, context),
    );
    if (isSure !== "ifFinite") return isSure ? plain : checked;
    return (at, value, writer, run, depth) => (Number.isFinite(value) ? plain : checked)(at, value, writer, run, depth);
  };
  const members = new Set(
    [...dispatch.members, ...dispatch.choices.map(({ member }) => member)].concat(dispatch.fallback ?? []),
  );
  const writers = new Map<Plan | undefined, Write>([...members].map((member) => [member, writerFor(member)]));
  if (!dispatch.triesValues) {
    return (at, value, writer, run, depth) => {
      let member: Plan | undefined;
      try {
        member = memberOfValue(dispatch, value);
      } catch (error) {
        return run.threw(error, depth) ?? at;
      }
      return writers.get(member)?.(at, value, writer, run, depth) ?? refuse(plan, value, run, depth) ?? at;
    };
  }
  const steps = context.interpreter.writers(context.native);
  return (at, value, writer, run, depth) =>
    withOutcomes(run, () => {
      const { member, fit, output } = tryWriting(dispatch, steps, value, run, depth);
      const isFit = fit < Fit.Misfit;
      const isTrial = run.fit !== undefined;
      if (isFit) run.lowerFitTo(fit);
      if (isFit && isTrial && typeof output === "object") return writer.tree(at, output as Tree);
      const chosen = isFit ? member : (dispatch.fallback ?? (isTrial ? undefined : member));
      return writers.get(chosen)?.(at, value, writer, run, depth) ?? failOnAll(plan, value, run, depth) ?? at;
    });
}
