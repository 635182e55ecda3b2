import { builtinTag } from "../../formats/tree.js";
import { type Descriptor, Mismatch } from "./descriptor.js";

export const isSet = (value: unknown): value is Set<unknown> => value instanceof Set || builtinTag(value) === "Set";
export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  value instanceof Map || builtinTag(value) === "Map";

export function setOf(item: Descriptor): Descriptor {
  const conversion = {
    name: "Set",
    is: isSet,
    encode: (set: Set<unknown>): unknown[] => [...set],
    decode: (items: unknown[]): Set<unknown> => new Set(items),
  };
  return { kind: "custom", wire: { kind: "array", item }, conversion };
}

export function mapOf(key: Descriptor, value: Descriptor): Descriptor {
  const conversion = {
    name: "Map",
    is: isMap,
    encode: (map: Map<unknown, unknown>): unknown[] => [...map],
    decode(pairs: [unknown, unknown][]): Map<unknown, unknown> {
      const map = new Map(pairs);
      if (map.size < pairs.length) throw new Mismatch("expected Map, got pairs with the same key");
      return map;
    },
  };
  const pair: Descriptor = { kind: "tuple", items: [key, value] };
  return { kind: "custom", wire: { kind: "array", item: pair, readsMaps: true }, conversion };
}
