import { Spelled, settle } from "../../formats/tree.js";
import { kindOfTree } from "../plan/kinds.js";
import type { Dispatch, Plan, Tagged, UnionPlan, WireKind } from "../plan/plan.js";
import { memberOfValue } from "../plan/union-choices.js";
import { propertyOf } from "../support/properties.js";
import { matchLiteral } from "./read/scalar.js";
import { Run, type Step } from "./run.js";
import type { Steps } from "./steps.js";
import { missing } from "./wording.js";

export function isTagged(target: Plan | Tagged | undefined): target is Tagged {
  return target !== undefined && !("kind" in target);
}

const tagOf = ({ at }: Tagged, tree: unknown): unknown => propertyOf(tree as object, at);

/** The member that reads a tree; or the tagged members, where the tree's tag is missing or unknown. */
function memberFor({ byLiteral, byKind, fallback }: Dispatch, tree: unknown): Plan | Tagged | undefined {
  const value = settle(tree);
  const target = byLiteral.get(matchLiteral(byLiteral, value)) ?? byKind.get(kindOfTree(value) as WireKind);
  if (!isTagged(target)) return target ?? fallback;
  const tag = tagOf(target, tree);
  if (tag === undefined) return target;
  return target.members.get(matchLiteral(target.members, tag) as string) ?? fallback ?? target;
}

function expectedTags({ members }: Tagged): string {
  return `expected ${[...members.keys()].map((value) => JSON.stringify(value)).join(" or ")}`;
}

function failOnTag(tagged: Tagged, tree: unknown, run: Run, depth: number): undefined {
  return tagOf(tagged, tree) === undefined
    ? run.failAt(tagged.key, "missing", missing(tagged.key, Object.keys(tree as object)), depth)
    : run.failAt(tagged.key, "type", `${expectedTags(tagged)}, got an unknown tag`, depth);
}

export function unionReader(plan: UnionPlan, steps: Steps): Step {
  const { dispatch } = plan;
  return (tree, run, depth) => {
    const member = memberFor(dispatch, tree);
    if (isTagged(member)) return failOnTag(member, tree, run, depth);

    // A scalar may suit a member that does not write its kind: "NaN", a YAML 1.10, or a cast.
    // Trying each is cheap, since a scalar holds nothing.
    if (tree instanceof Spelled || (!member && typeof tree !== "object")) {
      for (const candidate of member ? [member, ...dispatch.members] : dispatch.members) {
        const trial = new Run("reading", run.limits, run.memory);
        const value = trial.walk(steps(candidate), tree);
        if (trial.issues.length === 0) return value;
      }
    }
    return member ? steps(member)(tree, run, depth) : run.mismatch(plan, tree, depth);
  };
}

export function unionWriter(plan: UnionPlan, steps: Steps): Step {
  const { dispatch } = plan;
  const tagged = [...dispatch.byKind.values()].find(isTagged);
  const tagProperty = dispatch.choices.find(({ property }) => property)?.property?.name;
  return (value, run, depth) => {
    const member = memberOfValue(dispatch, value);
    if (!member) {
      if (!tagged || !tagProperty || kindOfTree(value) !== "object") return run.mismatch(plan, value, depth);
      const isAbsent = (value as Record<string, unknown>)[tagProperty] === undefined;
      const problem = `${expectedTags(tagged)}, got ${isAbsent ? "no tag" : "an unknown tag"}`;
      return run.failAt(tagProperty, isAbsent ? "missing" : "type", problem, depth);
    }
    const issues = run.issues.length;
    const tree = steps(member)(value, run, depth);
    if (run.issues.length > issues) return undefined;

    const reader = memberFor(dispatch, tree) ?? member;
    if (isTagged(reader)) return failOnTag(reader, tree, run, depth);
    return reader === member
      ? tree
      : run.fail("type", "the value would be read back as another member of the union", depth);
  };
}
