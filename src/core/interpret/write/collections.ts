import type { Properties } from "../../../../formats/tree.js";
import type { Writer } from "../../../../formats/writer.js";
import { type Node, refuseText, type Write, writePart } from "../nodes.js";
import type { Run } from "../run.js";

/** Writes the `first` items of a list by their own nodes, and any others by `rest`. */
export function listWriter(first: readonly Node<Write>[], rest: Node<Write> | undefined): Write {
  return (start, value, writer, run, depth) => {
    const list = value as readonly unknown[];
    const { length } = list;
    run.values += length;
    run.enter(depth);
    let at = writer.openList(start, length);
    for (let index = 0; index < length; index++) {
      const node = (index < first.length ? first[index] : rest) as Node<Write>;
      at = writer.item(at, index);
      run.path[depth] = index;
      // Deep data takes less of the stack where no call stands between.
      if (node.usual === "other") at = node.work(at, list[index], writer, run, depth + 1);
      else at = writePart(node, at, list[index], writer, run, depth, index);
    }
    return writer.closeList(at);
  };
}

/** Which of an object's own keys are left out. */
export interface Omissions {
  readonly undefined: boolean;
  readonly null: boolean;
  readonly other: ((item: unknown, key: string, run: Run, depth: number) => boolean) | undefined;
  /** Is told of an object of which nothing is left. */
  readonly whenEmpty: ((object: object, run: Run, depth: number) => void) | undefined;
}

// V8 drops this test within for-in, but not that of Object.hasOwn.
const { hasOwnProperty: hasOwn } = Object.prototype;

/** Writes an object's own keys into a map that is open and has `written` entries, and closes it. */
export function writeEntries(
  node: Node<Write>,
  omits: Omissions,
  position: number,
  object: Record<string, unknown>,
  writer: Writer,
  run: Run,
  depth: number,
  start: number,
  written: number,
): number {
  let at = position;
  let count = written;
  for (const key in object) {
    if (!hasOwn.call(object, key)) continue;
    run.path[depth] = key;
    let item: unknown;
    try {
      item = object[key];
    } catch (error) {
      run.threw(error, depth + 1);
      count++;
      continue;
    }
    if (item === undefined ? omits.undefined : item === null && omits.null) continue;
    if (omits.other?.(item, key, run, depth)) continue;
    try {
      at = writer.key(at, count++, key);
    } catch (error) {
      refuseText(error, at, key, run, depth + 1);
    }
    at = node.work(at, item, writer, run, depth + 1);
  }
  run.values += count;
  if (count === 0) omits.whenEmpty?.(object, run, depth);
  return writer.closeMap(at, start, count);
}

/** Writes an object's own keys, for records and untyped objects. */
export function mapWriter(node: Node<Write>, omits: Omissions): Write {
  return (at, value, writer, run, depth) => {
    run.enter(depth);
    const start = writer.startOfMap(at);
    return writeEntries(node, omits, writer.openMap(at), value as Properties, writer, run, depth, start, 0);
  };
}
