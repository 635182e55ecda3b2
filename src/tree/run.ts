import { setKey } from "../../formats/tree.js";
import {
  type BytefoldError,
  DefinitionError,
  type ErrorClass,
  type ErrorCode,
  type Issue,
  issuesError,
} from "../errors/errors.js";
import { isStackOverflow, messageOf } from "../errors/thrown.js";
import type { Plan, Rule } from "../plan/plan.js";
import { Mismatch } from "../types/descriptor.js";
import { mismatch } from "./wording.js";

const MOST_ISSUES = 100;
const STOP = Symbol("stop");

/**
 * Turns a value into a tree, or a tree into a value, with `depth` containers around it. After reporting
 * an issue to the run it returns anything; callers compare the count of issues.
 */
export type Step = (input: unknown, run: Run, depth: number) => unknown;

/** Gives the step of any plan, for one direction. */
export type Steps = (plan: Plan) => Step;

/** The state of one walk over one value or tree. */
export class Run {
  readonly issues: Issue[] = [];
  /** `path[depth]` is the key in hand at that depth. It is copied only when something fails. */
  readonly path: (string | number)[] = [];
  /** Whether a migration may change the tree in hand, because it is already a copy. */
  isLifted = false;
  private cause: unknown;
  private readonly openValues: unknown[] = [];
  private readonly openPlans: Plan[] = [];

  constructor(
    readonly direction: "reading" | "writing",
    readonly maxDepth: number,
    /** Whether the tree is straight from a built-in format: settled, within limits and ours to keep. */
    public isFresh = false,
  ) {}

  fail(code: ErrorCode, message: string, depth: number): undefined {
    this.issues.push({ code, message, path: this.path.slice(0, depth) });
    if (code === "limit" || this.issues.length >= MOST_ISSUES) throw STOP;
    return undefined;
  }

  failAt(key: string | number, code: ErrorCode, message: string, depth: number): undefined {
    this.path[depth] = key;
    return this.fail(code, message, depth + 1);
  }

  mismatch(plan: Plan, input: unknown, depth: number): undefined {
    return this.fail("type", mismatch(plan, input, this.direction), depth);
  }

  /** Reports an exception from a conversion, or from code of the user's. */
  threw(error: unknown, depth: number, prefix = ""): undefined {
    if (error === STOP || error instanceof DefinitionError || isStackOverflow(error)) throw error;
    if (this.issues.length === 0) this.cause = error instanceof Mismatch ? error.cause : error;
    return this.fail(error instanceof Mismatch ? "type" : "custom", prefix + messageOf(error), depth);
  }

  check(rules: readonly Rule[], value: unknown, depth: number): void {
    try {
      for (const rule of rules) if (!rule.holds(value)) this.fail("constraint", rule.message(value), depth);
    } catch (error) {
      this.threw(error, depth);
    }
  }

  /** To be called on meeting a list or map. */
  enter(depth: number): void {
    if (depth >= this.maxDepth) this.fail("limit", this.tooDeep(`${this.maxDepth}; raise limits.maxDepth`), depth);
  }

  /** Runs `step` unless the same value is already being written by the same plan, which would never end. */
  withoutCycle(plan: Plan, step: Step, value: unknown, depth: number): unknown {
    const { openValues, openPlans } = this;
    for (let at = 0; at < openValues.length; at++) {
      if (openValues[at] === value && openPlans[at] === plan)
        return this.fail("cycle", "the value contains itself", depth);
    }
    openValues.push(value);
    openPlans.push(plan);
    const tree = step(value, this, depth);
    openValues.pop();
    openPlans.pop();
    return tree;
  }

  /** Walks from the root. Whatever goes wrong, other than a faulty definition, ends up in `issues`. */
  walk(step: Step, input: unknown): unknown {
    try {
      return step(input, this, 0);
    } catch (error) {
      if (error instanceof DefinitionError) throw error;
      if (error === STOP) return undefined;
      this.cause ??= error;
      this.issues.push(
        isStackOverflow(error)
          ? { code: "limit", path: [], message: this.tooDeep("the call stack allows; lower limits.maxDepth") }
          : { code: "custom", path: [], message: messageOf(error) },
      );
      return undefined;
    }
  }

  error(Class: ErrorClass): BytefoldError {
    return issuesError(Class, this.issues, this.cause);
  }

  private tooDeep(limit: string): string {
    return `${this.direction === "reading" ? "input" : "value"} nests deeper than ${limit}`;
  }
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
  for (const key of Object.keys(map)) {
    run.path[depth] = key;
    setKey(results, key, step(map[key], run, depth + 1));
  }
  return results;
}

/** Applies `step` to each item of a list, in either direction. */
export function eachItem(list: readonly unknown[], step: Step, run: Run, depth: number): unknown[] {
  run.enter(depth);
  const results: unknown[] = new Array(list.length);
  for (let index = 0; index < results.length; index++) {
    run.path[depth] = index;
    results[index] = step(list[index], run, depth + 1);
  }
  return results;
}
