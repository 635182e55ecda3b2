import type { Given } from "../../core/types/type.js";
import type { CacheOptions } from "./options.js";

// These are not exported, so that a user's declaration file spells them out and imports no inner module.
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

/** What `cache` gives: a `Cache`, with the calls for many keys. */
export interface BulkCache<T> extends Cache<T> {
  /** The values in the keys' order, with undefined for a miss. */
  getMany(keys: Iterable<Key> & object): Promise<(T | undefined)[]>;
  /** Stores `[key, value]` pairs. If a value does not fit the type, none is stored. */
  setMany(entries: Iterable<readonly [Key, T | Given<T>]>, options?: SetOptions<T>): Promise<void>;
  /** As `wrap`. `load` is given the missing keys, and gives their values in that order. Undefined is not cached. */
  wrapMany<K extends Key, Loaded extends T | undefined>(
    keys: Iterable<K> & object,
    load: (missing: K[]) => readonly Loaded[] | PromiseLike<readonly Loaded[]>,
    options?: WrapOptions<T>,
  ): Promise<(T | Extract<Loaded, undefined>)[]>;
  /** Removes entries, and says how many there were. */
  deleteMany(keys: Iterable<Key> & object): Promise<number>;
  /** Removes every entry under the `prefix`. */
  clear(): Promise<void>;
}
