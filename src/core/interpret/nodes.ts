import { isWellFormed } from "../../../formats/bytes/utf8.js";
import type { Reader } from "../../../formats/reader.js";
import { TreeReader } from "../../../formats/tree/reader.js";
import type { Writer } from "../../../formats/writer.js";
import type { Plan } from "../plan/plan.js";
import type { Run } from "./run.js";
import { LONE_SURROGATE } from "./wording.js";

// The interpreter makes a node of each plan. All nodes have one shape, and all types share their code,
// so that it is hot long before any one type is.

/** The scalar that a node mostly holds, if any. It is taken with no call of the node's own function. */
type Usual = "string" | "int" | "number" | "boolean" | "other";

export interface Node<Work> {
  readonly usual: Usual;
  work: Work;
}

/** Takes one value from the reader. After reporting an issue to the run its result means nothing. */
export type Read = (reader: Reader, run: Run, depth: number) => unknown;

/** Checks one value, gives it to the writer, and returns the next position. */
export type Write = (at: number, value: unknown, writer: Writer, run: Run, depth: number) => number;

export type Nodes<Work> = (plan: Plan) => Node<Work>;

function usualOf(plan: Plan): Usual {
  if (plan.kind === "nullable" || plan.kind === "optional") return usualOf(plan.inner);
  if (plan.kind !== "scalar") return "other";
  return plan.name === "bigint" || plan.name === "bytes" || plan.name === "date" ? "other" : plan.name;
}

/** Builds each plan's node once. It is cached before its parts are built, so that recursion ends. */
export function cachedNodes<Work>(build: (plan: Plan) => Work): Nodes<Work> {
  const cache = new WeakMap<Plan, Node<Work>>();
  return (plan) => {
    let node = cache.get(plan);
    if (node) return node;
    node = nodeOf(undefined as Work, usualOf(plan));
    cache.set(plan, node);
    try {
      node.work = build(plan);
    } catch (error) {
      cache.delete(plan);
      throw error;
    }
    return node;
  };
}

export function nodeOf<Work>(work: Work, usual: Usual = "other"): Node<Work> {
  return { usual, work };
}

/** Reads the part at `key` of a list or map that has `depth` containers around it. */
export function readPart(node: Node<Read>, reader: Reader, run: Run, depth: number, key: string | number): unknown {
  let value: unknown;
  switch (node.usual) {
    case "other":
      break;
    case "string":
      value = reader.string();
      break;
    case "int":
      value = reader.int();
      break;
    case "number":
      value = reader.number();
      break;
    default:
      value = reader.boolean();
  }
  if (value !== undefined) return value;
  run.path[depth] = key;
  return node.work(reader, run, depth + 1);
}

export function readTree(node: Node<Read>, tree: unknown, isOwned: boolean, run: Run, depth: number): unknown {
  return node.work(new TreeReader(tree, isOwned), run, depth);
}

/** Writes the part at `key` of a list or map that has `depth` containers around it. */
export function writePart(
  node: Node<Write>,
  at: number,
  value: unknown,
  writer: Writer,
  run: Run,
  depth: number,
  key: string | number,
): number {
  switch (node.usual) {
    case "other":
      break;
    case "string":
      if (typeof value !== "string") break;
      try {
        return writer.string(at, value);
      } catch (error) {
        run.path[depth] = key;
        return refuseText(error, at, value, run, depth + 1);
      }
    case "int":
      if (Number.isSafeInteger(value)) return writer.int(at, value as number);
      break;
    case "number":
      if (Number.isFinite(value)) return writer.number(at, value as number);
      break;
    default:
      if (typeof value === "boolean") return writer.boolean(at, value);
  }
  run.path[depth] = key;
  return node.work(at, value, writer, run, depth + 1);
}

/** Answers a writer that threw at a string. Asking ahead whether it is well-formed would cost a second pass. */
export function refuseText(error: unknown, at: number, text: string, run: Run, depth: number): number {
  if (isWellFormed(text) || !(error instanceof RangeError)) throw error;
  return run.fail("type", LONE_SURROGATE, depth) ?? at;
}
