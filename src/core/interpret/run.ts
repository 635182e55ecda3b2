import { FormatFault, tooDeep, tooDeepForStack } from "../../../formats/fault.js";
import { OutOfMemory } from "../../../formats/memory/guard.js";
import type { Problem, Remedy } from "../../../formats/problem.js";
import { type BytefoldError, DefinitionError, type ErrorClass, type ErrorCode } from "../errors/errors.js";
import type { Finding } from "../errors/report.js";
import { issuesError } from "../errors/report.js";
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

export interface TreeLimits {
  readonly maxDepth: number;
  readonly maxDigits: number;
}

export const NO_LIMITS: TreeLimits = { maxDepth: Number.POSITIVE_INFINITY, maxDigits: Number.POSITIVE_INFINITY };

/** The state of one walk over one value or tree. */
export class Run {
  readonly issues: Finding[] = [];
  /** `path[depth]` is the key in hand at that depth. It is copied only when something fails. */
  readonly path: (string | number)[] = [];
  /** Off where values are written only to be compared, since their parts have been rehearsed already. */
  rehearses = true;
  private cause: unknown;
  private readonly openValues: unknown[] = [];
  private readonly openPlans: Plan[] = [];

  constructor(
    readonly direction: "reading" | "writing",
    readonly limits: TreeLimits,
  ) {}

  fail(code: ErrorCode, message: string, depth: number, remedy?: Remedy): undefined {
    this.issues.push({ code, message, path: this.path.slice(0, depth), remedy });
    if (code === "limit" || this.issues.length >= MOST_ISSUES) throw STOP;
    return undefined;
  }

  /** Ends the walk at a limit. */
  exceed({ problem }: FormatFault, depth: number): undefined {
    return this.fail("limit", problem.reason, depth, problem.remedy);
  }

  failAt(key: string | number, code: ErrorCode, message: string, depth: number): undefined {
    this.path[depth] = key;
    return this.fail(code, message, depth + 1);
  }

  mismatch(plan: Plan, input: unknown, depth: number): undefined {
    return this.fail("type", mismatch(plan, input, this.direction), depth);
  }

  /** Reports an exception from a conversion, or from code of the user's. */
  threw(error: unknown, depth: number, prefix = "", remedy?: Remedy): undefined {
    if (error === STOP || error instanceof DefinitionError || error instanceof OutOfMemory || isStackOverflow(error))
      throw error;
    if (this.issues.length === 0) this.cause = error instanceof Mismatch ? error.cause : error;
    return this.fail(error instanceof Mismatch ? "type" : "custom", prefix + messageOf(error), depth, remedy);
  }

  check(rules: readonly Rule[], value: unknown, depth: number): void {
    try {
      for (const rule of rules) {
        if (rule.holds(value)) continue;
        const explained = rule.check?.explain?.(value) ?? [];
        for (const { message, path } of explained.length > 0
          ? explained
          : [{ message: rule.message(value), path: [] }]) {
          for (const [at, key] of path.entries()) this.path[depth + at] = key;
          this.fail("constraint", message, depth + path.length);
        }
      }
    } catch (error) {
      this.threw(error, depth);
    }
  }

  /** To be called on meeting a list or map. */
  enter(depth: number): void {
    if (depth >= this.limits.maxDepth) this.exceed(tooDeep(this.limits.maxDepth, this.subject), depth);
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

  /** Walks from the root. Whatever goes wrong, other than a faulty definition or format, ends up in `issues`. */
  walk(step: Step, input: unknown): unknown {
    try {
      return step(input, this, 0);
    } catch (error) {
      if (error instanceof DefinitionError || error instanceof FormatFault) throw error;
      if (error === STOP) return undefined;
      this.cause ??= error;
      const { reason, remedy } = isStackOverflow(error)
        ? tooDeepForStack(this.subject).problem
        : ({ reason: messageOf(error) } as Problem);
      this.issues.push({ code: remedy ? "limit" : "custom", path: [], message: reason, remedy });
      return undefined;
    }
  }

  error(Class: ErrorClass): BytefoldError {
    return issuesError(Class, this.issues, this.cause);
  }

  private get subject(): string {
    return this.direction === "reading" ? "input" : "value";
  }
}
