import { pagesOf } from "../batches.js";
import { type Backend, Parsed } from "./backend.js";
import { parsableText, stampedText, unstamped } from "./text.js";

interface Storage {
  getItem(key: string): Promise<unknown>;
  setItem(key: string, text: string, options: { ttl?: number }): Promise<unknown>;
  removeItem(key: string): Promise<unknown>;
  getKeys(base: string): Promise<string[]>;
  getMount(key: string): { driver: { name?: string; flags?: { ttl?: boolean } } };
}

/** Those that take a ttl without saying so in their flags. The others pass over it. */
const EXPIRING_DRIVERS = /^(redis|upstash|deno-kv|vercel-kv|vercel-runtime-cache|cloudflare-kv-(binding|http))$/;

export function unstorageBackend(storage: Storage): Backend {
  return {
    keepsOrder: false,
    isDeleteBlind: true,
    // It would drop a key's end from a question mark on, so that all the queries of a URL shared one entry.
    // It would list no key that ends in a dollar sign.
    normalise: (key) =>
      key
        .replace(/%(?=(25)*(3F|24[/\\:]*$))/g, "%25")
        .replaceAll("?", "%3F")
        .replace(/[/\\:]+/g, ":")
        .replace(/^:|:$/g, "")
        .replace(/\$$/, "%24"),
    async get(key) {
      const value = unstamped(await storage.getItem(key));
      return value === null || value === undefined ? undefined : new Parsed(value);
    },
    set: (key, entry, ttl) =>
      storage.setItem(
        key,
        entry.form === "json" ? parsableText(entry) : stampedText(entry, ttl),
        ttl ? { ttl: Math.ceil(ttl / 1000) } : {},
      ),
    delete: (key) => storage.removeItem(key),
    async *keys(prefix) {
      yield* pagesOf(await storage.getKeys(prefix.slice(0, prefix.lastIndexOf(":") + 1)));
    },
    whyNoExpiry(key) {
      const { name = "", flags } = storage.getMount(key).driver;
      if (flags?.ttl || EXPIRING_DRIVERS.test(name)) return undefined;
      return `the driver "${name}" takes none; for a mount that does, pass the root storage and start the prefix with the mount`;
    },
  };
}
