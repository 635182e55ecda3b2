import { collectionOf } from "../../../formats/memory/containers.js";
import { builtinTag } from "../../../formats/tree.js";
import { type Conversion, type Descriptor, Mismatch } from "./descriptor.js";

export const isSet = (value: unknown): value is Set<unknown> => value instanceof Set || builtinTag(value) === "Set";
export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  value instanceof Map || builtinTag(value) === "Map";

const SET: Conversion = {
  name: "Set",
  is: isSet,
  encode: (set: Set<unknown>): unknown[] => [...set],
  decode: (items: unknown[]): Set<unknown> => collectionOf(Set, items),
  holds: "items",
};

const MAP: Conversion = {
  name: "Map",
  is: isMap,
  encode: (map: Map<unknown, unknown>): unknown[] => [...map],
  decode(pairs: [unknown, unknown][]): Map<unknown, unknown> {
    const map = collectionOf(Map<unknown, unknown>, pairs);
    if (map.size < pairs.length) throw new Mismatch("expected Map, got pairs with the same key");
    return map;
  },
  holds: "pairs",
};

export function setOf(item: Descriptor): Descriptor {
  return { kind: "custom", wire: { kind: "array", item }, conversion: SET };
}

export function mapOf(key: Descriptor, value: Descriptor): Descriptor {
  const pair: Descriptor = { kind: "tuple", items: [key, value] };
  return { kind: "custom", wire: { kind: "array", item: pair, readsMaps: true }, conversion: MAP };
}
