import { isPlainObject, propertyOf, settle } from "../../../../formats/tree.js";
import type { Path } from "../../errors/errors.js";
import { wirePlan } from "../../plan/kinds.js";
import { type AnyPlan, ID, type ObjectPlan, type Plan, REF, type UnionPlan } from "../../plan/plan.js";
import { remembered } from "../../support/remembered.js";
import { MARK_TYPE, MARK_VALUE, markedBy } from "../marks.js";
import { memberFor } from "../members.js";
import { lift } from "../migrate/migrate.js";
import { isCurrent, versionIn, versionPlace } from "../read/object.js";
import { Fit, type Run } from "../run.js";
import { arrayHead } from "../write/object.js";
import { groupsFrom } from "./groups.js";
import { contentOf, hasSpecialKey, idIn, isOrdinary } from "./keys.js";
import { keepsIdentity, standsApart } from "./parts.js";

/** A list or map that has an id, as one type reads it. */
export interface Entry {
  readonly plan: Plan;
  readonly tree: unknown;
  readonly path: Path;
  /** The entries that stand within it, or that it refers to. */
  readonly needs: Entry[];
  group: number;
  isReferred: boolean;
  isRead: boolean;
  isBeingRead: boolean;
  value: unknown;
}

/** Where the survey stands. */
interface Place {
  readonly owner: Entry;
  /** Whether a conversion or a `construct` function between here and the owner needs what is here to be finished. */
  readonly isConverted: boolean;
}

export const CYCLE = "a cycle goes through a conversion or a construct function, which needs its parts to be finished";

const TYPED = {};

/**
 * Goes through a tree by its type before any value is made, to learn which plan reads each id and what needs what. So
 * neither the order of keys nor the length of a chain of references matters to the reading.
 */
export class Survey {
  readonly root: Entry;
  /** Whether some untyped map has a key that is no plain data. */
  sawSpecial = false;
  /** The lists that a Set or Map is made from at once, and that so cannot be handed out unfinished. */
  readonly held = new Set<Plan>();
  private readonly trees = new Map<string, unknown>();
  /** An id is read by one type at most. Untyped places get a value of their own. */
  private readonly tables = new Map<object, Map<string, Entry>>();
  private readonly references: [id: string, plan: Plan, place: Place][] = [];
  private readonly converted: [owner: Entry, needed: Entry][] = [];
  private readonly members = new Map<object, Map<string, Plan | null>>();
  /** By now a part may be met for the second time, as a migration's copy. */
  private isLinking = false;
  private hasSearched = false;

  constructor(
    plan: Plan,
    tree: unknown,
    private readonly run: Run,
    depth: number,
  ) {
    this.root = this.entry(plan, tree, depth);
    this.visit(plan, tree, depth, { owner: this.root, isConverted: false });
    this.isLinking = true;
    for (const [id, wanted, place] of this.references) this.link(id, wanted, place);
  }

  /** The entries in the order in which to read them. Those of one group are on a cycle. */
  groups(): Entry[][] {
    const groups = this.root.needs.length > 0 ? groupsFrom(this.root) : [];
    const [owner] = this.converted.find(([one, needed]) => one.group === needed.group) ?? [];
    if (owner) this.run.fail("cycle", CYCLE, this.moveTo(owner));
    return groups;
  }

  /** Sets the run's path to an entry's, and gives its depth. */
  moveTo({ path }: Entry): number {
    this.run.moveTo(path);
    return path.length;
  }

  has(id: string): boolean {
    return this.trees.has(id);
  }

  /** The entry of an id, unless another type has it. */
  find(id: string, plan: Plan): Entry | undefined {
    const entry = this.tableOf(plan).get(id);
    return entry?.plan.identity === plan.identity ? entry : undefined;
  }

