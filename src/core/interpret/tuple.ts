import { append } from "../../../formats/memory/containers.js";
import type { TuplePlan } from "../plan/plan.js";
import type { Step } from "./run.js";
import type { Steps } from "./steps.js";
import { wrongLength } from "./wording.js";

/** Serves both directions. Reading fills in the optional items that are left off. */
export function tupleStep(plan: TuplePlan, steps: Steps): Step {
  const items = plan.items.map(steps);
  const rest = plan.rest && steps(plan.rest);
  return (list, run, depth) => {
    if (!Array.isArray(list)) return run.mismatch(plan, list, depth);
    const problem = wrongLength(plan, list.length);
    if (problem) return run.fail("type", problem, depth);
    run.enter(depth);
    const length = run.direction === "reading" ? Math.max(list.length, items.length) : list.length;
    const results: unknown[] = [];
    for (let index = 0; index < length; index++) {
      run.path[depth] = index;
      append(results, (items[index] ?? (rest as Step))(list[index], run, depth + 1));
    }
    while (plan.keepsLength && results.length > list.length && results.at(-1) === undefined) results.pop();
    return results;
  };
}
