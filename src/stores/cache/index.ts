import { CODEC_RULES, type Options, Pipeline } from "../../coding/pipeline.js";
import { DecodeError, DefinitionError } from "../../errors/errors.js";
import { checkOptions, FUNCTION, type OptionRules, TEXT, wholeNumber } from "../../types/check-options.js";
import { descriptorOf, isTypeLike } from "../../types/shorthands.js";
import type { Given, Infer, TypeLike } from "../../types/type.js";
import { readEntry, writeEntry } from "./entries.js";
import { OrderedStore } from "./ordered.js";

/** Options of `cache`. The compression of `coding`, or else gzip, is used from `threshold` on. */
export interface CacheOptions extends Options {
  /** Put before every key. */
  readonly prefix?: string;
  /** How long an entry lives, in milliseconds. Default: until it is deleted. */
  readonly ttl?: number;
  /** Entries of at least this many bytes are compressed. Default 1024, or 0 with a dictionary. */
  readonly threshold?: number;
  /** Told of each entry that does not decode, which counts as a miss. */
  readonly onError?: (error: DecodeError, key: string) => void;
  /** Told when `wrap` cannot cache what it has loaded; `wrap` then gives that value. Without it, `wrap` throws. */
  readonly onWriteError?: (error: unknown, key: string) => void;
}

type Key = string | number | bigint;
type EntryOptions = Pick<CacheOptions, "ttl">;

/** Values of one type in a store. */
export interface Cache<T> {
  /** The value, or undefined for a miss. A cached null is a hit. */
  get(key: Key): Promise<T | undefined>;
  /** Stores a value. */
  set(key: Key, value: T | Given<T>, options?: EntryOptions): Promise<void>;
  /** The cached value; or else what `load` gives, which is then cached. Concurrent callers share one load. */
  wrap(key: Key, load: () => T | PromiseLike<T>, options?: EntryOptions): Promise<T>;
  /** Removes an entry, and says whether there was one. */
  delete(key: Key): Promise<boolean>;
}

/** An ioredis or node-redis client, a Keyv, a Map, or a store like a Map. */
type Store = { get(...args: never[]): unknown };

const ENTRY_RULES: OptionRules = {
  ttl: [
    "a positive number of milliseconds",
    (ttl) => typeof ttl === "number" && ttl > 0 && ttl <= Number.MAX_SAFE_INTEGER,
  ],
};
const RULES: OptionRules = {
  ...ENTRY_RULES,
  prefix: TEXT,
  threshold: wholeNumber(0),
  onError: FUNCTION,
  onWriteError: FUNCTION,
  ...CODEC_RULES,
};

/** Caches values of a type in an ioredis or node-redis client, a Keyv, a Map, or a store like a Map. */
export function cache<S extends TypeLike>(store: Store | undefined, type: S, options?: CacheOptions): Cache<Infer<S>>;
/** Caches values of a type in a Map of its own. */
export function cache<S extends TypeLike>(type: S, options?: CacheOptions): Cache<Infer<S>>;
export function cache(first: unknown, second?: unknown, third?: CacheOptions): Cache<unknown> {
  if (isTypeLike(first)) return cacheIn(new Map(), first, (second ?? {}) as CacheOptions);
  return cacheIn(first ?? new Map(), second, third ?? {});
}

function cacheIn(store: unknown, type: unknown, options: CacheOptions): Cache<unknown> {
  const {
    prefix = "",
    ttl: usualTtl,
    threshold,
    onError,
    onWriteError,
    ...codecOptions
  } = checkOptions(options, RULES);
  const backend = new OrderedStore(store);
  const pipeline = new Pipeline(descriptorOf(type), codecOptions);
  if (!pipeline.coding)
    throw new DefinitionError('a cache reads every coding already; name one to write, not "auto"', { code: "coding" });
  const leastCompressed = threshold ?? (pipeline.coding.compression?.suitsSmallInput ? 0 : 1024);
  const loads = new Map<string, Promise<unknown>>();

  function fullKey(key: Key): string {
    // Otherwise every undefined or object key would share one entry.
    if (typeof key === "string" || typeof key === "bigint" || Number.isFinite(key)) return prefix + key;
    throw new DefinitionError("a cache key must be a string, a number or a bigint");
  }

  const read = async (key: string): Promise<unknown> => {
    const entry = await backend.get(key);
    try {
      return entry === undefined ? undefined : await readEntry(entry, pipeline);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      onError?.(error, key);
      return undefined;
    }
  };

  function ttlOf(entryOptions: EntryOptions | undefined): number | undefined {
    const ttl = entryOptions === undefined ? usualTtl : (checkOptions(entryOptions, ENTRY_RULES).ttl ?? usualTtl);
    return ttl && Math.ceil(ttl);
  }

  const write = (key: string, value: unknown, ttl: number | undefined): Promise<unknown> =>
    backend.set(key, writeEntry(value, pipeline, leastCompressed), ttl);

  function startLoad(key: string, load: () => unknown, ttl: number | undefined): Promise<unknown> {
    // A set or delete during the load takes it off the list, since its result may be stale by then.
    const isCurrent = (): boolean => loads.get(key) === loading;
    const loading: Promise<unknown> = read(key)
      .then(async (cached) => {
        if (cached !== undefined) return cached;
        const value = await load();
        try {
          if (isCurrent()) await write(key, value, ttl);
        } catch (error) {
          if (!onWriteError) throw error;
          onWriteError(error, key);
        }
        return value;
      })
      .finally(() => isCurrent() && loads.delete(key));
    loads.set(key, loading);
    return loading;
  }

  return {
    get: async (key) => read(fullKey(key)),
    async set(key, value, entryOptions) {
      loads.delete(fullKey(key));
      await write(fullKey(key), value, ttlOf(entryOptions));
    },
    async wrap(key, load, entryOptions) {
      const ttl = ttlOf(entryOptions);
      return loads.get(fullKey(key)) ?? startLoad(fullKey(key), load, ttl);
    },
    async delete(key) {
      loads.delete(fullKey(key));
      return backend.delete(fullKey(key));
    },
  };
}
