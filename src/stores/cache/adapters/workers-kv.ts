import type { Backend } from "./backend.js";

interface Metadata {
  readonly expiresAt?: number;
}

interface Namespace {
  getWithMetadata(key: string, type: "arrayBuffer"): Promise<{ value: ArrayBuffer | null; metadata: Metadata | null }>;
  put(key: string, entry: Uint8Array, options?: { expirationTtl?: number; metadata: Metadata }): Promise<unknown>;
  delete(key: string): Promise<unknown>;
  list(options: object): Promise<{ keys: { name: string }[]; list_complete: boolean; cursor?: string }>;
}

/** KV takes no lifetime under a minute, and none that ends past what 32 bits hold. */
const [LEAST_SECONDS, MOST_SECONDS] = [60, 2 ** 27];

/** KV frees an entry, and its metadata says to the millisecond when it has expired. */
export function workersKvBackend(kv: Namespace): Backend {
  async function get(key: string): Promise<Uint8Array | undefined> {
    const { value, metadata } = await kv.getWithMetadata(key, "arrayBuffer");
    return value && !(Number(metadata?.expiresAt) <= Date.now()) ? new Uint8Array(value) : undefined;
  }

  return {
    keepsOrder: false,
    isDeleteBlind: true,
    get,
    set(key, { bytes }, ttl) {
      // Miniflare's proxy for Node takes no Buffer.
      const entry = new Uint8Array(bytes);
      if (!ttl) return kv.put(key, entry);
      const expirationTtl = Math.max(LEAST_SECONDS, Math.ceil(ttl / 1000));
      const metadata = { expiresAt: Date.now() + ttl };
      return kv.put(key, entry, expirationTtl > MOST_SECONDS ? { metadata } : { expirationTtl, metadata });
    },
    delete: (key) => kv.delete(key),
    async *keys(prefix) {
      for (let page = await kv.list({ prefix }); ; page = await kv.list({ prefix, cursor: page.cursor })) {
        yield page.keys.map(({ name }) => name);
        if (page.list_complete) return;
      }
    },
  };
}
