import { append, put } from "../../../../formats/memory/containers.js";
import { memory } from "../../../../formats/memory/guard.js";
import { isListOrMap, isPlainObject, propertyOf, USUAL_DEPTH, unwrapSpelling } from "../../../../formats/tree.js";
import { MARK_TYPE, MARK_VALUE, markedBy } from "../../interpret/marks.js";
import { keyIn, memberFor } from "../../interpret/members.js";
import { Fit, type Run } from "../../interpret/run.js";
import { arrayHead, isCurrent, versionIn, versionPlace } from "../../interpret/versions.js";
import { wirePlan } from "../../plan/kinds.js";
import type { AnyPlan, ObjectPlan, Plan, UnionPlan } from "../../plan/plan.js";
import { ID, REF, VALUES } from "../../plan/sharing.js";
import { remembered } from "../../support/remembered.js";
import { lift } from "../migrations/migrations.js";
import type { Entry, Id } from "./entries.js";
import { Entries, entryOf } from "./entries.js";
import { byGroups } from "./groups.js";
import { contentOf, hasDollarKey, idIn, isOrdinary } from "./keys.js";
import { isContainer, isOutsideGraph, keepsIdentity, readsIds } from "./parts.js";

/** Where the survey stands. */
interface Place {
  readonly owner: Entry;
  /** Whether a conversion or a `construct` function between here and the owner needs what is here to be finished. */
  readonly isConverted: boolean;
}

interface Reference {
  readonly id: Id;
  readonly plan: Plan;
  readonly place: Place;
}

export const CYCLE = "a cycle goes through a conversion or a construct function, which needs its parts to be finished";

/**
 * Goes through a tree by its type before any value is made, to learn which plan reads each id and what needs what. So
 * neither the order of keys nor the length of a chain of references matters to the reading.
 * Deep input is cut into entries that are surveyed and read one by one, so its depth does not matter either.
 */
export class Survey {
  readonly root: Entry;
  /** Whether an untyped map has a key with a dollar sign, and so may be a reference, a mark or an escape. */
  sawDollarKey = false;
  /** The lists that a Set or Map is made from at once, and that so cannot be handed out unfinished. */
  readonly held = new Set<Plan>();
  readonly entries = new Entries();
  hasCuts = false;
  private readonly trees = new Map<Id, unknown>();
  private readonly references: Reference[] = [];
  private readonly latestReferences = new Map<Id, Reference>();
  private readonly converted: [owner: Entry, needed: Entry][] = [];
  private readonly members = new Map<object, Map<string, Plan | undefined>>();
  /** The entries whose parts are still to be visited, and the depth from which more join them. */
  private readonly cuts: Entry[] = [];
  private cutDepth = 0;
  /** While linking, a migration may copy a part again, so a repeated id is no error. */
  private isLinking = false;
  private hasSearched = false;

  constructor(
    plan: Plan,
    tree: unknown,
    private readonly run: Run,
    depth: number,
  ) {
    memory.reserveForKeys();
    this.root = entryOf(plan, tree, run.bookmark(depth));
    this.visit(plan, tree, this.startAt(this.root), { owner: this.root, isConverted: false });
    this.visitCuts();
    this.isLinking = true;
    for (const reference of this.references) this.link(reference);
    this.references.length = 0;
    this.latestReferences.clear();
  }

  /** The entries in the order in which to read them. Those of one group are on a cycle. */
  inOrder(): Entry[] {
    const entries = this.root.needs.length > 0 ? byGroups(this.root) : [];
    const [owner] = this.converted.find(([one, needed]) => one.group === needed.group) ?? [];
    if (owner) this.run.fail("cycle", CYCLE, this.run.resume(owner.bookmark));
    return entries;
  }

  has(id: string): boolean {
    return this.trees.has(id);
  }

  /** The member that reads a tree. For a reference, that is the one whose type reads its object. */
  memberOf(plan: UnionPlan, tree: unknown): Plan | undefined {
    const { dispatch } = plan;
    const byContent = (content: unknown): Plan | undefined => {
      const target = markedBy(dispatch.marked, content) ? undefined : memberFor(dispatch, content);
      return target && "kind" in target ? target : undefined;
    };
    if (!hasDollarKey(tree) || !keepsIdentity(plan)) return byContent(tree);
    const id = idIn(tree, REF);
    if (id === undefined) return byContent(contentOf(tree));
    const identity = this.entries.firsts.get(id)?.plan.identity;
    const reads = (member: Plan): boolean => {
      const wire = wirePlan(member);
      return wire.kind === "union" ? wire.dispatch.members.some(reads) : wire.identity === identity;
    };
    const known = remembered(this.members, dispatch, () => new Map());
    if (!known.has(id)) {
      const member = identity && dispatch.members.concat(dispatch.fallback ?? []).find(reads);
      put(known, id, member ?? (this.has(id) ? byContent(contentOf(this.trees.get(id))) : undefined));
    }
    return known.get(id);
  }

