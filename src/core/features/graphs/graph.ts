import { append } from "../../../../formats/memory/containers.js";
import { memory } from "../../../../formats/memory/guard.js";
import { countValues } from "../../../../formats/tree.js";
import { FREE_VALUES, MOST_REPEATS } from "../../interpret/expansion.js";
import type { Run, Unfinished } from "../../interpret/run.js";
import type { Plan } from "../../plan/plan.js";
import { ID, REF } from "../../plan/sharing.js";
import type { Entry } from "./entries.js";
import { GraphState } from "./graph-state.js";
import { idIn } from "./keys.js";
import { readsIds } from "./parts.js";
import { CYCLE, type Survey } from "./survey.js";

/** How one plan makes a value of a tree that may have an id. */
export interface Builder {
  /** An empty value that can be handed out before it is filled, if this tree's can. */
  shell(tree: unknown): object | undefined;
  /** Makes the value, or fills the shell. */
  build(tree: unknown, run: Run, depth: number, shell?: unknown): unknown;
}

/** The objects of one input that is being read. */
export class Graph extends GraphState implements Unfinished {
  /** How often a value has been handed out that may not be finished. */
  earlyHandouts = 0;
  /** The entry that is being read, and its depth. */
  private current: Entry;
  private depth = -1;
  /** How many values have been compared for getters, and the input's own, counted only as far as has been needed. */
  private compared = 0;
  private size = 0;

  constructor(
    readonly survey: Survey,
    /** Whether its lists and maps may become the values, since nothing else holds or reads them. */
    readonly ownsTree: boolean,
    run: Run,
    private readonly builderOf: (plan: Plan) => Builder,
  ) {
    super(run);
    this.current = survey.root;
  }

  /** Reads what is referred to, and then the root. It stops at a faulty entry, since others would get a faulty value. */
  read(readRoot: () => unknown): unknown {
    const { survey, run } = this;
    const before = run.issues.length;
    let group = -1;
    for (const entry of survey.inOrder()) {
      if (entry.group !== group && run.issues.length > before) return undefined;
      group = entry.group;
      if (entry.isReadSeparately && !entry.isRead) this.readEntry(entry, run.resume(entry.bookmark));
    }
    if (run.issues.length > before) return undefined;
    const value = readRoot();
    if (run.issues.length === before) this.catchUp(this.checks);
    return value;
  }

  /** The value of a list or map, which may have an entry. */
  valueAt(plan: Plan, builder: Builder, tree: unknown, depth: number): unknown {
    const { survey, run } = this;
    const hasIds = readsIds(plan);
    const target = hasIds ? idIn(tree, REF) : undefined;
    const cut = survey.hasCuts && typeof tree === "object" && tree ? tree : undefined;
    const id = target ?? (hasIds ? idIn(tree, ID) : undefined) ?? cut;
    const entry = id === undefined ? undefined : survey.entries.find(id, plan);
    memory.count();
    if (!entry?.isReadSeparately)
      return hasIds && this.refuseReference(tree, depth) ? undefined : builder.build(tree, run, depth);
    if (target !== undefined && Object.keys(tree as object).length > 1)
      return run.fail("type", `a reference has no key but "${REF}"`, depth);
    if (entry.group >= this.current.group) this.earlyHandouts++;
    if (entry.isRead || this.makeShell(entry, depth)) return entry.value;
    return entry.isBeingRead ? run.fail("cycle", CYCLE, depth) : this.readEntry(entry, depth);
  }

  /** Reports a tree that is a reference, which has led nowhere. */
  refuseReference(tree: unknown, depth: number): boolean {
    const target = idIn(tree, REF);
    if (target === undefined) return false;
    const problem = this.survey.has(target) ? "an object of another type" : "an id that no object has";
    return this.run.fail("type", `the reference is to ${problem}`, depth) ?? true;
  }

  objectAt(depth: number): unknown {
    return depth === this.depth ? this.current.value : undefined;
  }

  tryPostpone(depth: number, work: () => unknown): boolean {
    if (this.earlyHandouts > 0) append(this.checks, { bookmark: this.run.bookmark(depth), work });
    return this.earlyHandouts > 0;
  }

  /** `inFull` goes through all that the two reach. A new collection of the very same objects is spared that. */
  areSame(given: unknown, stored: unknown, inFull: () => boolean, depth: number): boolean {
    if (Object.is(given, stored)) return true;
    const [before, parts, others] = [this.run.values, partsOf(given), partsOf(stored)];
    const isSame =
      (parts.length === others.length && parts.every((part, at) => Object.is(part, others[at]))) || inFull();
    this.compared += this.run.values - before + others.length;
    const needed = (this.compared - FREE_VALUES) / MOST_REPEATS;
    if (this.size < needed) this.size = countValues(this.survey.root.tree, needed * 2);
    if (this.size < needed)
      this.run.fail("limit", "comparing getters with what was stored repeats too many shared values", depth);
    return isSame;
  }

  private makeShell(entry: Entry, depth: number): unknown {
    try {
      if (!this.survey.held.has(entry.plan)) entry.value ??= this.builderOf(entry.plan).shell(entry.tree);
    } catch (error) {
      this.run.threw(error, depth);
    }
    return entry.value;
  }

  private readEntry(entry: Entry, depth: number): unknown {
    memory.count();
    const { current, depth: outer } = this;
    [this.current, this.depth, entry.isBeingRead] = [entry, depth, true];
    entry.value = this.builderOf(entry.plan).build(entry.tree, this.run, depth, this.makeShell(entry, depth));
    [this.current, this.depth, entry.isRead] = [current, outer, true];
    return entry.value;
  }
}

/** The prototype of a built-in collection, and then all that it holds. */
function partsOf(value: unknown): unknown[] {
  const prototype: unknown = value && Object.getPrototypeOf(value);
  if (prototype === Set.prototype) return [prototype, ...(value as Set<unknown>)];
  if (prototype === Map.prototype) return [prototype, ...[...(value as Map<unknown, unknown>)].flat()];
  if (prototype !== Array.prototype && prototype !== Object.prototype) return [value];
  return [prototype, (value as unknown[]).length, ...Object.entries(value as object).flat()];
}
