import type { Native } from "../../../formats/format.js";
import { addEntry } from "../../../formats/memory/containers.js";
import { LONG, memory } from "../../../formats/memory/guard.js";
import { ITEMS } from "../../../formats/tree.js";
import type { Plan } from "../plan/plan.js";
import type { Run, Step } from "./run.js";

/** Gives the step of any plan, for one direction. */
export type Steps = (plan: Plan) => Step;

/**
 * Who holds a tree that is read. It is `"owned"` only when it comes straight from one of our formats,
 * with no spellings: its parts may then be kept in the result, or changed. Every other tree is
 * `"borrowed"`, a migration's result too: nothing changes it, and whatever is kept of it is a copy.
 */
export type Ownership = "owned" | "borrowed";

/** The families of steps. Each needs the others for a few things, so they meet through this. */
export interface Interpreter {
  readonly writers: (native: Native) => Steps;
  readonly readers: Readonly<Record<Ownership, Steps>>;
  /** From a value to an equal one that shares nothing with it. */
  readonly copiers: Steps;
}

/** Builds each plan's step once. A stand-in is cached before descending, so that recursion ends. */
export function cachedSteps(build: (plan: Plan, steps: Steps) => Step): Steps {
  const cache = new WeakMap<Plan, Step>();
  const steps: Steps = (plan) => {
    const known = cache.get(plan);
    if (known) return known;
    cache.set(plan, (input, run, depth) => step(input, run, depth));
    const step = build(plan, steps);
    cache.set(plan, step);
    return step;
  };
  return steps;
}

/** Applies `step` to each value of a map that is being read. */
export function eachEntry(map: Record<string, unknown>, step: Step, run: Run, depth: number): Record<string, unknown> {
  run.enter(depth);
  const results: Record<string, unknown> = {};
  let size = 0;
  for (const key of Object.keys(map)) {
    run.path[depth] = key;
    size = addEntry(results, size, key, step(map[key], run, depth + 1));
  }
  return results;
}

/** Applies `step` to each item of a list, in either direction. */
export function eachItem(list: readonly unknown[], step: Step, run: Run, depth: number): unknown[] {
  run.enter(depth);
  const { length } = list;
  const itemAt = length < LONG ? undefined : (list as { [ITEMS]?: (index: number) => unknown })[ITEMS];
  // A lazy list has not yet shown that so many items fit.
  if (!itemAt) memory.count(length * 8);
  const results: unknown[] = new Array(itemAt ? 0 : length);
  for (let index = 0; index < length; index++) {
    run.path[depth] = index;
    const result = step(itemAt ? itemAt(index) : list[index], run, depth + 1);
    memory.beforeItem(results, index, result);
    results[index] = result;
  }
  return results;
}

/** Runs `second` on the result of `first`, unless that failed. */
export function chained(first: Step, second: Step): Step {
  return (input, run, depth) => {
    const issues = run.issues.length;
    const output = first(input, run, depth);
    return run.issues.length > issues ? undefined : second(output, run, depth);
  };
}
