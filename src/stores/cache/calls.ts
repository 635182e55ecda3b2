import { DefinitionError } from "../../core/errors/errors.js";
import { amended } from "../../core/errors/report.js";
import { checkOptions } from "../../core/types/check-options.js";
import type { Backend } from "./adapters/backend.js";
import { batched } from "./batches.js";
import { type Entries, Hit } from "./entries.js";
import type { Exchanges, Found } from "./exchanges.js";
import type { Loads, Wrap } from "./loads.js";
import type { BulkCache } from "./methods.js";
import { type CacheOptions, lifetimeOf, SET_RULES, type Ttl, WRAP_RULES } from "./options.js";
import { isThenable } from "./patience.js";
import type { Write } from "./writes.js";

type CallOptions = { readonly ttl?: Ttl; readonly signal?: AbortSignal | undefined };
type Loaded = readonly [key: string, value: unknown, isCurrent: () => boolean];

/** What one cache is made of. */
export interface Parts {
  readonly backend: Backend;
  readonly loads: Loads;
  readonly entries: Entries;
  readonly exchanges: Exchanges;
  readonly options: CacheOptions<Ttl>;
  readonly ownsStore: boolean;
}

const COUNTED_DELETE: Write = { isCounted: true };

function listOf<T>(items: Iterable<T>, what: string): T[] {
  if (typeof items === "object" && items !== null && Symbol.iterator in items) return [...items];
  throw new DefinitionError(`the first argument must be a list of ${what}`);
}

/** Values are matched to keys by their place alone, so a slip here would cache each under another's key. */
async function loadAll<K>(keys: K[], load: (missing: K[]) => unknown): Promise<unknown[]> {
  const missing = [...keys];
  const values = await load(missing);
  if (!Array.isArray(values) || values.length !== keys.length)
    throw new DefinitionError(`the loader must give a list with one value for each of its ${keys.length} keys`);
  if (missing.length === keys.length && missing.some((key, at) => key !== keys[at]))
    throw new DefinitionError("the loader has changed the order of its keys; sort a copy of them");
  return values;
}

/** Waits for all, so that no write is still under way when the first failure is thrown. */
async function allOf(replies: Promise<unknown>[]): Promise<unknown[]> {
  await Promise.allSettled(replies);
  return Promise.all(replies);
}

