/** The value that a cache has for a key, which is made on first asking. */
export function remembered<K extends object, V>(cache: WeakMap<K, V> | Map<K, V>, key: K, make: () => V): V {
  let value = cache.get(key);
  if (value === undefined) {
    value = make();
    cache.set(key, value);
  }
  return value;
}
