import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { json } from "bytefold/json";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { randomFrom } from "../../../fuzz/mutate.js";
import { after, never, remote, within } from "../../../support/slow-stores.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const KEYS = ["a", "b"];
const [SLOWEST, LOADER] = [1500, 3000];

/** Each call takes effect after one delay, and is answered after another or never. */
function unreliable(map, below, isSlow, isLossy) {
  const [lost, stalled] = [new Set(), new Set()];
  const call = (name) => async (key, entry) => {
    const isLost = isLossy && name !== "keys" && below(12) === 0;
    // A write that is both late and unanswered cannot be noticed by anyone.
    const delay = () => (isSlow && !isLost && below(6) === 0 ? below(SLOWEST) : below(30));
    const [there, back] = [delay(), delay()];
    const stall = (name === "set" || name === "delete") && setTimeout(() => stalled.add(key), 500);
    await after(there);
    const result = name === "keys" ? [...map.keys()] : map[name](key, entry);
    if (isLost) clearTimeout(stall);
    if (isLost) await new Promise(() => lost.add(Symbol(name)));
    await after(back);
    clearTimeout(stall);
    return result;
  };
  return { lost, stalled, store: { get: call("get"), set: call("set"), delete: call("delete"), keys: call("keys") } };
}

/** Every value is written once, so a read names the write that it saw. */
async function run(seed, isSlow, isLossy) {
  const below = randomFrom(seed * 7919);
  const map = new Map();
  const { store, lost, stalled } = unreliable(map, below, isSlow, isLossy);
  const caches = [cache(store, t.int, { prefix: "n:" }), cache(store, t.int, { prefix: "n:" })];
  const history = Object.fromEntries(KEYS.map((key) => [key, [{ value: undefined }]]));
  const loaded = Object.fromEntries(KEYS.map((key) => [key, new Map()]));
  const [faults, open] = [[], new Set()];
  let clearing = 0;

  /**
   * A read gives the latest write before it, a later one, or a load that no write had overtaken by then.
   * Only after a write to its key has taken half a second may it miss instead.
   */
  const mayGive = (key, since, value) =>
    history[key].slice(since - 1).some((write) => write.value === value) ||
    loaded[key].get(value) >= since ||
    (value === undefined && stalled.has(`n:${key}`));

  async function call(id) {
    const [numbers, kind, isMany] = [caches[below(2)], below(21), below(3) === 0];
    const keys = isMany || kind === 10 ? KEYS : [KEYS[below(2)]];
    const since = keys.map((key) => history[key].length);
    if (kind <= 10) {
      for (const key of keys) history[key].push({ value: kind < 8 ? id : undefined });
      if (kind === 10) {
        clearing++;
        return numbers.clear().then(() => clearing--);
      }
      if (kind >= 8) return isMany ? numbers.deleteMany(keys) : numbers.delete(keys[0]);
      return isMany ? numbers.setMany(keys.map((key) => [key, id])) : numbers.set(keys[0], id);
    }
    const load = (missing) => {
      for (const key of missing) loaded[key].set(id, history[key].length);
      return after(below(4) === 0 ? below(LOADER) : below(20)).then(() => missing.map(() => id));
    };
    const one = () => (kind < 17 ? numbers.get(keys[0]) : numbers.wrap(keys[0], async () => (await load(keys))[0]));
    const values = isMany ? await (kind < 17 ? numbers.getMany(keys) : numbers.wrapMany(keys, load)) : [await one()];
    for (const [at, key] of keys.entries())
      if (!mayGive(key, since[at], values[at])) faults.push(`call ${id} read ${values[at]} from ${key}`);
  }

  for (let id = 1; id <= 60; id++) {
    const start = Date.now();
    open.add(id);
    call(id).then(() => {
      open.delete(id);
      if (Date.now() - start > 12 * SLOWEST + LOADER) faults.push(`call ${id} took too long`);
    });
    if (below(3) === 0) await vi.advanceTimersByTimeAsync(below(8) === 0 ? below(900) : below(40));
  }
  await vi.runAllTimersAsync();

  if (open.size > lost.size) faults.push(`${open.size} calls hang on ${lost.size} lost replies`);
  const direct = cache({ get: (key) => map.get(key), set: vi.fn(), delete: vi.fn() }, t.int, { prefix: "n:" });
  // A clear that waits for a lost reply has not reached every key.
  for (const key of clearing > 0 ? [] : KEYS) {
    const value = await direct.get(key);
    if (!mayGive(key, history[key].length, value)) faults.push(`the store ends with ${value} for ${key}`);
  }
  return faults;
}

