import type { CheckedPlan, Plan } from "../plan/plan.js";
import { Run, type Steps } from "../tree/run.js";
import { depthAt } from "./expressions.js";
import { MISS, type Program } from "./program.js";

/** What the walks for writing and reading have in common. */
export abstract class Walk {
  constructor(
    readonly program: Program,
    private readonly maxDepth: number,
    private readonly reference: { steps: Steps; direction: Run["direction"]; isFresh: boolean },
  ) {}

  /** Whatever branches or recurs gets a function of its own, so that source grows with the type and no faster. */
  protected hasOwnFunction(plan: Plan): boolean {
    return plan.kind === "object" || plan.kind === "union" || plan.kind === "tuple" || plan.recursive === true;
  }

  /** To be generated at each list or map. */
  enter(depth: number): void {
    this.program.missIf(`${depthAt(depth)} >= ${this.maxDepth}`);
  }

  protected check({ rules }: CheckedPlan, value: string): void {
    for (const { holds } of rules) this.program.missIf(`!${this.program.call(holds, value)}`);
  }

  /** The expression that hands one part to the reference. */
  byReference(plan: Plan, input: string, depth: number): string {
    const { maxDepth } = this;
    const { steps, direction, isFresh } = this.reference;
    const step = (part: unknown, partDepth: number): unknown => {
      const run = new Run(direction, maxDepth, isFresh);
      const output = steps(plan)(part, run, partDepth);
      if (run.issues.length > 0) throw MISS;
      return output;
    };
    return this.program.call(step, input, depthAt(depth));
  }
}