  private startAt({ bookmark }: Entry): number {
    this.cutDepth = bookmark.depth + USUAL_DEPTH;
    return this.run.resume(bookmark);
  }

  private visitCuts(): void {
    for (const owner of this.cuts)
      this.visitParts(owner.plan, owner.tree, this.startAt(owner), { owner, isConverted: false });
    this.cuts.length = 0;
  }

  /** A cut may be handed out unfinished, so it cannot be what a Set, a Map or a mark is made from at once. */
  private isCut(plan: Plan, tree: object, depth: number): boolean {
    if (depth < this.cutDepth || !isContainer(plan) || this.held.has(plan) || !isListOrMap(tree)) return false;
    if (plan.kind !== "any") return true;
    const [outerKey, key] = this.run.path.slice(depth - 2, depth);
    if (key === MARK_VALUE || key === VALUES) return false;
    return Array.isArray(tree) ? outerKey !== MARK_VALUE : !plan.listed?.has(unwrapSpelling(tree[MARK_TYPE]) as string);
  }

  private need(needed: Entry, { owner, isConverted }: Place): void {
    append(owner.needs, needed);
    if (isConverted) append(this.converted, [owner, needed]);
  }

  private define(id: Id, plan: Plan, tree: object, depth: number, place: Place): void {
    const entry = entryOf(plan, tree, this.run.bookmark(depth));
    put(this.trees, id, tree);
    this.entries.add(id, entry);
    this.need(entry, place);
    entry.isReadSeparately = this.isCut(plan, tree, depth);
    this.hasCuts ||= entry.isReadSeparately;
    if (entry.isReadSeparately) append(this.cuts, entry);
    else this.visitParts(plan, tree, depth, { owner: entry, isConverted: false });
  }

  /** Many references to one object from one place count as one. */
  private refer(id: Id, plan: Plan, place: Place): void {
    const latest = this.latestReferences.get(id);
    if (latest?.plan === plan && latest.place === place) return;
    const reference = { id, plan, place };
    put(this.latestReferences, id, reference);
    append(this.references, reference);
  }

  /** Finds the ids in the parts that no type reads, such as a field that has been dropped. */
  private search(): void {
    this.hasSearched = true;
    const waiting: [tree: unknown, depth: number][] = [[this.root.tree, 0]];
    for (let next = waiting.pop(); next; next = waiting.pop()) {
      const [tree, depth] = next;
      if (!isListOrMap(tree)) continue;
      this.run.enter(depth);
      const id = idIn(tree, ID);
      if (id !== undefined && !this.trees.has(id)) put(this.trees, id, tree);
      const parts = Array.isArray(tree) ? tree : Object.values(tree);
      for (let at = parts.length - 1; at >= 0; at--)
        if (typeof parts[at] === "object") append(waiting, [parts[at], depth + 1]);
    }
  }

  /** A dangling reference is left to the reader, which reports it with its path. */
  private link({ id, plan, place }: Reference): void {
    if (!this.trees.has(id) && !this.hasSearched) this.search();
    const tree = this.trees.get(id);
    if (!tree) return;
    if (plan.kind === "union") {
      const reference = { [REF]: id };
      const member = this.memberOf(plan, reference);
      if (member) this.visit(member, reference, 0, place);
      return;
    }
    if (!this.entries.has(id, plan)) {
      this.define(id, plan, tree, this.startAt(place.owner), place);
      this.visitCuts();
    }
    const entry = this.entries.find(id, plan);
    if (!entry) return;
    entry.isReadSeparately = true;
    this.need(entry, place);
  }

  private visit(plan: Plan, tree: unknown, depth: number, place: Place): void {
    if (typeof tree !== "object" || tree === null || isOutsideGraph(plan)) return;
    if ("inner" in plan) {
      this.visit(plan.inner, tree, depth, place);
      return;
    }
    const hasIds = readsIds(plan);
    const target = hasIds || plan.kind === "union" ? idIn(tree, REF) : undefined;
    const id = (hasIds ? idIn(tree, ID) : undefined) ?? (this.isCut(plan, tree, depth) ? tree : undefined);
    if (target !== undefined && (hasIds || keepsIdentity(plan))) this.refer(target, plan, place);
    else if (id === undefined) this.visitParts(plan, tree, depth, place);
    else if (this.trees.has(id) && this.trees.get(id) !== tree && !this.isLinking)
      this.run.failAt(ID, "type", "another object has the same id", depth);
    else if (this.entries.has(id, plan)) this.refer(id, plan, place);
    else this.define(id, plan, tree, depth, place);
  }