test.each([
  ["quick", false, false],
  ["slow", true, false],
  ["lossy", false, true],
  ["slow and lossy", true, true],
])("two caches on a %s store read their writes, leave the last one, and wait for no lost reply", async (_, ...kind) => {
  const first = Number(process.env.PROPERTY_SEED ?? 1);
  for (let seed = first; seed < first + Number(process.env.PROPERTY_RUNS ?? 25); seed++)
    expect({ seed, faults: await run(seed, ...kind) }).toEqual({ seed, faults: [] });
});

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
    expect([await stored.get("k"), await within(10, numbers.get("k"))]).toEqual([2, 2]);
    await vi.advanceTimersByTimeAsync(30_000);
    await within(10, numbers.set("k", 3));
    await stored.set("k", 4);
    expect(await within(10, numbers.get("k"))).toBe(4);
  });

  test.each([2000, 100_000])("leave a miss when the first lands after %i ms, and none is sent twice", async (time) => {
    const { store, stored } = remote(() => after(time));
    const numbers = cache(store, t.int);
    expect(await within(time + 20, Promise.all([numbers.set("k", 1), numbers.set("k", 2)]))).toHaveLength(2);
    expect([await stored.get("k"), store.set.mock.calls.length]).toEqual([undefined, 2]);
  });

  test("keep the later one when the first only answers late", async () => {
    const { store, stored } = remote();
    store.set.mockImplementationOnce((...args) => store.set(...args).then(() => after(2000)));
    const numbers = cache(store, t.int);
    expect(await within(2020, Promise.all([numbers.set("k", 1), numbers.set("k", 2)]))).toHaveLength(2);
    expect(await stored.get("k")).toBe(2);
  });

  test("keep the later one when both are slow and land in order", async () => {
    const { store, stored } = remote(
      () => after(600),
      () => after(700),
      () => after(5),
      () => after(200),
    );
    const numbers = cache(store, t.int);
    expect(await within(1500, Promise.all([numbers.set("k", 1), numbers.set("k", 2)]))).toHaveLength(2);
    expect(await stored.get("k")).toBe(2);
  });

  test("take the later one's outcome when the first fails late", async () => {
    const { store, stored } = remote(() => after(2000).then(() => Promise.reject(new Error("reset"))));
    const numbers = cache(store, t.int);
    expect(await within(2020, Promise.all([numbers.set("k", 1), numbers.set("k", 2)]))).toHaveLength(2);
    expect(await stored.get("k")).toBe(2);
  });

  test.each([150, 1100])("leave no stalled one in place after 31 s and %i other keys", async (count) => {
    const { store, stored } = remote(() => after(32_000));
    const numbers = cache(store, t.int);
    const both = Promise.all([numbers.set("k", 1), numbers.set("k", 2)]);
    await vi.advanceTimersByTimeAsync(31_000);
    await within(10, Promise.all(Array.from({ length: count }, (_, key) => numbers.set(key, 0))));
    expect(await within(1100, both)).toHaveLength(2);
    expect(await stored.get("k")).toBeUndefined();
  });

  test("do not bring back what another client has deleted, when an earlier one's compression ends", async () => {
    const { store, stored } = remote();
    const shrink = () => Uint8Array.of(1);
    const compression = {
      name: "mock",
      compress: shrink,
      decompress: shrink,
      compressAsync: () => after(100, shrink()),
    };
    const texts = cache(store, t.string, { coding: { format: json, compression } });
    const large = texts.set("k", "a".repeat(44_000));
    await within(10, texts.set("k", "v2"));
    expect(await stored.delete("k")).toBe(true);
    expect(await within(200, large)).toBeUndefined();
    expect([await within(10, texts.get("k")), store.set.mock.calls.length]).toEqual([undefined, 1]);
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
