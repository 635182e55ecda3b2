import { EventEmitter } from "node:events";
import { TTLCache } from "@isaacs/ttlcache";
import { t } from "bytefold";
import { brotli } from "bytefold/brotli";
import { cache } from "bytefold/cache";
import { json } from "bytefold/json";
import Keyv from "keyv";
import { LRUCache } from "lru-cache";
import QuickLRU from "quick-lru";
import { afterEach, describe, expect, test, vi } from "vitest";
import { cacheSuite } from "../../../support/cache-suite.js";
import { failure, rejection } from "../../../support/helpers.js";

cacheSuite("a Map", () => {
  const store = new Map();
  return { store, putForeign: (key, text) => store.set(key, Buffer.from(text)) };
});

cacheSuite("Keyv", () => {
  const store = new Keyv();
  return { store, putForeign: (key, text) => store.set(key, text) };
});

/** Has no more than the three methods, and knows nothing of expiry. */
function bare(answer) {
  const map = new Map();
  return Object.fromEntries(
    ["get", "set", "delete"].map((name) => [name, (key, entry) => answer(map[name](key, entry))]),
  );
}

class CountingKeyv extends Keyv {
  #prefix = "own:";
  writes = 0;
  get(key) {
    return super.get(this.#prefix + key);
  }
  set(key, ...rest) {
    this.writes++;
    return super.set(this.#prefix + key, ...rest);
  }
  delete(key) {
    return super.delete(this.#prefix + key.replace(this.#prefix, ""));
  }
}

const emitting = (members) =>
  Object.assign(
    new EventEmitter(),
    bare((result) => result),
    members,
  );

for (const [name, create] of Object.entries({
  "a subclass of Keyv with private fields": () => new CountingKeyv(),
  "an emitter with a _store": () => emitting({ _store: new Map() }),
  "an emitter with opts": () => emitting({ opts: {} }),
  "lru-cache": () => new LRUCache({ max: 100 }),
  "quick-lru": () => new QuickLRU({ maxSize: 100 }),
  ttlcache: () => new TTLCache({ ttl: 60_000 }),
  "a synchronous store": () => bare((result) => result),
  "an asynchronous store": () => bare(async (result) => result),
})) {
  cacheSuite(
    name,
    () => {
      const store = create();
      return { store, putForeign: (key, text) => store.set(key, text) };
    },
    { listsKeys: !/ store$|emitter|subclass/.test(name) },
  );
}

afterEach(() => vi.useRealTimers());

test("without a store, a Map of its own is used", async () => {
  const numbers = cache(t.int, { ttl: 1000 });
  await numbers.set(1, 2);
  expect(await numbers.get("1")).toBe(2);
});

test("entries are compressed from the threshold on, by the coding's compression or else gzip", async () => {
  const labelOf = async (length, options) => {
    const store = new Map();
    await cache(store, t.string, options).set("k", "a".repeat(length));
    expect(await cache(store, t.string, options).get("k")).toHaveLength(length);
    return String(store.get("k")).split("\n")[0];
  };
  expect(await labelOf(500)).toBe("msgpack");
  expect(await labelOf(5000)).toBe("msgpack+gzip");
  expect(await labelOf(500, { threshold: 100, coding: "json+zlib" })).toBe("json+zlib");
  expect(await labelOf(500, { coding: "json+zlib" })).toBe("json");
  expect(await labelOf(1, { threshold: 0 })).toBe("msgpack");
  expect(await labelOf(5000, { coding: { format: json, compression: brotli } })).toBe("json+brotli");
});

test("a Map does not fill up with expired entries", async () => {
  vi.useFakeTimers();
  const store = new Map();
  const numbers = cache(store, t.int, { ttl: 10 });
  for (let key = 0; key < 1000; key++) {
    await numbers.set(key, key);
    vi.advanceTimersByTime(1);
  }
  expect(store.size).toBeLessThan(30);
});

test("an entry in a Map keeps no more memory alive than its own", async () => {
  const store = new Map();
  await cache(store, t.int).set("k", 1);
  expect(store.get("k").buffer.byteLength).toBe(store.get("k").length);
});

test("a load that a set or delete overtakes is not cached", async () => {
  const numbers = cache(t.int);
  for (const [overtake, expected] of [
    [() => numbers.delete("k"), undefined],
    [() => numbers.set("k", 2), 2],
  ]) {
    expect(await numbers.wrap("k", () => overtake().then(() => 1))).toBe(1);
    expect(await numbers.get("k")).toBe(expected);
  }
});

test("misuse is explained", async () => {
  expect(failure(() => cache({}, t.int)).message).toMatch(/the store must be/);
  expect(failure(() => cache(new Map(), t.int, { ttl: 0 })).message).toMatch(/"ttl" takes a positive/);
  expect((await rejection(cache(t.int).get(undefined))).message).toMatch(/a cache key must be/);
  expect((await rejection(cache(t.int).set("k", "x"))).name).toBe("EncodeError");
});

test("lru-cache is told the ttl, so that its own does not cut it short", async () => {
  const store = new LRUCache({ max: 10, ttl: 5 });
  await cache(store, t.int).set("k", 1, { ttl: 60_000 });
  expect(store.getRemainingTTL("k")).toBeGreaterThan(50_000);
});

test("wrap checks its ttl before it loads", async () => {
  const load = vi.fn(() => 1);
  expect((await rejection(cache(t.int).wrap("k", load, { ttl: -1 }))).name).toBe("DefinitionError");
  expect(load).not.toHaveBeenCalled();
});

test("with onWriteError, wrap gives the loader's own value when the write fails", async () => {
  const full = new Error("full");
  const store = { get: () => undefined, set: () => Promise.reject(full), delete: () => false };
  const [onError, onWriteError, value] = [vi.fn(), vi.fn(), [1]];
  expect(await cache(store, [t.int], { onError, onWriteError }).wrap("k", () => value)).toBe(value);
  expect(await rejection(cache(store, [t.int], { onError }).wrap("k", () => value))).toBe(full);
  expect([onWriteError.mock.calls, onError.mock.calls]).toEqual([[[full, "k"]], []]);
});

test("a set that fails late does not hold up the next", async () => {
  const compression = { ...brotli, compressAsync: () => Promise.reject(new Error("broken")) };
  const texts = cache(t.string, { coding: { format: json, compression } });
  const outcomes = await Promise.allSettled(
    ["a".repeat(1e5), "b".repeat(1e5), "c"].map((text) => texts.set("k", text)),
  );
  expect([outcomes.map(({ status }) => status), await texts.get("k")]).toEqual([
    ["rejected", "rejected", "fulfilled"],
    "c",
  ]);
});

test("a subclass of Keyv sees our calls as its own", async () => {
  const keyv = new CountingKeyv();
  await cache(keyv, t.int).set("k", 1);
  expect(keyv.writes).toBe(1);
});

test("a store with a size is told the ttl", async () => {
  const store = { size: 0, get: vi.fn(), set: vi.fn(), delete: vi.fn() };
  await cache(store, t.int, { ttl: 1234 }).set("k", 1);
  expect(store.set).toHaveBeenCalledWith("k", expect.any(String), 1234);
});

test("a new cache does not sweep a shared Map", async () => {
  const store = new Map(Array.from({ length: 1000 }, (_, key) => [key, key]));
  const sweep = vi.spyOn(store, "forEach");
  for (let key = 0; key < 100; key++) await cache(store, t.int, { ttl: 1000 }).set(`k${key}`, key);
  expect(sweep).not.toHaveBeenCalled();
});

test("with onReadError, a store that cannot be read is a miss", async () => {
  const down = new Error("down");
  const store = { get: () => Promise.reject(down), set: vi.fn(), delete: vi.fn() };
  const onReadError = vi.fn();
  const numbers = cache(store, t.int, { prefix: "n:", onReadError });
  expect([await numbers.get("a"), await numbers.wrap("b", () => 2)]).toEqual([undefined, 2]);
  expect(onReadError.mock.calls).toEqual([
    [down, "n:a"],
    [down, "n:b"],
  ]);
  expect(store.set).toHaveBeenCalledTimes(1);
});

describe("a ttl that is a function", () => {
  const ttl = (value) => (value === null ? undefined : value);

  test("gives each value its lifetime", async () => {
    vi.useFakeTimers();
    const numbers = cache(t.int.nullable(), { ttl });
    await Promise.all([numbers.set("short", 10), numbers.wrap("long", () => 1000), numbers.set("lasting", null)]);
    await numbers.set("own", 1, { ttl: (value) => value * 500 });
    vi.advanceTimersByTime(100);
    expect(await Promise.all(["short", "long", "own"].map(numbers.get))).toEqual([undefined, 1000, 1]);
    vi.advanceTimersByTime(1e12);
    expect(await Promise.all(["long", "own", "lasting"].map(numbers.get))).toEqual([undefined, undefined, null]);
  });

  test.each([0, -5])("caches nothing for %i, and outdates what was there", async (value) => {
    const store = new Map();
    const numbers = cache(store, t.int, { ttl });
    await numbers.set("a", 60_000);
    await numbers.set("a", value);
    expect([await numbers.wrap("b", () => value), store.size]).toEqual([value, 0]);
  });

  test.each([Number.NaN, "5", null, Promise.resolve(5)])("may not give %s", async (time) => {
    expect((await rejection(cache(t.int, { ttl: () => time }).set("k", 1))).message).toMatch(/must give a number/);
  });
});

test("a store of the user's own is no Keyv for having events, disconnect and a store", async () => {
  class Own extends EventEmitter {
    store = new Map();
    opts = { store: this.store };
    get = (key) => this.store.get(key);
    set = (key, text) => this.store.set(key, text);
    delete = (key) => this.store.delete(key);
    disconnect() {}
  }
  const own = new Own();
  const numbers = cache(own, t.int);
  own.set("old", `${Date.now() + 60_000}:${Buffer.from("msgpack\n\x07").toString("base64")}`);
  await numbers.set("new", 8, { ttl: 1 });
  await new Promise((resolve) => setTimeout(resolve, 5));
  expect([await numbers.get("old"), await numbers.get("new")]).toEqual([7, undefined]);
});

test("an entry expires in a subclass of Map whose delete gives nothing", async () => {
  vi.useFakeTimers();
  const store = new (class extends Map {
    delete(key) {
      super.delete(key);
    }
  })();
  const numbers = cache(store, t.int, { ttl: 10 });
  await numbers.set("a", 1);
  vi.advanceTimersByTime(10);
  expect(await numbers.get("a")).toBeUndefined();
});
