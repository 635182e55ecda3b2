import { fromBase64, toBase64 } from "../../../../formats/bytes/base64.js";
import type { Backend } from "./backend.js";

/** Each method may answer at once or with a promise. */
interface MapLike {
  readonly getRemainingTTL?: unknown;
  readonly expiresAt?: unknown;
  readonly capabilities?: { readonly expires?: unknown };
  get(key: string): unknown;
  set(key: string, entry: string, ttl?: number | { ttl: number }): unknown;
  delete(key: string): unknown;
}

// Such stores agree on nothing about expiry, so an entry carries its own: the time in milliseconds and a
// colon, before the base64.

function unwrapped(stored: unknown): { readonly entry: unknown; readonly isExpired: boolean } {
  if (typeof stored !== "string") return { entry: stored ?? undefined, isExpired: false };
  const [stamp = "", expiry] = /^(\d+):/.exec(stored) ?? [];
  return { entry: fromBase64(stored.slice(stamp.length)) ?? stored, isExpired: Number(expiry) <= Date.now() };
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

export function mapLikeBackend(store: MapLike): Backend {
  async function get(key: string): Promise<unknown> {
    const stored = store.get(key);
    const isPromised = typeof (stored as PromiseLike<unknown> | undefined)?.then === "function";
    const { entry, isExpired } = unwrapped(isPromised ? await stored : stored);
    // After a wait, the key may hold a newer entry.
    if (isExpired && !isPromised) store.delete(key);
    return isExpired ? undefined : entry;
  }

  return {
    keepsOrder: false,
    isDeleteBlind: true,
    get,
    async set(key, entry, ttl) {
      const text = (ttl ? `${Date.now() + ttl}:` : "") + toBase64(entry);
      const result = await store.set(key, text, ...(ttl ? lifetimeFor(store, ttl) : []));
      if (result === false) throw new Error("the store did not take the entry");
    },
    delete: (key) => store.delete(key),
  };
}
