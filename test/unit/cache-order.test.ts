import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { json } from "bytefold/json";
import { Keyv } from "keyv";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { rejection } from "../support/helpers.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const after = (time, value) => new Promise((resolve) => setTimeout(resolve, time, value));
const never = () => new Promise(() => undefined);
const within = async (time, promise) =>
  (await Promise.all([Promise.race([promise, after(time, "late")]), vi.advanceTimersByTimeAsync(time)]))[0];

/** Each call first does the next of `waits`, and takes 5 ms once they are used up. */
function remote(...waits) {
  const map = new Map();
  const call = (name) =>
    vi.fn(async (key, entry) => {
      await (waits.shift() ?? (() => after(5)))();
      return map[name](key, entry);
    });
  const direct = {
    get: (key) => map.get(key),
    set: (key, entry) => map.set(key, entry),
    delete: (key) => map.delete(key),
  };
  return { store: { get: call("get"), set: call("set"), delete: call("delete") }, stored: cache(direct, t.int) };
}

describe("writes to one key", () => {
  test("that are superseded are not sent, and a read waits for none", async () => {
    const { store, stored } = remote();
    const numbers = cache(store, t.int);
    const writes = Promise.all(Array.from({ length: 500 }, (_, value) => numbers.set("k", value)));
    expect(await numbers.get("k")).toBe(499);
    expect(await within(20, writes)).toHaveLength(500);
    expect([await stored.get("k"), store.set.mock.calls.length]).toEqual([499, 2]);
  });

  test("are not taken for done when the one that supersedes them fails", async () => {
    const { store, stored } = remote(undefined, () => Promise.reject(new Error("full")));
    const numbers = cache(store, t.int);
    const outcomes = await within(
      20,
      Promise.allSettled([numbers.set("k", 1), numbers.delete("k"), numbers.set("k", 3)]),
    );
    expect(outcomes.map(({ status }) => status)).toEqual(["fulfilled", "rejected", "rejected"]);
    expect([await stored.get("k"), await within(10, numbers.get("k"))]).toEqual([1, 1]);
  });

  test("go on after one that never answers, and later see what others write", async () => {
    const { store, stored } = remote(never);
    const numbers = cache(store, t.int);
    numbers.set("k", 1);
    expect(await within(600, numbers.set("k", 2))).toBeUndefined();
    expect([await stored.get("k"), await numbers.get("k")]).toEqual([2, 2]);
    await vi.advanceTimersByTimeAsync(30_000);
    await within(10, numbers.set("k", 3));
    await stored.set("k", 4);
    expect(await within(10, numbers.get("k"))).toBe(4);
  });

  test.each([2000, 100_000])("are put right when the first lands after %i ms", async (time) => {
    const { store, stored } = remote(() => after(time));
    const numbers = cache(store, t.int);
    expect(await within(time + 20, Promise.all([numbers.set("k", 1), numbers.set("k", 2)]))).toHaveLength(2);
    expect(await stored.get("k")).toBe(2);
  });

  test("do not outlive their ttl by being sent again", async () => {
    const { store, stored } = remote(() => after(2000));
    const numbers = cache(store, t.int);
    await within(2020, Promise.all([numbers.set("k", 1), numbers.set("k", 2, { ttl: 1000 })]));
    expect(await stored.get("k")).toBeUndefined();
  });

  test("do not multiply on a store that is always slow", async () => {
    const { store, stored } = remote(...Array(5000).fill(() => after(1200)));
    const numbers = cache(store, t.int);
    for (let value = 0; value < 500; value++) await within(20, numbers.set("k", value));
    await vi.runAllTimersAsync();
    expect(await stored.get("k")).toBe(499);
    expect(store.set.mock.calls.length).toBeLessThan(550);
  });
});

