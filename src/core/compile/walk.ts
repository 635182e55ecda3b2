import { GIVE_UP } from "../../../formats/signals.js";
import type { Writer } from "../../../formats/writer.js";
import type { Node, Write } from "../interpret/nodes.js";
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

/** Runs the interpreter on one part, and gives up the whole call if that finds an issue. */
export function inPlaceStep(step: Step, direction: Run["direction"], limits: TreeLimits) {
  return (part: unknown, depth: number): unknown => {
    const run = new Run(direction, limits);
    const output = step(part, run, depth);
    if (run.issues.length > 0) throw GIVE_UP;
    return output;
  };
}

/** The same for a part that is written straight into a format's bytes. */
export function inPlaceWrite(node: Node<Write>, writer: Writer, limits: TreeLimits) {
  return (at: number, part: unknown, depth: number): number => {
    const run = new Run("writing", limits);
    const next = node.work(at, part, writer, run, depth);
    if (run.issues.length > 0) throw GIVE_UP;
    return next;
  };
}
