import { put } from "../../../../formats/memory/containers.js";
import { wirePlan } from "../../plan/kinds.js";
import type { CustomPlan, Plan } from "../../plan/plan.js";
import type { GraphState } from "./graph-state.js";

// What writing and reading a graph have in common.

/** Whether a reference may stand in a plan's place. */
export function keepsIdentity(plan: Plan): boolean {
  const wire = wirePlan(plan);
  if (wire.kind !== "union") return wire.identity !== undefined;
  return wire.dispatch.members.concat(wire.dispatch.fallback ?? []).some(keepsIdentity);
}

/** Whether a plan's own list or map may have an id, or be a reference. .NET gives one to each list, also outside the shared types. */
export function readsIds(plan: Plan): boolean {
  return plan.identity !== undefined || plan.kind === "tuple" || (plan.kind === "array" && !plan.readsMaps);
}

export const isContainer = (plan: Plan): boolean => readsIds(plan) || plan.kind === "object" || plan.kind === "record";

/** An untyped value that is not shared, and the parts that have to see their own tree whole, are no part of the graph. */
export function isOutsideGraph(plan: Plan): boolean {
  if (plan.kind === "any") return !plan.identity;
  return plan.roundTrip !== undefined || (plan.kind === "union" && plan.dispatch.triesValues);
}

/** Makes a conversion give the same result for the same object, so that what is converted keeps its identity. */
export function convertsOnce<Work>(
  plan: CustomPlan,
  direction: "encode" | "decode",
  workOf: (plan: CustomPlan) => Work,
) {
  const { conversion } = plan;
  let results: Map<unknown, unknown> | undefined;
  const convert = (input: unknown): unknown => {
    if (typeof input !== "object" || !results) return conversion[direction](input);
    if (!results.has(input)) put(results, input, conversion[direction](input));
    return results.get(input);
  };
  const work = workOf({ ...plan, conversion: { ...conversion, [direction]: convert } });
  return <T>(tables: GraphState, use: (work: Work) => T): T => {
    const outer = results;
    results = tables.tableOf(conversion);
    try {
      return use(work);
    } finally {
      results = outer;
    }
  };
}
