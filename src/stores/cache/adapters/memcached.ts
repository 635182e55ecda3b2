import { encodeUtf8, readUtf8 } from "../../../../formats/bytes/utf8.js";
import { isBytes } from "../../../../formats/tree.js";
import { DefinitionError } from "../../../core/errors/errors.js";
import type { Backend } from "./backend.js";
import { stampedText, unstamped } from "./text.js";

type Client = Record<"get" | "set" | "delete" | "del", (...args: unknown[]) => Promise<unknown>>;

/** The same three calls, whichever the client. A lifetime of 0 seconds has no end. */
interface Calls {
  get(key: string): Promise<unknown>;
  set(key: string, text: string, seconds: number): Promise<unknown>;
  delete(key: string): Promise<unknown>;
}

/** The other clients hash or refuse a long key. memjs sends it, and then loses the answers to later calls. */
function short(key: string): string {
  if (encodeUtf8(key).length <= 250) return key;
  throw new DefinitionError("a key of memcached has at most 250 bytes");
}

function callsOf(client: Client): Calls {
  // memjs.
  if ("statsWithKey" in client) {
    return {
      get: async (key) => ((await client.get(short(key))) as { value: unknown }).value,
      set: (key, text, expires) => client.set(short(key), text, { expires }),
      delete: (key) => client.delete(short(key)),
    };
  }
  // memcache-plus and memcache.
  if ("deleteMulti" in client || "getNodesByKey" in client) return client;
  // memcached.
  if ("statsSlabs" in client) {
    const promised =
      (name: keyof Client) =>
      (...args: unknown[]): Promise<unknown> =>
        new Promise((resolve, reject) => {
          client[name](...args, (error: unknown, reply: unknown) => (error ? reject(error) : resolve(reply)));
        });
    return { get: promised("get"), set: promised("set"), delete: promised("del") };
  }
  throw new DefinitionError(
    "the store is a client of memcached that the cache does not know; pass one of memjs, memcache, memcache-plus or memcached, or an object of your own with only get, set and delete",
  );
}

/** memcached takes more seconds than these 30 days for a date. */
const MOST_SECONDS = 2_592_000;

/** In the text protocol, a space or a line's end would start another argument or command. */
function checked(key: string): string {
  if (/^[!-~\u0080-\uffff]+$/.test(key)) return key;
  throw new DefinitionError("a key of memcached is not empty, and has no spaces or control characters");
}

/** Entries are text, which every client keeps whole. They are stamped, since memcached counts whole seconds. */
export function memcachedBackend(client: Client): Backend {
  const calls = callsOf(client);
  return {
    keepsOrder: false,
    isDeleteBlind: true,
    async get(key) {
      const stored = await calls.get(checked(key));
      return unstamped((isBytes(stored) ? readUtf8(stored, 0, stored.length) : undefined) ?? stored) ?? undefined;
    },
    async set(key, entry, ttl) {
      // Its clock may tick at once, so a stamped entry gets a second more.
      const seconds = ttl ? Math.min(MOST_SECONDS, Math.ceil(ttl / 1000) + Number(entry.form === "labelled")) : 0;
      if ((await calls.set(checked(key), stampedText(entry, ttl), seconds)) === false)
        throw new Error("memcached did not take the entry");
    },
    delete: (key) => calls.delete(checked(key)),
  };
}