  private visitPart(plan: Plan | undefined, tree: unknown, key: string | number, depth: number, place: Place): void {
    memory.count();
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
      this.visit(wire, tree, depth, conversion.holds ? place : converting(place));
    } else if (plan.kind === "union") {
      const member = this.memberOf(plan, tree);
      if (member) this.visit(member, tree, depth, place);
    } else {
      const content = readsIds(plan) ? contentOf(tree) : tree;
      if (!isListOrMap(content)) return;
      this.run.enter(depth);
      if (plan.kind === "object") this.visitFields(plan, content, depth, place);
      else
        for (const key of Array.isArray(content) ? content.keys() : Object.keys(content))
          this.visitPart(planAt(plan, key, content), (content as Record<string, unknown>)[key], key, depth, place);
    }
  }

  private visitFields(plan: ObjectPlan, tree: object, depth: number, outer: Place): void {
    const isMap = plan.layout === "map";
    if (isMap === Array.isArray(tree)) return;
    const where = versionPlace(plan);
    const stated = where === undefined ? undefined : propertyOf(tree, where);
    const isOld = where !== undefined && !isCurrent(plan, stated);
    const earlier = plan.chain?.earlier.get(versionIn(plan, stated));
    if (earlier) {
      this.visit(earlier, tree, depth, converting(outer));
      return;
    }
    const lifted = isOld
      ? this.run.attempt((_, run) => lift(plan, versionIn(plan, stated), tree, "borrowed", run, depth), tree, depth)
      : { fit: Fit.Exact, output: tree };
    if (lifted.fit >= Fit.Misfit) return;
    const content = lifted.output as object;
    const place = typeof plan.construct === "function" ? converting(outer) : outer;
    // Cuts are found by their tree's identity, and the reader migrates a copy of its own.
    const { cutDepth } = this;
    if (isOld) this.cutDepth = Number.POSITIVE_INFINITY;
    const start = isOld ? 0 : arrayHead(plan).length;
    plan.fields.forEach(({ keys, plan: part }, index) => {
      const key = keyIn(content, keys);
      this.visitPart(part, propertyOf(content, isMap ? key : start + index), key, depth, place);
    });
    if (plan.rest) {
      const declared = new Set(plan.fields.flatMap(({ keys }) => keys));
      for (const key of Object.keys(content))
        if (!declared.has(key)) this.visitPart(plan.rest.plan, propertyOf(content, key), key, depth, place);
    }
    this.cutDepth = cutDepth;
  }

  private visitUntyped(plan: AnyPlan, tree: unknown, depth: number, place: Place): void {
    if (Array.isArray(tree) || isOrdinary(tree as object)) {
      this.visitPlain(plan, tree as object, depth, place);
    } else if (isPlainObject(tree)) {
      this.run.enter(depth);
      this.sawDollarKey = true;
      const listed = plan.listed?.get(unwrapSpelling(tree[MARK_TYPE]) as string);
      for (const key of Object.keys(tree))
        this.visitPart(listed && key === MARK_VALUE ? listed : plan, tree[key], key, depth, place);
    }
  }

  /** Most of an untyped value comes this way, so it is kept lean. */
  private visitPlain(plan: AnyPlan, tree: object, depth: number, place: Place): void {
    this.run.enter(depth);
    if (Array.isArray(tree)) {
      for (let index = 0; index < tree.length; index++)
        if (typeof tree[index] === "object") this.visitPlainPart(plan, tree[index], index, depth, place);
    } else {
      for (const key in tree) {
        memory.count();
        const part = (tree as Record<string, unknown>)[key];
        if (typeof part === "object") this.visitPlainPart(plan, part, key, depth, place);
      }
    }
  }

  private visitPlainPart(plan: AnyPlan, part: object | null, key: string | number, depth: number, place: Place): void {
    if (part === null) return;
    this.run.path[depth] = key;
    if (depth < this.cutDepth - 1 && (Array.isArray(part) || isOrdinary(part)))
      this.visitPlain(plan, part, depth + 1, place);
    else this.visit(plan, part, depth + 1, place);
  }
}

const converting = (place: Place): Place => (place.isConverted ? place : { owner: place.owner, isConverted: true });

/** The plan of a collection's part. A Map also reads a map. */
function planAt(plan: Plan, key: string | number, content: object): Plan | undefined {
  if (plan.kind === "record") return plan.value;
  if (plan.kind === "tuple") return plan.items[Number(key)] ?? plan.rest;
  if (plan.kind !== "array") return undefined;
  return plan.readsMaps && !Array.isArray(content) && plan.item.kind === "tuple" ? plan.item.items[1] : plan.item;
}
