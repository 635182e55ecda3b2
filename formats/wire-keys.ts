import { Adopting, type TreeMap } from "./tree.js";

/** For an object that has integer keys: each of its keys as a tree has it and as the binary formats do, in their order of writing. */
export type WireKeys = ReadonlyMap<string, string | number>;

/** Hides them in a tree's map, which stays plain data to all but the writers of the binary formats. */
class Keyed extends Adopting {
  readonly #keys: WireKeys;

  constructor(map: object, keys: WireKeys) {
    super(map);
    this.#keys = keys;
  }

  static keysOf(map: object): WireKeys | undefined {
    return #keys in map ? map.#keys : undefined;
  }
}

export const withWireKeys = (map: TreeMap, keys: WireKeys | undefined): TreeMap =>
  keys ? (new Keyed(map, keys) as unknown as TreeMap) : map;

export const wireKeysOf = (map: object): WireKeys | undefined => Keyed.keysOf(map);

/** A map's keys as the binary formats write them. */
export function keysToWrite(map: object): (string | number)[] {
  const [keys, known] = [Object.keys(map), wireKeysOf(map)];
  if (!known) return keys;
  return [...[...known.values()].filter((key) => Object.hasOwn(map, key)), ...keys.filter((key) => !known.has(key))];
}
