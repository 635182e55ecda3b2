import { FormatFault, tooDeep, tooDeepForStack, tooManyDigits } from "../../../formats/fault.js";
import { memory, OutOfMemory } from "../../../formats/memory/guard.js";
import type { Problem, Remedy } from "../../../formats/problem.js";
import { GIVE_UP, STOP } from "../../../formats/signals.js";
import type { Tree } from "../../../formats/tree.js";
import { exceedsDigits } from "../../../formats/tree.js";
import { type BytefoldError, DefinitionError, type ErrorClass, type ErrorCode, type Path } from "../errors/errors.js";
import type { Finding } from "../errors/report.js";
import { issuesError } from "../errors/report.js";
import { isStackOverflow, messageOf } from "../errors/thrown.js";
import type { Plan, Rule } from "../plan/plan.js";
import { Mismatch } from "../types/descriptor.js";
import { mismatch } from "./wording.js";

const MOST_ISSUES = 100;

/**
 * Turns a value into a tree, or a tree into a value, with `depth` containers around it. After reporting
 * an issue to the run its result means nothing, so callers compare the count of issues.
 */
export type Step = (input: unknown, run: Run, depth: number) => unknown;

export interface TreeLimits {
  readonly maxDepth: number;
  readonly maxDigits: number;
  /** Whether the input is in a format whose strings may be raw bytes. */
  readonly rawText?: boolean;
}

export const NO_LIMITS: TreeLimits = { maxDepth: Number.POSITIVE_INFINITY, maxDigits: Number.POSITIVE_INFINITY };

/** How well a member of a union takes what it is tried on. From `Misfit` on, the number counts its issues. */
export const Fit = {
  Exact: 0,
  /** It may come back in another form, as when an instance is written as a plain object. */
  Reshaped: 1,
  LosesKey: 2,
  /** It takes an empty map for a list. */
  ChangesKind: 3,
  Misfit: 4,
  /** The input itself is refused, and not only some part of it. */
  WrongType: 1000,
} as const;
export type Fit = number;

export interface Outcome {
  readonly fit: Fit;
  readonly output?: unknown;
  readonly member?: Plan;
}

/** A place to come back to. It links to its parent, since a copy of each path would take time and memory with the depth. */
export interface Bookmark {
  readonly parent: Bookmark | undefined;
  readonly key: string | number;
  readonly depth: number;
}

const ROOT: Bookmark = { parent: undefined, key: 0, depth: 0 };

/**
 * Hooks for a value whose objects may be referred to before they are filled, as in a graph. The basic nodes call them
 * directly, since they apply in the middle of making an object.
 */
export interface Unfinished {
  /** Puts a check off until its objects are filled. False means that it must run now. `tree` is what a writer has made. */
  tryPostpone(depth: number, check: () => unknown, tree?: Tree): boolean;
  /** The object that has been handed out for this depth, and so is the one to fill. */
  objectAt?(depth: number): unknown;
  /** Compares two values within a budget, since repeats can make them far larger than the input. */
  areSame?(given: unknown, stored: unknown, inFull: () => boolean, depth: number): boolean;
}

/** Runs `work` with these hooks, or with none, and then restores the earlier ones. */
export function within<T>(run: Run, unfinished: Unfinished | undefined, work: () => T): T {
  const outer = run.unfinished;
  run.unfinished = unfinished;
  try {
    return work();
  } finally {
    run.unfinished = outer;
  }
}

/** The state of one walk over one value or tree. */
export class Run {
  readonly issues: Finding[] = [];
  /** `path[depth]` is the key in hand at that depth, from the origin down. It is copied only when something fails. */
  readonly path: (string | number)[] = [];
  /** How many values the walk has been through, with the walks that it has started. */
  values = 0;
  /** Off where values are written only to be compared, since their parts have been checked already. */
  verifiesRoundTrip = true;
  /** Whether the walk has ended before its input did. */
  hasStopped = false;
  /** How well the member that is being tried fits so far. Undefined outside a trial. */
  fit: Fit | undefined = undefined;
  /** The results of trials by union and input, so that none is repeated. */
  outcomes: Map<object, Map<unknown, Outcome>> | undefined = undefined;
  unfinished: Unfinished | undefined = undefined;
  /** Is called at each list and map, and with each value that is written as bytes. */
  watch: ((bytes?: Uint8Array) => void) | undefined = undefined;
  /** The bookmark that the walk has last resumed at, and the deepest one on the way from there to where it stands. */
  private origin = ROOT;
  private latest = ROOT;
  /** Where the trial in hand began. Its issues are never shown, so their paths need nothing above that. */
  private trialDepth = 0;
  private causes: Map<Finding, unknown> | undefined = undefined;
  /** The values that are being written, each followed by its plan. */
  private readonly opened: unknown[] = [];

  constructor(
    readonly direction: "reading" | "writing",
    readonly limits: TreeLimits,
  ) {}