describe("a load", () => {
  test.each([
    ["set", (other) => other.set("k", 2), 2],
    ["delete", (other) => other.delete("k"), undefined],
  ])("is not cached after another cache's %s", async (_, overtake, expected) => {
    const store = new Map();
    const [numbers, others] = [cache(store, t.int), cache(store, t.int)];
    expect(await numbers.wrap("k", () => overtake(others).then(() => 1))).toBe(1);
    expect(await numbers.get("k")).toBe(expected);
  });

  test("is shared however long it takes, also on a slow store", async () => {
    const numbers = cache(remote(...Array(9).fill(() => after(900))).store, t.int);
    const load = vi.fn(() => after(120_000, 1));
    const calls = [0, 0, 700, 60_000].map((time) => after(time).then(() => numbers.wrap("k", load)));
    expect(await within(125_000, Promise.all(calls))).toEqual([1, 1, 1, 1]);
    expect(load).toHaveBeenCalledTimes(1);
  });

  test.each([
    ["read", [never]],
    ["write", [undefined, never]],
  ])("whose %s never answers holds up nobody else", async (_, waits) => {
    const numbers = cache(remote(...waits).store, t.int);
    numbers.wrap("k", () => 1);
    expect(
      await within(
        600,
        numbers.wrap("k", () => 1),
      ),
    ).toBe(1);
  });

  test("whose timers have ended, as with a Workers request, is replaced", async () => {
    const numbers = cache(t.int);
    numbers.wrap("k", never);
    await vi.advanceTimersByTimeAsync(1);
    vi.clearAllTimers();
    expect(
      await within(
        600,
        numbers.wrap("k", () => 2),
      ),
    ).toBe(2);
  });

  test("goes on for those who stay, when one gives up", async () => {
    const [numbers, stop, load] = [cache(t.int), new AbortController(), vi.fn(() => after(5000, 1))];
    const leaving = rejection(numbers.wrap("k", load, { signal: stop.signal }));
    const staying = numbers.wrap("k", load);
    await vi.advanceTimersByTimeAsync(10);
    stop.abort();
    expect(await leaving).toBe(stop.signal.reason);
    expect([await within(5000, staying), await numbers.get("k"), load.mock.calls.length]).toEqual([1, 1, 1]);
  });

  test("is forgotten when all have given up", async () => {
    const [numbers, stop] = [cache(t.int), new AbortController()];
    const calls = [1, 2].map(() => rejection(numbers.wrap("k", () => after(5000, 1), { signal: stop.signal })));
    await vi.advanceTimersByTimeAsync(10);
    stop.abort();
    await Promise.all(calls);
    expect(await numbers.wrap("k", () => 2)).toBe(2);
    await vi.advanceTimersByTimeAsync(6000);
    expect([await numbers.get("k"), vi.getTimerCount()]).toEqual([2, 0]);
  });

  test("does not start for a caller who has given up", async () => {
    const [load, stop] = [vi.fn(), new AbortController()];
    const numbers = cache(remote().store, t.int);
    const early = rejection(numbers.wrap("a", load, { signal: stop.signal }));
    stop.abort();
    await within(20, Promise.all([early, rejection(numbers.wrap("b", load, { signal: stop.signal }))]));
    expect(load).not.toHaveBeenCalled();
  });
});

test("a burst keeps only a few compressions off the event loop", async () => {
  let [running, most] = [0, 0];
  const offLoop = async (bytes) => {
    most = Math.max(most, ++running);
    await after(5);
    running--;
    return bytes;
  };
  const [shrink, grow] = [() => Uint8Array.of(1), () => Buffer.from('"a"')];
  const compression = {
    name: "mock",
    compress: shrink,
    decompress: grow,
    compressAsync: () => offLoop(shrink()),
    decompressAsync: () => offLoop(grow()),
  };
  const texts = cache(t.string, { coding: { format: json, compression } });
  const keys = [...Array(100).keys()];
  await within(10, Promise.all(keys.map((key) => texts.set(key, "a".repeat(44_000)))));
  expect(await within(10, Promise.all(keys.map(texts.get)))).toEqual(keys.map(() => "a"));
  expect(most).toBe(8);
});

test("a load within another cache's load of that key does not keep the outer one from being cached", async () => {
  const store = new Map();
  const [long, short] = [cache(store, t.int, { ttl: 60_000 }), cache(store, t.int, { ttl: 20 })];
  await long.wrap("k", () => short.wrap("k", () => 1));
  await vi.advanceTimersByTimeAsync(40);
  expect(await long.get("k")).toBe(1);
});

test("an entry that Keyv cannot unwrap is a miss, also where it throws its store's errors", async () => {
  const store = new Map();
  await cache(new Keyv({ store }), t.int).set("k", 5);
  const deserialize = () => Promise.reject(new RangeError("not ours"));
  const onError = vi.fn();
  const numbers = cache(new Keyv({ store, deserialize, throwOnErrors: true }), t.int, { onError });
  expect([await numbers.wrap("k", () => 1), onError.mock.calls.length]).toEqual([1, 1]);
});
