import { put } from "../../../../formats/memory/containers.js";
import type { Bookmark } from "../../interpret/run.js";
import type { Plan } from "../../plan/plan.js";
import { remembered } from "../../support/remembered.js";
import type { Vertex } from "./groups.js";

/** What an entry is found by: its id, or else its own tree. */
export type Id = string | object;

/** A list or map that may be read apart from where it stands, as one type reads it. */
export interface Entry extends Vertex<Entry> {
  readonly plan: Plan;
  readonly tree: unknown;
  readonly bookmark: Bookmark;
  /** The entries that stand within it, or that it refers to. */
  readonly needs: Entry[];
  /** Whether it is read in its own turn, as it must be if it is referred to. */
  isReadSeparately: boolean;
  isRead: boolean;
  isBeingRead: boolean;
  value: unknown;
}

export function entryOf(plan: Plan, tree: unknown, bookmark: Bookmark): Entry {
  return {
    plan,
    tree,
    bookmark,
    needs: [],
    group: -1,
    position: -1,
    isReadSeparately: false,
    isRead: false,
    isBeingRead: false,
    value: undefined,
  };
}

const tableKeyOf = (plan: Plan): object => plan.identity ?? plan;

/** The entries of one input. An object is read by one type at most. Each type of collection, and untyped places, get a value of their own. */
export class Entries {
  /** The entry of the first type that has read each id. */
  readonly firsts = new Map<Id, Entry>();
  private readonly others = new Map<object, Map<Id, Entry>>();

  /** Whether this type, or one that bars it, has read the id. */
  has(id: Id, plan: Plan): boolean {
    return this.tableFor(id, plan).has(id);
  }

  find(id: Id, plan: Plan): Entry | undefined {
    const entry = this.tableFor(id, plan).get(id);
    return entry && tableKeyOf(entry.plan) === tableKeyOf(plan) ? entry : undefined;
  }

  add(id: Id, entry: Entry): void {
    put(this.tableFor(id, entry.plan), id, entry);
  }

  private tableFor(id: Id, plan: Plan): Map<Id, Entry> {
    if (plan.kind === "object") return this.firsts;
    if (plan.kind !== "any") {
      const first = this.firsts.get(id)?.plan;
      if (!first || first.kind === "object" || tableKeyOf(first) === tableKeyOf(plan)) return this.firsts;
    }
    return remembered(this.others, tableKeyOf(plan), () => new Map());
  }
}
