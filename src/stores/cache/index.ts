import { CODEC_RULES, type Options, Pipeline } from "../../core/coding/pipeline.js";
import { DecodeError, DefinitionError } from "../../core/errors/errors.js";
import { remembered } from "../../core/support/remembered.js";
import {
  checkOptions,
  FUNCTION,
  type OptionRules,
  orFunction,
  TEXT,
  wholeNumber,
} from "../../core/types/check-options.js";
import { descriptorOf, isTypeLike } from "../../core/types/shorthands.js";
import type { Given, Infer, TypeLike } from "../../core/types/type.js";
import { backendFor } from "./adapters/recognise.js";
import { readEntry, writeEntry } from "./entries.js";
import { Loads } from "./loads.js";
import { Writes } from "./writes.js";

/** Options of `cache`. The compression of `coding`, or else gzip, is used from `threshold` on. */
export interface CacheOptions<Ttl = number> extends Options {
  /** Put before every key. */
  readonly prefix?: string;
  /**
   * How long an entry lives, in milliseconds. Default: until it is deleted. A function is given the value, and
   * answers 0 for one that is not to be cached, or undefined for one that does not expire.
   */
  readonly ttl?: Ttl;
  /** Entries of at least this many bytes are compressed. Default 1024, or 0 with a dictionary. */
  readonly threshold?: number;
  /** Told of each entry that does not decode, which counts as a miss. */
  readonly onError?: (error: DecodeError, key: string) => void;
  /** Told when the store cannot be read; the call then goes on as after a miss. Without it, the call throws. */
  readonly onReadError?: (error: unknown, key: string) => void;
  /** Told when `wrap` cannot cache what it has loaded; `wrap` then gives that value. Without it, `wrap` throws. */
  readonly onWriteError?: (error: unknown, key: string) => void;
}

type Key = string | number | bigint;
type Lifetime<T> = number | ((value: T) => number | undefined);
type SetOptions<T> = Pick<CacheOptions<Lifetime<T>>, "ttl">;
/** `AbortSignal`, named so that a program without Node's or the DOM's types still compiles. */
type Signal = typeof globalThis extends { AbortSignal: { prototype: infer Instance } } ? Instance : never;
type WrapOptions<T> = SetOptions<T> & {
  /** Ends this caller's wait. A load that nobody waits for is forgotten. */
  readonly signal?: Signal | undefined;
};

/** Values of one type in a store. */
export interface Cache<T> {
  /** The value, or undefined for a miss. A cached null is a hit. */
  get(key: Key): Promise<T | undefined>;
  /** Stores a value. */
  set(key: Key, value: T | Given<T>, options?: SetOptions<T>): Promise<void>;
  /** The cached value; or else what `load` gives, which is then cached. Concurrent callers share one load. */
  wrap(key: Key, load: () => T | PromiseLike<T>, options?: WrapOptions<T>): Promise<T>;
  /** Removes an entry, and says whether there was one. */
  delete(key: Key): Promise<boolean>;
}

/** A client of Redis or Workers KV, a Keyv, a Map, or a store like a Map. */
type Store = { get(...args: never[]): unknown };

const SET_RULES: OptionRules = {
  ttl: orFunction([
    "a positive number of milliseconds",
    (ttl) => typeof ttl === "number" && ttl > 0 && ttl <= Number.MAX_SAFE_INTEGER,
  ]),
};
const WRAP_RULES: OptionRules = {
  ...SET_RULES,
  signal: ["an AbortSignal", (signal) => typeof (signal as AbortSignal | null)?.throwIfAborted === "function"],
};
const RULES: OptionRules = {
  ...SET_RULES,
  prefix: TEXT,
  threshold: wholeNumber(0),
  onError: FUNCTION,
  onReadError: FUNCTION,
  onWriteError: FUNCTION,
  ...CODEC_RULES,
};

