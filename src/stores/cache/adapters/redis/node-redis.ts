import { PAGE } from "../../batches.js";
import type { Backend } from "../backend.js";
import { type Scan, scanned } from "./scan.js";

/** A client, pool, cluster or sentinel, of version 4 or newer. */
interface NodeRedis {
  readonly options?: { readonly legacyMode?: boolean; readonly keyPrefix?: unknown };
  readonly v4: NodeRedis;
  /** A function in version 4, and from then on a sentinel's settings. */
  readonly commandOptions?: object | ((options: object) => object);
  readonly masters: unknown[];
  nodeClient?(node: unknown): NodeRedis | Promise<NodeRedis>;
  withTypeMapping?(mapping: object): NodeRedis;
  sendCommand(...routeCommandAndOptions: unknown[]): Promise<unknown>;
  get(...keyOrOptionsAndKey: unknown[]): Promise<unknown>;
  mGet(...keysOrOptionsAndKeys: unknown[]): Promise<unknown>;
  set(key: string, entry: Uint8Array): Promise<unknown>;
  pSetEx(key: string, ttl: number, entry: Uint8Array): Promise<unknown>;
  eval(script: string, options: { keys: string[] }): Promise<unknown>;
  del(key: string): Promise<number>;
}

type Read = (command: "get" | "mGet", keyOrKeys: string | string[]) => Promise<unknown>;

/** The byte that starts a bulk string in Redis's protocol, by which node-redis names that type. */
const BULK_STRING = 36;

/** Left to itself, node-redis decodes replies as UTF-8. Each kind of client has its own way to ask for bytes. */
function byteReader(client: NodeRedis, commands: NodeRedis): Read {
  const { commandOptions } = client;
  if (!client.withTypeMapping) {
    if (typeof commandOptions === "function")
      return (command, keys) => commands[command](commandOptions({ returnBuffers: true }), keys);
    return (command, keys) => {
      const words = [command.toUpperCase(), keys].flat();
      return client.sendCommand(words[1], true, words, { returnBuffers: true });
    };
  }
  const typeMapping = { [BULK_STRING]: (globalThis as { Buffer?: unknown }).Buffer };
  // On a sentinel of version 5, withTypeMapping changes the client itself.
  const binary: NodeRedis =
    "commandOptions" in client
      ? Object.create(client, { commandOptions: { get: () => ({ ...client.commandOptions, typeMapping }) } })
      : client.withTypeMapping(typeMapping);
  return (command, keys) => binary[command](keys);
}

function scanOf(server: NodeRedis): Scan {
  // A sentinel is told that this is no read, since a cursor holds on one server only.
  const route = "getMasterNode" in server ? [false] : [];
  return (cursor, pattern, count) =>
    server.sendCommand(...route, ["SCAN", cursor, "MATCH", pattern, "COUNT", String(count)]) as ReturnType<Scan>;
}

/** Only a single client shows its `keyPrefix`. Of a pool, cluster or sentinel, the server is asked what an empty key became. */
async function keyPrefixOf(client: NodeRedis): Promise<string> {
  if (!client.withTypeMapping || "isPubSubActive" in client) return String(client.options?.keyPrefix ?? "");
  return String(await client.eval("return KEYS[1]", { keys: [""] }));
}

/** It pipelines by itself the commands of one turn of the event loop. */
export function nodeRedisBackend(client: NodeRedis): Backend {
  // In version 4's legacy mode, the client's own commands take callbacks.
  const commands = client.options?.legacyMode && !client.withTypeMapping ? client.v4 : client;
  const read = byteReader(client, commands);
  const isCluster = client.nodeClient !== undefined;
  return {
    // Only a client with one connection has this.
    keepsOrder: "isPubSubActive" in client,
    isCluster,
    concurrency: PAGE,
    get: async (key) => (await read("get", key)) ?? undefined,
    getMany: (keys) => read("mGet", keys) as Promise<unknown[]>,
    set: (key, { bytes }, ttl) => (ttl ? commands.pSetEx(key, ttl, bytes) : commands.set(key, bytes)),
    delete: async (key) => (await commands.del(key)) > 0,
    async *keys(prefix) {
      const servers = isCluster ? client.masters.map((node) => client.nodeClient?.(node) as NodeRedis) : [commands];
      yield* scanned((await Promise.all(servers)).map(scanOf), prefix, await keyPrefixOf(client));
    },
  };
}
