import { Pipeline } from "../../core/coding/pipeline.js";
import { remembered } from "../../core/support/remembered.js";
import { checkOptions } from "../../core/types/check-options.js";
import { descriptorOf, isTypeLike } from "../../core/types/shorthands.js";
import type { Infer, TypeLike } from "../../core/types/type.js";
import { backendFor } from "./adapters/recognise.js";
import { callsOf } from "./calls.js";
import { Entries } from "./entries.js";
import { Exchanges } from "./exchanges.js";
import { Loads } from "./loads.js";
import type { BulkCache } from "./methods.js";
import { CACHE_RULES, type CacheOptions, type Ttl } from "./options.js";
import { Writes } from "./writes.js";

type Lifetime<T> = number | ((value: T) => number | undefined);

/** A client of Redis, memcached or Workers KV, a Keyv, an unstorage, a Map, or a store like a Map. */
type Store = { get(...args: never[]): unknown };

/** Each method may answer at once or with a promise. */
interface StoreOfStrings {
  get(key: string): unknown;
  set(key: string, entry: string, ttl?: number): unknown;
  delete(key: string): unknown;
  /** Lets `clear` find the entries. */
  keys?(): unknown;
}

/** Caches values of a type in a store of your own. */
export function cache<S extends TypeLike>(
  store: StoreOfStrings,
  type: S,
  options?: CacheOptions<Lifetime<Infer<S>>>,
): BulkCache<Infer<S>>;
/** Caches values of a type in Redis, memcached, Workers KV, a Keyv, an unstorage or a Map. */
export function cache<S extends TypeLike>(
  store: Store | undefined,
  type: S,
  options?: CacheOptions<Lifetime<Infer<S>>>,
): BulkCache<Infer<S>>;
/** Caches values of a type in a Map of its own. */
export function cache<S extends TypeLike>(type: S, options?: CacheOptions<Lifetime<Infer<S>>>): BulkCache<Infer<S>>;
export function cache(first: unknown, second?: unknown, third?: unknown): BulkCache<unknown> {
  return isTypeLike(first) ? cacheIn(undefined, first, second ?? {}) : cacheIn(first, second, third ?? {});
}

/** By store, so that all the caches on one store keep one order. */
const byStore = new WeakMap<object, { readonly writes: Writes; readonly loads: Loads }>();

function cacheIn(given: unknown, type: unknown, givenOptions: unknown): BulkCache<unknown> {
  const {
    prefix,
    ttl,
    threshold,
    label,
    unlabelled,
    timeout,
    onEvent,
    onError,
    onReadError,
    onWriteError,
    ...ofCodec
  } = checkOptions(givenOptions as CacheOptions<Ttl>, CACHE_RULES);
  const store = given ?? new Map();
  const { writes, loads } = remembered(byStore, store as object, () => ({
    writes: new Writes(backendFor(store)),
    loads: new Loads(),
  }));
  // To a codec, `codings` alone means that it detects one, and writes none.
  const pipeline = new Pipeline(descriptorOf(type), {
    ...ofCodec,
    coding: ofCodec.coding === undefined ? "msgpack" : ofCodec.coding,
  });
  const entries = new Entries(pipeline, { label, unlabelled, threshold });
  const exchanges = new Exchanges(writes, entries, { timeout, onEvent, onError, onReadError });
  const options = { prefix, ttl, label, onWriteError };
  return callsOf({ backend: writes.backend, loads, entries, exchanges, options, ownsStore: store !== given });
}
