import { isPlainObject, propertyOf } from "../../../formats/tree.js";
import { describe, wirePlan } from "../plan/kinds.js";
import type { Dispatch, ObjectPlan, Plan, Tried } from "../plan/plan.js";
import { remembered } from "../support/remembered.js";
import { matchLiteral } from "./read/scalar.js";
import { Fit, type Outcome, type Run } from "./run.js";
import type { Steps } from "./steps.js";
import { kindName } from "./wording.js";

// Where nothing else tells a union's members apart, each is tried. The outcome for a list or map is kept, so that
// trials within trials are made once. A conversion may change what it is given, so no result is taken from a trial:
// the outermost union does the work again with the members that were chosen.

/** Keeps the outcomes for as long as the outermost union is at work. */
export function withOutcomes<T>(run: Run, work: () => T): T {
  if (run.outcomes) return work();
  run.outcomes = new Map();
  const result = work();
  run.outcomes = undefined;
  return result;
}

/** The first of the members that fit best. Of those that do not fit, it is the one that came closest. */
function bestOf(
  owner: object,
  members: readonly Plan[],
  steps: Steps,
  input: unknown,
  run: Run,
  depth: number,
): Outcome {
  const known =
    typeof input === "object" && run.outcomes ? remembered(run.outcomes, owner, () => new Map()) : undefined;
  let best: Outcome | undefined = known?.get(input);
  if (best) return best;
  best = { fit: Fit.WrongType };
  for (const member of members) {
    const outcome = run.attempt(steps(member), input, depth);
    if (outcome.fit < best.fit) best = { ...outcome, member };
    if (best.fit === Fit.Exact) break;
  }
  known?.set(input, best);
  return best;
}

// A named member takes its tag on trust, so it is tried only on what has that tag.

export function tryReading(tried: Tried, readers: Steps, tree: unknown, run: Run, depth: number): Outcome {
  const members = tried.candidates.filter((member) => {
    const { tag, layout } = wirePlan(member) as ObjectPlan;
    return (
      !tag ||
      matchLiteral(new Set([tag.value]), propertyOf(tree as object, layout === "map" ? tag.key : 0)) !== undefined
    );
  });
  return bestOf(tried, members, readers, tree, run, depth);
}

export function tryWriting(dispatch: Dispatch, writers: Steps, value: unknown, run: Run, depth: number): Outcome {
  const members = dispatch.members.filter((member) => {
    const { tag } = wirePlan(member) as ObjectPlan;
    return !tag?.onValue || propertyOf(Object(value), tag.key) === tag.value;
  });
  return bestOf(dispatch, members, writers, value, run, depth);
}

export function failOnAll(plan: Plan, input: unknown, run: Run, depth: number): undefined {
  return run.fail(
    "type",
    `expected ${describe(plan)}, got ${kindName(input)}, which no member of the union takes`,
    depth,
  );
}

const fieldNames = new WeakMap<ObjectPlan, Set<string | undefined>>();

/** How well a value would come back if it were written as this object. */
export function fitOfObject(plan: ObjectPlan, value: Record<string, unknown>): Fit {
  const { class: target, fields, rest, tag } = plan;
  if (target && value instanceof target) return Fit.Exact;
  const names = remembered(fieldNames, plan, () => new Set([tag?.key, ...fields.map(({ name }) => name)]));
  const isPlain = isPlainObject(value);
  if (!(rest && isPlain) && Object.keys(value).some((key) => !names.has(key) && value[key] !== undefined))
    return Fit.LosesKey;
  const gainsKey = fields.some((field) => field.default && propertyOf(value, field.name) === undefined);
  return isPlain && !target && !gainsKey ? Fit.Exact : Fit.Reshaped;
}
