import type { TreeMap } from "./tree.js";

/** For an object that has integer keys: each of its keys as a tree has it and as the binary formats do, in their order of writing. */
export type WireKeys = ReadonlyMap<string, string | number>;

const WIRE_KEYS = /* @__PURE__ */ Symbol();

/** Hides them in a tree's map, which stays plain data to all but the writers of the binary formats. */
export const withWireKeys = (map: TreeMap, value: WireKeys | undefined): TreeMap =>
  value ? Object.defineProperty(map, WIRE_KEYS, { value }) : map;

export const wireKeysOf = (map: object): WireKeys | undefined => (map as { [WIRE_KEYS]?: WireKeys })[WIRE_KEYS];

/** A map's keys as the binary formats write them. */
export function keysToWrite(map: object): (string | number)[] {
  const [keys, known] = [Object.keys(map), wireKeysOf(map)];
  if (!known) return keys;
  return [...[...known.values()].filter((key) => Object.hasOwn(map, key)), ...keys.filter((key) => !known.has(key))];
}