/** Caches values of a type in Redis, Workers KV, a Keyv, a Map, or a store like a Map. */
export function cache<S extends TypeLike>(
  store: Store | undefined,
  type: S,
  options?: CacheOptions<Lifetime<Infer<S>>>,
): Cache<Infer<S>>;
/** Caches values of a type in a Map of its own. */
export function cache<S extends TypeLike>(type: S, options?: CacheOptions<Lifetime<Infer<S>>>): Cache<Infer<S>>;
export function cache(first: unknown, second?: unknown, third?: unknown): Cache<unknown> {
  if (isTypeLike(first)) return cacheIn(new Map(), first, second ?? {});
  return cacheIn(first ?? new Map(), second, third ?? {});
}

/** By store, so that all the caches on one store keep one order. */
const byStore = new WeakMap<object, { readonly writes: Writes; readonly loads: Loads }>();

/** Whole milliseconds, where 0 is not at all and undefined is for ever. */
function lifetimeOf(value: unknown, ttl: Lifetime<unknown> | undefined): number | undefined {
  const time = typeof ttl === "function" ? ttl(value) : ttl;
  if (time !== undefined && (typeof time !== "number" || Number.isNaN(time)))
    throw new DefinitionError('the function of option "ttl" must give a number of milliseconds, or undefined');
  return time === undefined || time > Number.MAX_SAFE_INTEGER ? undefined : Math.max(0, Math.ceil(time));
}

function cacheIn(store: unknown, type: unknown, options: unknown): Cache<unknown> {
  const {
    prefix = "",
    ttl: usualTtl,
    threshold,
    onError,
    onReadError,
    onWriteError,
    ...codecOptions
  } = checkOptions(options as CacheOptions<Lifetime<unknown>>, RULES);
  const { writes, loads } = remembered(byStore, store as object, () => ({
    writes: new Writes(backendFor(store)),
    loads: new Loads(),
  }));
  const pipeline = new Pipeline(descriptorOf(type), codecOptions);
  if (!pipeline.coding)
    throw new DefinitionError('a cache reads every coding already; name one to write, not "auto"', { code: "coding" });
  const leastCompressed = threshold ?? (pipeline.coding.compression?.suitsSmallInput ? 0 : 1024);

  function fullKey(key: Key): string {
    // Otherwise every undefined or object key would share one entry.
    if (typeof key === "string" || typeof key === "bigint" || Number.isFinite(key)) return prefix + key;
    throw new DefinitionError("a cache key must be a string, a number or a bigint");
  }

  async function read(key: string): Promise<unknown> {
    let entry: unknown;
    try {
      entry = await writes.read(key);
    } catch (error) {
      if (!onReadError) throw error;
      onReadError(error, key);
    }
    try {
      return entry === undefined ? undefined : await readEntry(entry, pipeline);
    } catch (error) {
      if (!(error instanceof DecodeError)) throw error;
      onError?.(error, key);
      return undefined;
    }
  }

  async function keep(key: string, value: unknown, ttl: Lifetime<unknown> | undefined): Promise<void> {
    try {
      const lifetime = lifetimeOf(value, ttl);
      if (lifetime === 0) return;
      await writes.write(key, writeEntry(value, pipeline, leastCompressed, lifetime));
    } catch (error) {
      if (!onWriteError) throw error;
      onWriteError(error, key);
    }
  }

  return {
    get: async (key) => read(fullKey(key)),
    async set(given, value, setOptions) {
      const key = fullKey(given);
      loads.forgetAll(key);
      const lifetime = lifetimeOf(
        value,
        (setOptions === undefined ? undefined : checkOptions(setOptions, SET_RULES).ttl) ?? usualTtl,
      );
      // A value that is not cached still outdates the one before it.
      await writes.write(key, lifetime === 0 ? {} : writeEntry(value, pipeline, leastCompressed, lifetime));
    },
    async wrap(given, load, wrapOptions) {
      const key = fullKey(given);
      const { ttl = usualTtl, signal } = wrapOptions === undefined ? {} : checkOptions(wrapOptions, WRAP_RULES);
      return loads.wrap(key, {
        owner: pipeline,
        signal,
        read: () => read(key),
        load: () => load(),
        keep: (value) => keep(key, value, ttl),
      });
    },
    async delete(given) {
      const key = fullKey(given);
      loads.forgetAll(key);
      return (await writes.write(key, {})) === true;
    },
  };
}
