import type { Dialect } from "../../../formats/bytes/dialect.js";
import type { Native } from "../../../formats/format.js";
import { copyKeyOrder } from "../../../formats/key-order.js";
import { addEntry } from "../../../formats/memory/containers.js";
import { memory } from "../../../formats/memory/guard.js";
import type { Plan } from "../plan/plan.js";
import type { Nodes, Read, Write } from "./nodes.js";
import type { Run, Step } from "./run.js";

/** Gives the step of any plan, for one direction. */
export type Steps = (plan: Plan) => Step;

/**
 * Who holds a tree that is read. It is `"owned"` only when it comes straight from one of our formats,
 * with no spellings: its parts may then be kept in the result, or changed. Every other tree is
 * `"borrowed"`, a migration's result too: nothing changes it, and whatever is kept of it is a copy.
 */
export type Ownership = "owned" | "borrowed";

/** What the nodes for reading one format are made with. Without a dialect they serve trees alone. */
export interface ReadContext {
  readonly dialect: Dialect | undefined;
  readonly interpreter: Interpreter;
}

export interface WriteContext extends ReadContext {
  readonly native: Native;
}

/** As in middleware: makes a plan's node with the remaining features. */
export type Next<Work, With> = (plan: Plan, context: With) => Work;
export type Wrap<Work, With> = (plan: Plan, context: With, next: Next<Work, With>) => Work;

/** Input that a feature leaves alone: of this kind, or with this value at a key or position. A scalar's usual form always counts. */
export interface Unaffected {
  readonly kind?: "array" | "object";
  readonly at?: string | number;
  readonly value?: number;
}

/** The one seam through which an optional feature joins the engines. It wraps or replaces the nodes of the plans that have it. */
export interface Feature {
  appliesTo(plan: Plan): boolean;
  readonly read?: Wrap<Read, ReadContext>;
  readonly write?: Wrap<Write, WriteContext>;
  copy?(plan: Plan, interpreter: Interpreter): Step;
  /** Generated code reads this input itself. All else of a plan with a feature goes to the interpreter. */
  unaffected?(plan: Plan): Unaffected;
}

/** Writing, reading and copying each need the others for a few things, so they meet through this. */
export interface Interpreter {
  readonly featuresOf: (plan: Plan, work: "read" | "write" | "copy") => Feature[];
  /** Any node handles trees. One that handles a format's bytes is made for its dialect. */
  readonly writeNodes: (native: Native, dialect?: Dialect) => Nodes<Write>;
  readonly readNodes: (dialect?: Dialect) => Nodes<Read>;
  /** The nodes as steps: from a value to a tree, and back. */
  readonly writers: (native: Native) => Steps;
  readonly readers: Readonly<Record<Ownership, Steps>>;
  /** From a value to an equal one that shares nothing with it. */
  readonly copiers: Steps;
}

/** Applies `step` to each value of a map. */
export function mapValues(map: Record<string, unknown>, step: Step, run: Run, depth: number): Record<string, unknown> {
  run.enter(depth);
  const results: Record<string, unknown> = {};
  let size = 0;
  for (const key of Object.keys(map)) {
    run.path[depth] = key;
    size = addEntry(results, size, key, step(map[key], run, depth + 1));
  }
  run.values += size;
  copyKeyOrder(map, results);
  return results;
}

/** Applies `step` to each item of a list. */
export function mapItems(list: readonly unknown[], step: Step, run: Run, depth: number): unknown[] {
  const { length } = list;
  run.values += length;
  run.enter(depth);
  memory.count(length * 8);
  const results: unknown[] = new Array(length);
  for (let index = 0; index < length; index++) {
    run.path[depth] = index;
    const result = step(list[index], run, depth + 1);
    memory.beforeItem(results, index, result);
    results[index] = result;
  }
  return results;
}