  /** The member that reads a tree. For a reference, that is the one whose type reads its object. */
  memberOf(plan: UnionPlan, tree: unknown): Plan | undefined {
    const { dispatch } = plan;
    const byContent = (content: unknown): Plan | undefined => {
      const target = markedBy(dispatch.marked, content) ? undefined : memberFor(dispatch, content);
      return target && "kind" in target ? target : undefined;
    };
    if (!hasSpecialKey(tree) || !keepsIdentity(plan)) return byContent(tree);
    const id = idIn(tree, REF);
    if (id === undefined) return byContent(contentOf(tree));
    const identity = this.tables.get(TYPED)?.get(id)?.plan.identity;
    const reads = (member: Plan): boolean => {
      const wire = wirePlan(member);
      return wire.kind === "union" ? wire.dispatch.members.some(reads) : wire.identity === identity;
    };
    const find = (): Plan | null =>
      (identity && dispatch.members.concat(dispatch.fallback ?? []).find(reads)) ??
      (this.has(id) ? byContent(contentOf(this.trees.get(id))) : undefined) ??
      null;
    return (
      remembered(
        remembered(this.members, dispatch, () => new Map()),
        id,
        find,
      ) ?? undefined
    );
  }

  private tableOf(plan: Plan): Map<string, Entry> {
    return remembered(this.tables, plan.kind === "any" ? (plan.identity as object) : TYPED, () => new Map());
  }

  private entry(plan: Plan, tree: unknown, depth: number): Entry {
    const path = this.run.path.slice(0, depth);
    return {
      plan,
      tree,
      path,
      needs: [],
      group: -1,
      isReferred: false,
      isRead: false,
      isBeingRead: false,
      value: undefined,
    };
  }

  private need(needed: Entry, { owner, isConverted }: Place): void {
    owner.needs.push(needed);
    if (isConverted) this.converted.push([owner, needed]);
  }

  private define(id: string, plan: Plan, tree: unknown, depth: number, place: Place): void {
    const entry = this.entry(plan, tree, depth);
    this.trees.set(id, tree);
    this.tableOf(plan).set(id, entry);
    this.need(entry, place);
    this.visitParts(plan, tree, depth, { owner: entry, isConverted: false });
  }

  /** Finds the ids in the parts that no type reads, such as a field that has been dropped. */
  private search(tree: unknown, depth: number): void {
    if (!Array.isArray(tree) && !isPlainObject(tree)) return;
    this.run.enter(depth);
    const id = idIn(tree, ID);
    if (id !== undefined && !this.trees.has(id)) this.trees.set(id, tree);
    for (const part of Object.values(tree)) this.search(part, depth + 1);
  }

  /** A reference that leads nowhere is left to the reading, which knows its path. */
  private link(id: string, plan: Plan, place: Place): void {
    if (!this.trees.has(id) && !this.hasSearched) {
      this.hasSearched = true;
      this.search(this.root.tree, 0);
    }
    const tree = this.trees.get(id);
    if (!tree) return;
    if (plan.kind === "union") {
      const reference = { [REF]: id };
      const member = this.memberOf(plan, reference);
      if (member) this.visit(member, reference, 0, place);
      return;
    }
    if (!this.tableOf(plan).has(id)) this.define(id, plan, tree, this.moveTo(place.owner), place);
    const entry = this.find(id, plan);
    if (!entry) return;
    entry.isReferred = true;
    this.need(entry, place);
  }

  private visit(plan: Plan, tree: unknown, depth: number, place: Place): void {
    if (typeof tree !== "object" || tree === null || standsApart(plan)) return;
    if ("inner" in plan) {
      this.visit(plan.inner, tree, depth, place);
      return;
    }
    const target = plan.identity || plan.kind === "union" ? idIn(tree, REF) : undefined;
    const id = plan.identity && idIn(tree, ID);
    if (target !== undefined && keepsIdentity(plan)) this.references.push([target, plan, place]);
    else if (id === undefined) this.visitParts(plan, tree, depth, place);
    else if (this.trees.has(id) && this.trees.get(id) !== tree && !this.isLinking)
      this.run.failAt(ID, "type", "another object has the same id", depth);
    else if (this.tableOf(plan).has(id)) this.references.push([id, plan, place]);
    else this.define(id, plan, tree, depth, place);
  }

  private visitPart(plan: Plan | undefined, tree: unknown, key: string | number, depth: number, place: Place): void {
    if (!plan || typeof tree !== "object") return;
    this.run.path[depth] = key;
    this.visit(plan, tree, depth + 1, place);
  }

