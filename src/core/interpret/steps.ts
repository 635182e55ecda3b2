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

/** Writing, reading and copying each need the others for a few things, so they meet through this. */
export interface Interpreter {
  /** Nodes serve any tree. They serve a format's bytes if they are made for its dialect. */
  readonly writeNodes: (native: Native, dialect?: Dialect) => Nodes<Write>;
  readonly readNodes: (dialect?: Dialect) => Nodes<Read>;
  /** The nodes as steps: from a value to a tree, and back. */
  readonly writers: (native: Native) => Steps;
  readonly readers: Readonly<Record<Ownership, Steps>>;
  /** From a value to an equal one that shares nothing with it. */
  readonly copiers: Steps;
}

/** Applies `step` to each value of a map. */
export function eachEntry(map: Record<string, unknown>, step: Step, run: Run, depth: number): Record<string, unknown> {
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
export function eachItem(list: readonly unknown[], step: Step, run: Run, depth: number): unknown[] {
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