/** The methods need no `this`, so that they can be passed around. */
export function callsOf({ backend, loads, entries, exchanges, options, ownsStore }: Parts): BulkCache<unknown> {
  const { prefix = "", label = true, onWriteError } = options;
  const { events } = exchanges;

  function fullKey(key: string | number | bigint): string {
    // Otherwise every undefined or object key would share one entry.
    if (typeof key !== "string" && typeof key !== "bigint" && !Number.isFinite(key))
      throw new DefinitionError("a cache key must be a string, a number or a bigint");
    return backend.normalise ? backend.normalise(prefix + key) : prefix + key;
  }

  /** A store's spelling of a key may drop what the key ends with, so the prefix is spelled with something after it. */
  const fullPrefix = fullKey("x").slice(0, -1);

  function expirable(ttl: Ttl): Ttl {
    const why = ttl !== undefined && !label && backend.whyNoExpiry?.(fullKey("x"));
    if (why) throw new DefinitionError(`an entry with no label carries no "ttl", and ${why}`);
    return ttl;
  }

  const usualTtl = expirable(options.ttl);
  const ttlOf = (given: CallOptions | undefined, rules = SET_RULES): Ttl =>
    (given === undefined ? undefined : expirable(checkOptions(given, rules).ttl)) ?? usualTtl;

  /** With a lifetime of 0 it is a delete, since a value that is not cached still outdates the one before it. */
  function writeOf(key: string, value: unknown, ttl: Ttl, since: number): Write {
    try {
      const lifetime = lifetimeOf(value, ttl);
      return lifetime === 0 ? {} : entries.write(value, lifetime);
    } catch (error) {
      events?.fail(error, key, since);
      throw error;
    }
  }

  function unkept(error: unknown, key: string): void {
    if (!onWriteError) throw error;
    onWriteError(error, key);
  }

  async function keep(key: string, value: unknown, ttl: Ttl): Promise<void> {
    try {
      const since = exchanges.now();
      const write = writeOf(key, value, ttl, since);
      if (write.entry) await exchanges.write(key, write, since);
    } catch (error) {
      unkept(error, key);
    }
  }

  /** Gives a promise for each, since they fail one by one. */
  function keepMany(all: Loaded[], ttl: Ttl): Promise<unknown>[] {
    const since = exchanges.now();
    const writes: [string, Write][] = [];
    const places = all.map(([key, value, isCurrent]): number | Promise<unknown> => {
      try {
        const write = value !== undefined && isCurrent() ? writeOf(key, value, ttl, since) : {};
        return write.entry ? writes.push([key, write]) - 1 : Promise.resolve();
      } catch (error) {
        return Promise.reject(error);
      }
    });
    const replies = exchanges.writeMany(writes, since);
    return places.map((place) => (typeof place === "number" ? (replies[place] as Promise<unknown>) : place));
  }

  function wrapOf(
    key: string,
    since: number,
    { signal, isOptional, load, keep }: Pick<Wrap, "signal" | "isOptional" | "load" | "keep">,
  ): Wrap {
    return {
      owner: entries,
      signal,
      isOptional,
      read: () => Promise.resolve(exchanges.read(key, exchanges.now())),
      count: (found) => exchanges.counted(found, key, since),
      load: events ? () => events.timeLoad(load, key) : load,
      keep,
    };
  }

  function signalOf(given: CallOptions | undefined): AbortSignal | undefined {
    given?.signal?.throwIfAborted();
    return given?.signal;
  }

  return {
    async get(given) {
      const key = fullKey(given);
      const since = exchanges.now();
      const found = exchanges.read(key, since);
      return exchanges.counted(isThenable(found) ? await found : found, key, since);
    },

    async getMany(given) {
      const keys = listOf(given, "keys").map(fullKey);
      const since = exchanges.now();
      const found = await exchanges.readMany(keys, since);
      return keys.map((key, at) => exchanges.counted(found[at], key, since));
    },

    async set(given, value, setOptions) {
      const key = fullKey(given);
      const since = exchanges.now();
      loads.forgetAll(key);
      await exchanges.write(key, writeOf(key, value, ttlOf(setOptions), since), since);
    },

    async setMany(given, setOptions) {
      const ttl = ttlOf(setOptions);
      const since = exchanges.now();
      const writes = new Map<string, Write>();
      for (const [at, pair] of listOf(given, "[key, value] pairs").entries()) {
        if (!Array.isArray(pair)) throw new DefinitionError(`entry ${at + 1} is no [key, value] pair`);
        const key = fullKey(pair[0]);
        loads.forgetAll(key);
        try {
          writes.set(key, writeOf(key, pair[1], ttl, since));
        } catch (error) {
          throw amended(error, { record: at + 1 });
        }
      }
      await allOf(exchanges.writeMany([...writes], since));
    },

    async wrap(given, load, wrapOptions) {
      const key = fullKey(given);
      const ttl = ttlOf(wrapOptions, WRAP_RULES);
      const signal = signalOf(wrapOptions);
      const since = exchanges.now();
      // A store that answers at once needs no flight for a hit.
      const isRead = backend.isSync && !loads.joinable(key, entries);
      const found = isRead ? exchanges.read(key, since) : undefined;
      if (found instanceof Hit && found.value !== undefined) return exchanges.counted(found, key, since);
      const call = wrapOf(key, since, {
        signal,
        isOptional: false,
        load: () => load(),
        keep: (value) => keep(key, value, ttl),
      });
      return loads.wrap(key, call, isRead ? Promise.resolve(found) : undefined);
    },

    async wrapMany(given, load, wrapOptions) {
      const named = listOf(given, "keys");
      const keys = named.map(fullKey);
      const ttl = ttlOf(wrapOptions, WRAP_RULES);
      const signal = signalOf(wrapOptions);
      const since = exchanges.now();
      const names = new Map(keys.map((key, at) => [key, named[at] as (typeof named)[number]]));
      const unread = [...names.keys()].filter((key) => !loads.joinable(key, entries));
      const read = exchanges.readMany(unread, since);
      const reads = new Map(unread.map((key, at): [string, Promise<Found>] => [key, read.then((found) => found[at])]));
      const loadOne = batched((missing: typeof named) => loadAll(missing, load));
      const keepOne = batched(async (all: Loaded[]) => keepMany(all, ttl));
      const values = new Map<string, Promise<unknown>>();
      for (const [key, name] of names) {
        const call = wrapOf(key, since, {
          signal,
          isOptional: true,
          load: () => loadOne(name),
          keep: (value, isCurrent) => keepOne([key, value, isCurrent]).catch((error) => unkept(error, key)),
        });
        values.set(key, loads.wrap(key, call, reads.get(key)));
      }
      return Promise.all(keys.map((key) => values.get(key)));
    },

    async delete(given) {
      const key = fullKey(given);
      loads.forgetAll(key);
      return (await exchanges.write(key, COUNTED_DELETE, exchanges.now())) === true;
    },

    async deleteMany(given) {
      const keys = [...new Set(listOf(given, "keys").map(fullKey))];
      for (const key of keys) loads.forgetAll(key);
      const replies = exchanges.writeMany(
        keys.map((key) => [key, COUNTED_DELETE]),
        exchanges.now(),
      );
      return (await allOf(replies)).filter((wasThere) => wasThere === true).length;
    },

    async clear() {
      if (!fullPrefix && !ownsStore)
        throw new DefinitionError('clear() would remove all that the store holds; give the cache a "prefix"');
      if (!backend.keys)
        throw new DefinitionError('this store cannot list its keys; change the "prefix" instead of calling clear()');
      loads.forgetUnder(fullPrefix);
      await exchanges.clear(fullPrefix, backend.keys(fullPrefix));
    },
  };
}
