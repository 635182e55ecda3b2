import { append } from "../../../../formats/memory/containers.js";
import { memory } from "../../../../formats/memory/guard.js";
import type { Run, Unfinished } from "../../interpret/run.js";
import type { Plan } from "../../plan/plan.js";
import { ID, REF } from "../../plan/sharing.js";
import { remembered } from "../../support/remembered.js";
import { Comparisons } from "./comparisons.js";
import type { Entry } from "./entries.js";
import { idIn } from "./keys.js";
import { readsIds } from "./parts.js";
import { catchUp, type Postponed } from "./references.js";
import { CYCLE, type Survey } from "./survey.js";

/** How one plan makes a value of a tree that may have an id. */
export interface Builder {
  /** An empty value that can be handed out before it is filled, if this tree's can. */
  shell(tree: unknown): object | undefined;
  /** Makes the value, or fills the shell. */
  build(tree: unknown, run: Run, depth: number, shell?: unknown): unknown;
}

/** The objects of one input that is being read. */
export class Graph implements Unfinished {
  /** How often a value has been handed out that may not be finished. */
  earlyHandouts = 0;
  private readonly comparisons: Comparisons;
  /** The entry that is being read, and its depth. */
  private current: Entry;
  private depth = -1;
  private readonly tables = new Map<object, Map<unknown, unknown>>();
  private readonly checks: Postponed[] = [];

  constructor(
    readonly survey: Survey,
    /** Whether its lists and maps may become the values, since nothing else holds or reads them. */
    readonly ownsTree: boolean,
    private readonly run: Run,
    private readonly builderOf: (plan: Plan) => Builder,
  ) {
    this.current = survey.root;
    this.comparisons = new Comparisons(survey.root.tree, run);
  }

  /** Reads what is referred to, and then the root. It stops at a faulty entry, since others would get a faulty value. */
  read(readRoot: () => unknown): unknown {
    const { survey, run } = this;
    const before = run.issues.length;
    let group = -1;
    for (const entry of survey.inOrder()) {
      if (entry.group !== group && run.issues.length > before) return undefined;
      group = entry.group;
      if (entry.isApart && !entry.isRead) this.readEntry(entry, run.resume(entry.bookmark));
    }
    if (run.issues.length > before) return undefined;
    const value = readRoot();
    if (run.issues.length === before) catchUp(this.checks, run);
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
    if (!entry?.isApart)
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

  /** What one conversion or one check has made of each object so far. */
  tableOf<T>(owner: object): Map<unknown, T> {
    return remembered(this.tables, owner, () => new Map()) as Map<unknown, T>;
  }

  postpones(depth: number, work: () => unknown): boolean {
    if (this.earlyHandouts > 0) append(this.checks, { bookmark: this.run.bookmark(depth), work });
    return this.earlyHandouts > 0;
  }

  areSame(given: unknown, stored: unknown, inFull: () => boolean, depth: number): boolean {
    return this.comparisons.areSame(given, stored, inFull, depth);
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