  private visitParts(plan: Plan, tree: unknown, depth: number, place: Place): void {
    if (plan.kind === "any") {
      this.visitUntyped(plan, tree, depth, place);
    } else if (plan.kind === "custom") {
      const { wire, conversion } = plan;
      if (conversion.holds) this.held.add(wire);
      if (conversion.holds === "pairs" && wire.kind === "array") this.held.add(wire.item);
      this.visit(wire, tree, depth, conversion.holds ? place : { ...place, isConverted: true });
    } else if (plan.kind === "union") {
      const member = this.memberOf(plan, tree);
      if (member) this.visit(member, tree, depth, place);
    } else {
      const content = plan.identity ? contentOf(tree) : tree;
      if (!Array.isArray(content) && !isPlainObject(content)) return;
      this.run.enter(depth);
      if (plan.kind === "object") this.visitFields(plan, content, depth, place);
      else
        for (const [key, part] of Object.entries(content))
          this.visitPart(planAt(plan, key, content), part, Array.isArray(content) ? Number(key) : key, depth, place);
    }
  }

  private visitFields(plan: ObjectPlan, tree: object, depth: number, outer: Place): void {
    const isMap = plan.layout === "map";
    if (isMap === Array.isArray(tree)) return;
    const where = versionPlace(plan);
    const stated = where === undefined ? undefined : propertyOf(tree, where);
    const isOld = where !== undefined && !isCurrent(plan, stated);
    const lifted = isOld
      ? this.run.attempt((_, run) => lift(plan, versionIn(plan, stated), tree, "borrowed", run, depth), tree, depth)
      : { fit: Fit.Exact, output: tree };
    if (lifted.fit >= Fit.Misfit) return;
    const content = lifted.output as object;
    const isConverted = outer.isConverted || typeof plan.construct === "function";
    const place = { owner: outer.owner, isConverted };
    const start = isOld ? 0 : arrayHead(plan).length;
    plan.fields.forEach(({ key, plan: part }, index) => {
      this.visitPart(part, propertyOf(content, isMap ? key : start + index), key, depth, place);
    });
    if (!plan.rest) return;
    const declared = new Set(plan.fields.map(({ key }) => key));
    for (const [key, part] of Object.entries(content))
      if (!declared.has(key)) this.visitPart(plan.rest.plan, part, key, depth, place);
  }

  private visitUntyped(plan: AnyPlan, tree: unknown, depth: number, place: Place): void {
    if (Array.isArray(tree) || isOrdinary(tree as object)) {
      this.visitData(plan, tree as object, depth, place);
    } else if (isPlainObject(tree)) {
      this.run.enter(depth);
      this.sawSpecial = true;
      const listed = plan.listed?.get(settle(tree[MARK_TYPE]) as string);
      for (const key of Object.keys(tree))
        this.visitPart(listed && key === MARK_VALUE ? listed : plan, tree[key], key, depth, place);
    }
  }

  /** Most of an untyped value comes this way, so it is kept lean. */
  private visitData(plan: AnyPlan, tree: object, depth: number, place: Place): void {
    this.run.enter(depth);
    if (Array.isArray(tree)) {
      for (let index = 0; index < tree.length; index++)
        if (typeof tree[index] === "object") this.visitDatum(plan, tree[index], index, depth, place);
    } else {
      for (const key in tree) {
        const part = (tree as Record<string, unknown>)[key];
        if (typeof part === "object") this.visitDatum(plan, part, key, depth, place);
      }
    }
  }

  private visitDatum(plan: AnyPlan, part: object | null, key: string | number, depth: number, place: Place): void {
    if (part === null) return;
    this.run.path[depth] = key;
    if (Array.isArray(part) || isOrdinary(part)) this.visitData(plan, part, depth + 1, place);
    else this.visit(plan, part, depth + 1, place);
  }
}

/** The plan of a collection's part. A Map also reads a map. */
function planAt(plan: Plan, key: string, content: object): Plan | undefined {
  if (plan.kind === "record") return plan.value;
  if (plan.kind === "tuple") return plan.items[Number(key)] ?? plan.rest;
  if (plan.kind !== "array") return undefined;
  return plan.readsMaps && !Array.isArray(content) && plan.item.kind === "tuple" ? plan.item.items[1] : plan.item;
}
