import { type Backend, Parsed, type Put } from "../backend.js";
import { parsableText } from "../text.js";
import { type Scan, scanned } from "./scan.js";

/** What a client and its pipeline both have. */
interface Writer {
  set(key: string, entry: string): unknown;
  psetex(key: string, ttl: number, entry: string): unknown;
  del(key: string): unknown;
}

interface Upstash extends Writer {
  get(key: string): Promise<unknown>;
  mget(...keys: string[]): Promise<unknown[]>;
  echo(text: string): Promise<unknown>;
  scan(cursor: string, options: { match: string; count: number }): ReturnType<Scan>;
  pipeline(): Writer & { exec(): Promise<unknown[]> };
}

function put(writer: Writer, { key, entry, ttl }: Put): unknown {
  if (!entry) return writer.del(key);
  return ttl ? writer.psetex(key, ttl, parsableText(entry)) : writer.set(key, parsableText(entry));
}

/** Its commands travel as JSON, each in a request of its own. */
export function upstashBackend(client: Upstash): Backend {
  let parses: Promise<boolean> | undefined;

  async function stored(reply: unknown): Promise<unknown> {
    if (typeof reply !== "string") return reply === null || reply === undefined ? undefined : new Parsed(reply);
    if (!/^\s*(["[{\d-]|(true|false|null)\s*$)/.test(reply)) return new Parsed(reply);
    // This is JSON text if the client has `automaticDeserialization: false`, and else a string that looks like it.
    parses ??= client.echo("true").then((echo) => echo === true);
    try {
      return (await parses) ? new Parsed(reply) : reply;
    } catch (error) {
      parses = undefined;
      throw error;
    }
  }

  return {
    keepsOrder: false,
    get: async (key) => stored(await client.get(key)),
    getMany: async (keys) => Promise.all((await client.mget(...keys)).map(stored)),
    set: (key, entry, ttl) => put(client, { key, entry, ttl }),
    delete: async (key) => Number(await client.del(key)) > 0,
    async putMany(puts) {
      const pipeline = client.pipeline();
      for (const one of puts) put(pipeline, one);
      return (await pipeline.exec()).map((reply) => Number(reply) > 0);
    },
    keys: (prefix) => scanned([(cursor, match, count) => client.scan(cursor, { match, count })], prefix),
  };
}