  fail(code: ErrorCode, message: string, depth: number, remedy?: Remedy, cause?: unknown): undefined {
    this.add({ code, message, path: this.pathBetween(code === "limit" ? 0 : this.trialDepth, depth), remedy }, cause);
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
    const [code, cause] = error instanceof Mismatch ? (["type", error.cause] as const) : (["custom", error] as const);
    return this.fail(code, prefix + messageOf(error), depth, remedy, cause);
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

  limitDigits(integer: unknown, depth: number): void {
    const { maxDigits } = this.limits;
    if (exceedsDigits(integer, maxDigits)) this.exceed(tooManyDigits(maxDigits), depth);
  }

  /** Whether one of the issues from `before` on lies at or below this key. */
  hasFailedAt(key: string, depth: number, before: number): boolean {
    for (let at = before; at < this.issues.length; at++) if (this.issues[at]?.path[depth] === key) return true;
    return false;
  }

  /** Puts the issues from `before` on in the order of the keys, whatever order the input had. */
  sortIssuesByKey(keys: { indexOf(key: string): number }, depth: number, before: number): undefined {
    const rank = ({ path }: Finding): number => keys.indexOf(path[depth] as string) >>> 0;
    this.issues.push(...this.issues.splice(before).sort((one, other) => rank(one) - rank(other)));
  }

  bookmark(depth: number): Bookmark {
    this.dropBookmarks(depth);
    for (let at = this.latest.depth; at < depth; at++) {
      memory.count();
      this.latest = { parent: this.latest, key: this.path[at] as string | number, depth: at + 1 };
    }
    return this.latest;
  }

  /** Goes on from a bookmark, and gives its depth. It is for work within `detour`. */
  resume(bookmark: Bookmark): number {
    this.origin = this.latest = bookmark;
    return bookmark.depth;
  }

  /** Does work that resumes at other places, and then comes back. */
  detour<T>(work: () => T): T {
    const { origin, latest } = this;
    try {
      return work();
    } finally {
      [this.origin, this.latest] = [origin, latest];
    }
  }

  /** To be called on meeting a list or map. */
  enter(depth: number): void {
    this.watch?.();
    if (this.latest !== this.origin) this.dropBookmarks(depth);
    if (depth >= this.limits.maxDepth) this.exceed(tooDeep(this.limits.maxDepth, this.subject), depth);
  }

  /** Refuses a value that the same plan is already at work on, which would never end. Otherwise `close` must follow. */
  open(plan: Plan, value: unknown, depth: number): boolean {
    const { opened } = this;
    for (let at = 0; at < opened.length; at += 2)
      if (opened[at] === value && opened[at + 1] === plan)
        return this.fail("cycle", "the value contains itself", depth) ?? false;
    opened.push(value, plan);
    return true;
  }

  close<T>(result: T): T {
    this.opened.pop();
    this.opened.pop();
    return result;
  }

  /** Tries a step, and takes back its issues. Only a limit ends the walk. */
  attempt(step: Step, input: unknown, depth: number): Outcome {
    const { issues, opened, fit: outer, trialDepth } = this;
    const [before, open] = [issues.length, opened.length];
    let output: unknown;
    this.fit = Fit.Exact;
    this.trialDepth = depth;
    try {
      output = step(input, this, depth);
    } catch (error) {
      if (error !== STOP || issues.at(-1)?.code === "limit") throw error;
      opened.length = open;
    }
    const found = issues.splice(before);
    const isWithin = found.every(({ path }) => path.length > depth);
    const fit = found.length === 0 ? this.fit : isWithin ? Fit.Misfit + found.length : Fit.WrongType;
    this.fit = outer;
    this.trialDepth = trialDepth;
    return { fit, output };
  }

  /** Tells a trial, if there is one, that its member fits no better than this. */
  lowerFitTo(fit: Fit): void {
    if (this.fit !== undefined && fit > this.fit) this.fit = fit;
  }

  /** Walks from the root. Whatever goes wrong, other than a faulty definition or format, ends up in `issues`. */
  walk(step: Step, input: unknown): unknown {
    try {
      return step(input, this, 0);
    } catch (error) {
      if (error instanceof DefinitionError || error instanceof FormatFault || error === GIVE_UP) throw error;
      this.hasStopped = true;
      if (error === STOP) return undefined;
      const { reason, remedy } = isStackOverflow(error)
        ? tooDeepForStack(this.subject).problem
        : ({ reason: messageOf(error) } as Problem);
      this.add({ code: remedy ? "limit" : "custom", path: [], message: reason, remedy }, error);
      return undefined;
    }
  }

  error(Class: ErrorClass): BytefoldError {
    return issuesError(Class, this.issues, this.causes?.get(this.issues[0] as Finding));
  }

  /** Forgets the bookmarks from this depth down, whose keys may be stale. */
  private dropBookmarks(depth: number): void {
    while (this.latest.depth >= depth && this.latest !== this.origin) this.latest = this.latest.parent as Bookmark;
  }

  private pathBetween(from: number, to: number): Path {
    const path: (string | number)[] = [];
    for (let at = this.origin; at.depth > from; at = at.parent as Bookmark)
      if (at.depth <= to) path[at.depth - 1] = at.key;
    for (let at = Math.max(from, this.origin.depth); at < to; at++) path[at] = this.path[at] as string | number;
    return path;
  }

  private add(finding: Finding, cause: unknown): void {
    this.issues.push(finding);
    if (cause !== undefined) this.causes = (this.causes ?? new Map()).set(finding, cause);
  }

  private get subject(): string {
    return this.direction === "reading" ? "input" : "value";
  }
}
