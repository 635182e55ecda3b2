import { Spelled, settle } from "../../../formats/tree.js";
import { kindOfTree, wirePlan } from "../plan/kinds.js";
import type { Dispatch, FieldPlan, Keyed, ObjectPlan, Plan, Tagged, UnionPlan, WireKind } from "../plan/plan.js";
import { memberOfValue } from "../plan/union-choices.js";
import { propertyOf } from "../support/properties.js";
import { matchLiteral } from "./read/scalar.js";
import { Run, type Step } from "./run.js";
import type { Steps } from "./steps.js";
import { missing } from "./wording.js";

type Target = Plan | Tagged | Keyed | undefined;

export function isTagged(target: Target): target is Tagged {
  return target !== undefined && "at" in target;
}

export function isKeyed(target: Target): target is Keyed {
  return target !== undefined && "owners" in target;
}

function keysIn({ owners }: Keyed, tree: unknown): string[] {
  return [...owners.keys()].filter((key) => propertyOf(tree as object, key) !== undefined);
}

function failOnKeys(keyed: Keyed, found: readonly string[], run: Run, depth: number): undefined {
  const first = (keys: readonly string[]): string[] =>
    keys
      .filter((key, at) => keys.findIndex((other) => keyed.owners.get(other) === keyed.owners.get(key)) === at)
      .map((key) => JSON.stringify(key));
  const wanted = `expected exactly one of the keys ${first([...keyed.owners.keys()]).join(" or ")}`;
  return found.length === 0
    ? run.fail("missing", `${wanted}, got none`, depth)
    : run.fail("type", `${wanted}, got ${first(found).join(" and ")}`, depth);
}

const tagOf = ({ at }: Tagged, tree: unknown): unknown => propertyOf(tree as object, at);

/** The member that reads a tree; or the members among which its tag or its keys do not choose. */
function memberFor({ byLiteral, byKind, fallback }: Dispatch, tree: unknown): Target {
  const value = settle(tree);
  const target = byLiteral.get(matchLiteral(byLiteral, value)) ?? byKind.get(kindOfTree(value) as WireKind);
  if (isKeyed(target)) {
    const [owner, rival] = new Set(keysIn(target, tree).map((key) => target.owners.get(key)));
    return rival ? target : (owner ?? fallback ?? target);
  }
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
    if (isKeyed(member)) return failOnKeys(member, keysIn(member, tree), run, depth);

    // A tree may suit a member that does not write its kind: "NaN", a YAML 1.10, or a cast.
    // Trying each is cheap, since none of them descends into it.
    if (tree instanceof Spelled || !member) {
      for (const candidate of member ? [member, ...dispatch.members] : dispatch.members) {
        const trial = new Run("reading", run.limits);
        const value = trial.walk(steps(candidate), tree);
        if (trial.issues.length === 0) return value;
      }
    }
    return member ? steps(member)(tree, run, depth) : run.mismatch(plan, tree, depth);
  };
}

/** Whether a value has the property that a member writes under a key. */
function isSetIn(value: object, key: string, member: Plan): boolean {
  const field = (wirePlan(member) as ObjectPlan).fields.find((one) => one.key === key) as FieldPlan;
  return propertyOf(value, field.name) !== undefined;
}

export function unionWriter(plan: UnionPlan, steps: Steps): Step {
  const { dispatch } = plan;
  const tagged = [...dispatch.byKind.values()].find(isTagged);
  const keyed = [...dispatch.byKind.values()].find(isKeyed);
  const tagProperty = dispatch.choices.find(({ property }) => property)?.property?.name;
  return (value, run, depth) => {
    const member = memberOfValue(dispatch, value);
    if (!member) {
      if (keyed && kindOfTree(value) === "object") {
        const found = [...keyed.owners].filter(([key, owner]) => isSetIn(value as object, key, owner));
        return failOnKeys(
          keyed,
          found.map(([key]) => key),
          run,
          depth,
        );
      }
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
    if (isKeyed(reader)) return failOnKeys(reader, keysIn(reader, tree), run, depth);
    return reader === member
      ? tree
      : run.fail("type", "the value would be read back as another member of the union", depth);
  };
}
