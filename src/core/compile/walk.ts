import { GIVE_UP } from "../../../formats/signals.js";
import type { Step, TreeLimits } from "../interpret/run.js";
import { Run } from "../interpret/run.js";
import type { CheckedPlan, Plan } from "../plan/plan.js";
import { depthAt } from "./expressions.js";
import type { Program } from "./program.js";

/** What the walks for writing and reading have in common. */
export abstract class Walk {
  constructor(
    readonly program: Program,
    readonly limits: TreeLimits,
  ) {}

  /** Whatever branches or recurs gets a function of its own, so that source grows with the type and no faster. */
  protected hasOwnFunction(plan: Plan): boolean {
    // Fields often share a list of scalars, which is then generated once.
    if (plan.kind === "array" && plan.item.kind === "scalar") return true;
    return plan.kind === "object" || plan.kind === "union" || plan.kind === "tuple" || plan.recursive === true;
  }

  /** To be generated at each list or map. */
  enter(depth: number): void {
    this.program.giveUpIf(`${depthAt(depth)} >= ${this.limits.maxDepth}`);
  }

  protected check({ rules }: CheckedPlan, value: string): void {
    for (const { holds } of rules) this.program.giveUpIf(`!${this.program.call(holds, value)}`);
  }
}

/** Runs the interpreter on one part, and gives up the whole call if that finds an issue. `at` is a position in the output. */
export function inPlaceStep(
  step: (...args: [...Parameters<Step>, at: number]) => unknown,
  direction: Run["direction"],
  limits: TreeLimits,
) {
  return (part: unknown, depth: number, at = 0): unknown => {
    const run = new Run(direction, limits);
    const output = step(part, run, depth, at);
    if (run.issues.length > 0) throw GIVE_UP;
    return output;
  };
}
