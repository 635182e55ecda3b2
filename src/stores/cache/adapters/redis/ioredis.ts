import { PAGE } from "../../batches.js";
import { type Backend, Failure, type Put } from "../backend.js";
import { type Scan, scanned } from "./scan.js";

interface Ioredis {
  readonly isCluster?: boolean;
  readonly options?: { readonly keyPrefix?: string };
  getBuffer(key: string): Promise<unknown>;
  mgetBuffer(keys: string[]): Promise<unknown[]>;
  set(key: string, entry: Uint8Array): Promise<unknown>;
  psetex(key: string, ttl: number, entry: Uint8Array): Promise<unknown>;
  del(key: string): Promise<number>;
  pipeline(commands: unknown[][]): { exec(): Promise<[error: unknown, reply: unknown][]> };
  scan(cursor: string, match: "MATCH", pattern: string, count: "COUNT", most: number): ReturnType<Scan>;
  ping(): Promise<unknown>;
  nodes(role: "master"): Ioredis[];
}

function commandOf({ key, entry, ttl }: Put): unknown[] {
  if (!entry) return ["del", key];
  return ttl ? ["psetex", key, ttl, entry.bytes] : ["set", key, entry.bytes];
}

export function ioredisBackend(client: Ioredis): Backend {
  const isCluster = client.isCluster === true;

  async function putMany(puts: Put[]): Promise<unknown[]> {
    const replies = await client.pipeline(puts.map(commandOf)).exec();
    return replies.map(([error, reply]) => (error ? new Failure(error) : Number(reply) > 0));
  }

  return {
    // A cluster repeats a redirected command later.
    keepsOrder: !isCluster,
    isCluster,
    concurrency: PAGE,
    get: async (key) => (await client.getBuffer(key)) ?? undefined,
    getMany: (keys) => client.mgetBuffer(keys),
    set: (key, { bytes }, ttl) => (ttl ? client.psetex(key, ttl, bytes) : client.set(key, bytes)),
    delete: async (key) => (await client.del(key)) > 0,
    // A cluster's pipeline takes the keys of one node only. Single commands share each node's connection.
    putMany: isCluster ? undefined : putMany,
    async *keys(prefix) {
      // A cluster knows its nodes once it has answered.
      if (isCluster) await client.ping();
      const servers = (isCluster ? client.nodes("master") : [client]).map(
        (node): Scan =>
          (cursor, pattern, count) =>
            node.scan(cursor, "MATCH", pattern, "COUNT", count),
      );
      yield* scanned(servers, prefix, client.options?.keyPrefix);
    },
  };
}
