import type { Writer } from "../../../../formats/writer.js";
import { type Node, refuseText, type Write, writePart } from "../nodes.js";
import { type Run, tally } from "../run.js";

/** Writes the `first` items of a list by their own nodes, and any others by `rest`. */
export function listWriter(first: readonly Node<Write>[], rest: Node<Write> | undefined): Write {
  return (start, value, writer, run, depth) => {
    run.enter(depth);
    const list = value as readonly unknown[];
    const { length } = list;
    let at = writer.openList(start, length);
    for (let index = 0; index < length; index++) {
      const node = (index < first.length ? first[index] : rest) as Node<Write>;
      at = writePart(node, writer.item(at, index), list[index], writer, run, depth, index);
    }
    tally.values += length;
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

// The engine drops this test within for-in, but not that of Object.hasOwn.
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
    let item: unknown;
    try {
      item = object[key];
    } catch (error) {
      run.path[depth] = key;
      run.threw(error, depth + 1);
      count++;
      continue;
    }
    if (item === undefined ? omits.undefined : item === null && omits.null) continue;
    if (omits.other?.(item, key, run, depth)) continue;
    try {
      at = writer.key(at, count++, key);
    } catch (error) {
      run.path[depth] = key;
      refuseText(error, at, key, run, depth + 1);
    }
    at = writePart(node, at, item, writer, run, depth, key);
  }
  tally.values += count;
  if (count === 0) omits.whenEmpty?.(object, run, depth);
  return writer.closeMap(at, start, count);
}

/** Writes an object's own keys, for records and untyped objects. */
export function mapWriter(node: Node<Write>, omits: Omissions): Write {
  return (at, object, writer, run, depth) => {
    run.enter(depth);
    const start = writer.startOfMap(at);
    return writeEntries(
      node,
      omits,
      writer.openMap(at),
      object as Record<string, unknown>,
      writer,
      run,
      depth,
      start,
      0,
    );
  };
}
