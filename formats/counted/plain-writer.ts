import { FULL, flush, flushedSize, moveInPlaceOfByte } from "../bytes/output.js";
import type { PlainOptions, PlainWrite } from "../bytes/plain.js";
import { isBareObject } from "../bytes/plain.js";
import type { CountedWriter } from "./writer.js";

/**
 * Writes untyped data with no tree between. Whatever is not a plain object, an array or a simple scalar
 * is made a tree by `other`.
 */
export function plainWriter(writer: CountedWriter, { maxDepth, omitNull, other }: PlainOptions): PlainWrite {
  const { string, int, number, boolean, openList, openMap, tree } = writer;
  const full = FULL;
  // V8 drops this test within for-in, but not that of Object.hasOwn.
  const { hasOwnProperty: hasOwn } = Object.prototype;

  function write(at: number, value: unknown, depth: number): number {
    if (typeof value === "string") return string(at, value);
    if (typeof value === "number") return (value | 0) === value ? int(at, value) : number(at, value);
    if (typeof value === "object" && value !== null) return container(at, value, depth);
    return value === null || typeof value === "boolean" ? boolean(at, value) : tree(at, other(value, depth));
  }

  function container(position: number, value: object, depth: number): number {
    const at = position > full ? flush(position) : position;
    if (depth < maxDepth) {
      if (Array.isArray(value)) {
        if (value.constructor === Array) return list(at, value, depth);
      } else if (isBareObject(value)) return map(at, value, depth);
    }
    return tree(at, other(value, depth));
  }

  function list(start: number, items: readonly unknown[], depth: number): number {
    const { length } = items;
    let at = openList(start, length);
    for (let index = 0; index < length; index++) {
      if (at > full) at = flush(at);
      const item = items[index];
      at = typeof item === "number" ? number(at, item) : write(at, item, depth + 1);
    }
    return at;
  }

  /** The count is known only afterwards, since some keys are left out. */
  function map(start: number, object: Record<string, unknown>, depth: number): number {
    const before = flushedSize();
    let at = start + 1;
    let count = 0;
    for (const key in object) {
      if (!hasOwn.call(object, key)) continue;
      const item = object[key];
      if (item === undefined || (item === null && omitNull)) continue;
      at = write(string(at, key), item, depth + 1);
      count++;
    }
    // In either format, a smaller count takes one byte, and no more is written.
    if (count >= 16 || flushedSize() !== before) return moveInPlaceOfByte(before + start, at, openMap(at, count));
    openMap(start, count);
    return at;
  }

  return write;
}
