import { fromBase64, toBase64 } from "../../../formats/bytes/base64.js";
import { asBuffer } from "../../../formats/bytes/buffer.js";
import { DefinitionError } from "../../errors/errors.js";
import { isMap } from "../../types/collections.js";

/** What the cache needs of any store. `get` gives undefined for a miss, and otherwise whatever is there. */
interface Backend {
  get(key: string): Promise<unknown>;
  set(key: string, entry: Uint8Array, ttl: number | undefined): Promise<unknown>;
  delete(key: string): Promise<boolean>;
}

interface Ioredis {
  getBuffer(key: string): Promise<unknown>;
  set(key: string, entry: Uint8Array): Promise<unknown>;
  psetex(key: string, ttl: number, entry: Uint8Array): Promise<unknown>;
  del(key: string): Promise<number>;
}

function ioredisBackend(client: Ioredis): Backend {
  return {
    get: async (key) => (await client.getBuffer(key)) ?? undefined,
    set: (key, entry, ttl) => (ttl ? client.psetex(key, ttl, entry) : client.set(key, entry)),
    delete: async (key) => (await client.del(key)) > 0,
  };
}

interface NodeRedis {
  withTypeMapping?(mapping: object): NodeRedis;
  commandOptions?(options: object): object;
  get(...keyOrOptionsAndKey: unknown[]): Promise<unknown>;
  set(key: string, entry: Uint8Array): Promise<unknown>;
  pSetEx(key: string, ttl: number, entry: Uint8Array): Promise<unknown>;
  del(key: string): Promise<number>;
}

/** The byte that starts a bulk string in Redis's protocol, by which node-redis names that type. */
const BULK_STRING = 36;

function nodeRedisBackend(client: NodeRedis): Backend {
  // Left to itself it decodes replies as UTF-8. Version 5 changed how to ask for bytes.
  const binary = client.withTypeMapping?.({ [BULK_STRING]: (globalThis as { Buffer?: unknown }).Buffer });
  return {
    get: async (key) =>
      (await (binary ? binary.get(key) : client.get(client.commandOptions?.({ returnBuffers: true }), key))) ??
      undefined,
    set: (key, entry, ttl) => (ttl ? client.pSetEx(key, ttl, entry) : client.set(key, entry)),
    delete: async (key) => (await client.del(key)) > 0,
  };
}

interface Keyv {
  throwOnErrors?: boolean;
  get(key: string): Promise<unknown>;
  set(key: string, entry: string, ttl?: number): Promise<unknown>;
  delete(key: string): Promise<unknown>;
}

/** Entries are base64, which survives any of Keyv's serializers. */
function keyvBackend(given: Keyv): Backend {
  // Keyv 5 turns its store's errors into misses. A derived object throws them, and leaves the user's own as it is.
  const client: Keyv = Object.hasOwn(given, "_throwOnErrors")
    ? Object.assign(Object.create(given), { throwOnErrors: true })
    : given;
  return {
    async get(key) {
      // A SyntaxError is Keyv failing to parse its own wrapping: a bad entry, not a bad connection.
      const text = await Promise.resolve(client.get(key)).catch((error) =>
        error instanceof SyntaxError ? "" : Promise.reject(error),
      );
      return typeof text === "string" ? (fromBase64(text) ?? text) : text;
    },
    async set(key, entry, ttl) {
      if ((await client.set(key, toBase64(entry), ttl)) === false) throw new Error("Keyv could not store the entry");
    },
    delete: async (key) => (await client.delete(key)) === true,
  };
}

/** By entry rather than by cache, so that all the caches on one Map agree. */
const expiries = new WeakMap<object, number>();

function mapBackend(map: Map<unknown, unknown>): Backend {
  const dropIfExpired = (entry: unknown, key: unknown): void => {
    if ((expiries.get(entry as object) ?? Number.POSITIVE_INFINITY) <= Date.now()) map.delete(key);
  };
  // Sweeping after as many writes as there are entries bounds the waste, with no timer to keep a process alive.
  let writesUntilSweep = 0;
  return {
    async get(key) {
      dropIfExpired(map.get(key), key);
      return map.get(key);
    },
    async set(key, pooled, ttl) {
      // A small entry is a slice of Node's pool, and would keep all of it alive.
      const entry = asBuffer(new Uint8Array(pooled));
      if (ttl) expiries.set(entry, Date.now() + ttl);
      map.set(key, entry);
      if (ttl && --writesUntilSweep < 0) {
        map.forEach(dropIfExpired);
        writesUntilSweep = map.size;
      }
    },
    async delete(key) {
      dropIfExpired(map.get(key), key);
      return map.delete(key);
    },
  };
}

export function backendFor(store: unknown): Backend {
  const has = (...methods: string[]): boolean =>
    methods.every((name) => typeof (store as Record<string, unknown> | null)?.[name] === "function");
  if (isMap(store)) return mapBackend(store);
  if (has("getBuffer", "psetex")) return ioredisBackend(store as Ioredis);
  if (has("get", "pSetEx")) return nodeRedisBackend(store as NodeRedis);
  if (has("get", "set", "delete")) return keyvBackend(store as Keyv);
  throw new DefinitionError("the store must be an ioredis or node-redis client, a Keyv or a Map");
}
