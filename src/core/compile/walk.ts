import type { TreeLimits } from "../interpret/run.js";
import { Run } from "../interpret/run.js";
import type { Steps } from "../interpret/steps.js";
import type { CheckedPlan, Plan } from "../plan/plan.js";
import { depthAt } from "./expressions.js";
import { MISS, type Program } from "./program.js";

/** What the walks for writing and reading have in common. */
export abstract class Walk {
  constructor(
    readonly program: Program,
    protected readonly limits: TreeLimits,
    private readonly handOver: { steps: Steps; direction: Run["direction"] },
  ) {}

  /** Whatever branches or recurs gets a function of its own, so that source grows with the type and no faster. */
  protected hasOwnFunction(plan: Plan): boolean {
    // Fields often share a list of scalars, which is then generated once.
    if (plan.kind === "array" && plan.item.kind === "scalar") return true;
    return plan.kind === "object" || plan.kind === "union" || plan.kind === "tuple" || plan.recursive === true;
  }

  /** To be generated at each list or map. */
  enter(depth: number): void {
    this.program.missIf(`${depthAt(depth)} >= ${this.limits.maxDepth}`);
  }

  protected check({ rules }: CheckedPlan, value: string): void {
    for (const { holds } of rules) this.program.missIf(`!${this.program.call(holds, value)}`);
  }

  /** The expression that hands one part to the interpreter. */
  byInterpreter(plan: Plan, input: string, depth: number): string {
    const { steps, direction } = this.handOver;
    return this.program.call(inPlaceStep(steps, plan, direction, this.limits), input, depthAt(depth));
  }
}

/** Runs the interpreter on one part, and gives up the whole call if that finds an issue. */
export function inPlaceStep(steps: Steps, plan: Plan, direction: Run["direction"], limits: TreeLimits) {
  return (part: unknown, depth: number): unknown => {
    const run = new Run(direction, limits);
    const output = steps(plan)(part, run, depth);
    if (run.issues.length > 0) throw MISS;
    return output;
  };
}
