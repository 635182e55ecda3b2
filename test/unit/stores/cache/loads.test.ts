import { getEventListeners } from "node:events";
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { rejection } from "../../../support/helpers.js";
import { after, never, remote, within } from "../../../support/slow-stores.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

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

test("a load within another cache's load of that key does not keep the outer one from being cached", async () => {
  const store = new Map();
  const [long, short] = [cache(store, t.int, { ttl: 60_000 }), cache(store, t.int, { ttl: 20 })];
  await long.wrap("k", () => short.wrap("k", () => 1));
  await vi.advanceTimersByTimeAsync(40);
  expect(await long.get("k")).toBe(1);
});

test("a hung load takes no new callers once its starter has given up", async () => {
  const numbers = cache(t.int);
  const [first, second] = [new AbortController(), new AbortController()];
  const calls = [first, second].map(({ signal }) => rejection(numbers.wrap("k", never, { signal })));
  await vi.advanceTimersByTimeAsync(10);
  first.abort();
  expect(
    await within(
      1,
      numbers.wrap("k", () => 1),
    ),
  ).toBe(1);
  second.abort();
  expect((await Promise.all(calls)).map(({ name }) => name)).toEqual(["AbortError", "AbortError"]);
  expect(await numbers.get("k")).toBe(1);
});

test("a load that was given up is not cached over the next one", async () => {
  const numbers = cache(t.int);
  const starter = new AbortController();
  rejection(numbers.wrap("k", () => after(100, 1), { signal: starter.signal }));
  const stayed = numbers.wrap("k", never);
  await vi.advanceTimersByTimeAsync(10);
  starter.abort();
  expect(await within(100, Promise.all([stayed, numbers.wrap("k", () => 2)]))).toEqual([1, 2]);
  expect(await numbers.get("k")).toBe(2);
});

test("callers that share a signal share one listener, and leave none", async () => {
  const numbers = cache(t.int);
  const { signal } = new AbortController();
  const calls = Promise.all(Array.from({ length: 30 }, (_, key) => numbers.wrap(key, () => after(5, key), { signal })));
  expect(getEventListeners(signal, "abort")).toHaveLength(1);
  expect(await within(10, calls)).toHaveLength(30);
  expect(getEventListeners(signal, "abort")).toHaveLength(0);
});

test("a busy key is filled by a loader that is slower than each caller's patience", async () => {
  const numbers = cache(t.int);
  const load = vi.fn(() => after(300, 1));
  for (let time = 0; time < 320; time += 20) {
    const caller = new AbortController();
    setTimeout(() => caller.abort(), 200);
    numbers.wrap("k", load, { signal: caller.signal }).catch(() => undefined);
    await vi.advanceTimersByTimeAsync(20);
  }
  expect([await numbers.get("k"), load.mock.calls.length]).toEqual([1, 2]);
});
