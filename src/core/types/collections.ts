import { LONG, MemoryGuard } from "../../../formats/memory/guard.js";
import { builtinTag } from "../../../formats/tree.js";
import { type Descriptor, Mismatch } from "./descriptor.js";

export const isSet = (value: unknown): value is Set<unknown> => value instanceof Set || builtinTag(value) === "Set";
export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  value instanceof Map || builtinTag(value) === "Map";

/** Adds many items to a Set or Map, within the heap. */
function filled<C extends { size: number }, T>(collection: C, items: T[], add: (to: C, item: T) => void): C {
  const memory = new MemoryGuard();
  let checkedSize = 0;
  for (const item of items) {
    if (collection.size > checkedSize) memory.beforeMember(collection.size);
    checkedSize = collection.size;
    add(collection, item);
  }
  return collection;
}

export function setOf(item: Descriptor): Descriptor {
  const conversion = {
    name: "Set",
    is: isSet,
    encode: (set: Set<unknown>): unknown[] => [...set],
    decode: (items: unknown[]): Set<unknown> =>
      items.length < LONG ? new Set(items) : filled(new Set(), items, (set, one) => set.add(one)),
    holds: "items" as const,
  };
  return { kind: "custom", wire: { kind: "array", item }, conversion };
}

export function mapOf(key: Descriptor, value: Descriptor): Descriptor {
  const conversion = {
    name: "Map",
    is: isMap,
    encode: (map: Map<unknown, unknown>): unknown[] => [...map],
    decode(pairs: [unknown, unknown][]): Map<unknown, unknown> {
      const map = pairs.length < LONG ? new Map(pairs) : filled(new Map(), pairs, (all, pair) => all.set(...pair));
      if (map.size < pairs.length) throw new Mismatch("expected Map, got pairs with the same key");
      return map;
    },
    holds: "pairs" as const,
  };
  const pair: Descriptor = { kind: "tuple", items: [key, value] };
  return { kind: "custom", wire: { kind: "array", item: pair, readsMaps: true }, conversion };
}
