import { pagesOf } from "../batches.js";
import { isThenable } from "../patience.js";
import type { Backend } from "./backend.js";
import { stampedText, unstamped } from "./text.js";

/** Each method may answer at once or with a promise. */
interface MapLike {
  readonly getRemainingTTL?: unknown;
  readonly expiresAt?: unknown;
  readonly capabilities?: { readonly expires?: unknown };
  get(key: string): unknown;
  set(key: string, entry: string, ttl?: number | { ttl: number }): unknown;
  delete(key: string): unknown;
  keys?(): Iterable<unknown> | AsyncIterable<unknown> | Promise<Iterable<unknown>>;
}

/** What lets the store free an entry when its time is up, if we know. */
function lifetimeFor(store: MapLike, ttl: number): [] | [number] | [{ ttl: number }] {
  // lru-cache and @isaacs/ttlcache.
  if (store.getRemainingTTL) return [{ ttl }];
  // tiny-lru, to which a third argument means something else.
  if (typeof store.expiresAt === "function") return [];
  // The adapters of Keyv 6 take a time. All else takes a duration, as Keyv itself does.
  return [store.capabilities?.expires === true ? Date.now() + ttl : ttl];
}

/** Such stores agree on nothing about expiry, so entries are stamped. */
export function mapLikeBackend(store: MapLike): Backend {
  async function* keys(): AsyncIterable<string[]> {
    const all: string[] = [];
    // All are listed first, since a store may lose its place when a key is deleted.
    for await (const key of await (store as Required<MapLike>).keys()) if (typeof key === "string") all.push(key);
    yield* pagesOf(all);
  }

  return {
    keepsOrder: false,
    isDeleteBlind: true,
    async get(key) {
      const stored = store.get(key);
      if (isThenable(stored)) return unstamped(await stored) ?? undefined;
      const entry = unstamped(stored);
      // Only with no wait between, after which the key might hold a newer entry.
      if (entry === undefined && stored !== undefined) store.delete(key);
      return entry ?? undefined;
    },
    async set(key, entry, ttl) {
      const result = await store.set(key, stampedText(entry, ttl), ...(ttl ? lifetimeFor(store, ttl) : []));
      if (result === false) throw new Error("the store did not take the entry");
    },
    delete: (key) => store.delete(key),
    keys: typeof store.keys === "function" ? keys : undefined,
    whyNoExpiry: () =>
      store.getRemainingTTL || store.capabilities?.expires === true ? undefined : "this store is not known to take one",
  };
}
