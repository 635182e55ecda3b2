import { asBuffer } from "../../../../formats/bytes/buffer.js";
import { pagesOf } from "../batches.js";
import type { Backend } from "./backend.js";

/** By entry rather than by cache, so that all the caches on one Map agree. */
const expiries = new WeakMap<object, number>();

export function mapBackend(map: Map<unknown, unknown>): Backend {
  const dropIfExpired = (entry: unknown, key: unknown): boolean => {
    const expiry = expiries.get(entry as object);
    const isExpired = expiry !== undefined && expiry <= Date.now();
    if (isExpired) map.delete(key);
    return isExpired;
  };
  // Sweeping after as many writes as there are entries bounds the waste, with no timer to keep a process alive.
  let writesUntilSweep = map.size;
  return {
    keepsOrder: true,
    isSync: true,
    get(key) {
      const entry = map.get(key);
      return dropIfExpired(entry, key) ? undefined : entry;
    },
    set(key, { bytes }, ttl) {
      // A small entry is a slice of Node's pool, and would keep all of it alive.
      const entry = asBuffer(new Uint8Array(bytes));
      if (ttl) expiries.set(entry, Date.now() + ttl);
      map.set(key, entry);
      if (ttl && --writesUntilSweep < 0) {
        map.forEach(dropIfExpired);
        writesUntilSweep = map.size;
      }
    },
    delete(key) {
      dropIfExpired(map.get(key), key);
      return map.delete(key);
    },
    keys: () => pagesOf([...map.keys()].filter((key) => typeof key === "string")),
  };
}
