import type { Read, Write } from "../../interpret/nodes.js";
import type { Feature, Next, ReadContext, WriteContext } from "../../interpret/steps.js";
import type { ChainPlan, ObjectPlan, Plan } from "../../plan/plan.js";

/** The code of `bytefold/versions`, which comes with the plan of a chain's newest version. */
export interface Chain extends ChainPlan {
  /** For each earlier version, what reads it and gives the newest. */
  readers(plan: ObjectPlan, context: ReadContext): ReadonlyMap<unknown, Read>;
  writer(plan: Plan, context: WriteContext, next: Next<Write, WriteContext>): Write;
}

/** Hands over a chain that writes an earlier version. The reading of one starts in `migrations`. */
export const chains: Feature = {
  appliesTo: (plan) => plan.kind === "object" && plan.chain?.written !== undefined,
  write: (plan, context, next) => ((plan as ObjectPlan).chain as Chain).writer(plan, context, next),
};
