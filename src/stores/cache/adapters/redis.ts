import { fromBase64, toBase64 } from "../../../../formats/bytes/base64.js";
import type { Backend } from "./backend.js";

interface Ioredis {
  readonly isCluster?: boolean;
  getBuffer(key: string): Promise<unknown>;
  set(key: string, entry: Uint8Array): Promise<unknown>;
  psetex(key: string, ttl: number, entry: Uint8Array): Promise<unknown>;
  del(key: string): Promise<number>;
}

export function ioredisBackend(client: Ioredis): Backend {
  return {
    // A cluster repeats a redirected command later.
    keepsOrder: !client.isCluster,
    get: async (key) => (await client.getBuffer(key)) ?? undefined,
    set: (key, entry, ttl) => (ttl ? client.psetex(key, ttl, entry) : client.set(key, entry)),
    delete: async (key) => (await client.del(key)) > 0,
  };
}

interface Upstash {
  get(key: string): Promise<unknown>;
  set(key: string, entry: string): Promise<unknown>;
  psetex(key: string, ttl: number, entry: string): Promise<unknown>;
  del(key: string): Promise<number>;
}

/** Its commands travel as JSON, each in a request of its own. */
export function upstashBackend(client: Upstash): Backend {
  return {
    keepsOrder: false,
    async get(key) {
      const text = await client.get(key);
      return typeof text === "string" ? (fromBase64(text) ?? text) : (text ?? undefined);
    },
    set: (key, entry, ttl) => (ttl ? client.psetex(key, ttl, toBase64(entry)) : client.set(key, toBase64(entry))),
    delete: async (key) => (await client.del(key)) > 0,
  };
}

/** A client, pool, cluster or sentinel, of version 4 or newer. */
interface NodeRedis {
  readonly options?: { readonly legacyMode?: boolean };
  readonly v4: NodeRedis;
  /** A function in version 4, and from then on a sentinel's settings. */
  readonly commandOptions?: object | ((options: object) => object);
  withTypeMapping?(mapping: object): NodeRedis;
  sendCommand(key: string, isReadOnly: boolean, command: string[], options: object): Promise<unknown>;
  get(...keyOrOptionsAndKey: unknown[]): Promise<unknown>;
  set(key: string, entry: Uint8Array): Promise<unknown>;
  pSetEx(key: string, ttl: number, entry: Uint8Array): Promise<unknown>;
  del(key: string): Promise<number>;
}

/** The byte that starts a bulk string in Redis's protocol, by which node-redis names that type. */
const BULK_STRING = 36;

/** Left to itself, node-redis decodes replies as UTF-8. Each kind of client has its own way to ask for bytes. */
function byteGetter(client: NodeRedis, commands: NodeRedis): (key: string) => Promise<unknown> {
  const { commandOptions } = client;
  if (!client.withTypeMapping) {
    return typeof commandOptions === "function"
      ? (key) => commands.get(commandOptions({ returnBuffers: true }), key)
      : (key) => client.sendCommand(key, true, ["GET", key], { returnBuffers: true });
  }
  const typeMapping = { [BULK_STRING]: (globalThis as { Buffer?: unknown }).Buffer };
  // On a sentinel of version 5, withTypeMapping changes the client itself.
  const binary: NodeRedis =
    "commandOptions" in client
      ? Object.create(client, { commandOptions: { get: () => ({ ...client.commandOptions, typeMapping }) } })
      : client.withTypeMapping(typeMapping);
  return (key) => binary.get(key);
}

export function nodeRedisBackend(client: NodeRedis): Backend {
  // In version 4's legacy mode, the client's own commands take callbacks.
  const commands = client.options?.legacyMode && !client.withTypeMapping ? client.v4 : client;
  const get = byteGetter(client, commands);
  return {
    // Only a client with one connection has this.
    keepsOrder: "isPubSubActive" in client,
    get: async (key) => (await get(key)) ?? undefined,
    set: (key, entry, ttl) => (ttl ? commands.pSetEx(key, ttl, entry) : commands.set(key, entry)),
    delete: async (key) => (await commands.del(key)) > 0,
  };
}
