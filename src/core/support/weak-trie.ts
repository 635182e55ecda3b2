import { remembered } from "./remembered.js";

/** Finds a value by a list of keys, and holds none of them alive: a key may be a class, or refer to one. */
export class WeakTrie<V> {
  value: V | undefined;
  private readonly byObject = new WeakMap<object, WeakTrie<V>>();
  private readonly byPrimitive = new Map<unknown, WeakTrie<V>>();

  at(keys: readonly unknown[]): WeakTrie<V> {
    const next = (node: WeakTrie<V>, key: unknown): WeakTrie<V> =>
      remembered(
        (Object(key) === key ? node.byObject : node.byPrimitive) as WeakMap<object, WeakTrie<V>>,
        key as object,
        () => new WeakTrie(),
      );
    return keys.reduce(next, this);
  }
}
