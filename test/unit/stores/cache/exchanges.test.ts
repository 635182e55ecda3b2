import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { failure, rejection } from "../../../support/helpers.js";
import { never, remote, within } from "../../../support/slow-stores.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

describe("a timeout", () => {
  test.each([
    ["get", "a"],
    ["set", "a", 1],
    ["delete", "a"],
    ["wrap", "a", () => 1],
    ["getMany", ["a"]],
    ["setMany", [["a", 1]]],
    ["deleteMany", ["a"]],
    ["wrapMany", ["a"], () => [1]],
    ["clear"],
  ])("fails %s on a store that does not answer", async (method, ...args) => {
    const numbers = cache({ get: never, set: never, delete: never, keys: never }, t.int, { timeout: 50, prefix: "n" });
    const error = rejection(numbers[method](...args));
    expect(await within(40, error)).toBe("late");
    expect(await within(20, error)).toMatchObject({ name: "TimeoutError", message: expect.stringContaining("50 ms") });
  });

  test("goes to the handlers, and only for the keys that were slow", async () => {
    const { store, stored } = remote(never, undefined, never);
    await stored.set("b", 2);
    const [onReadError, onWriteError] = [vi.fn(), vi.fn()];
    const numbers = cache(store, t.int, { timeout: 50, onReadError, onWriteError });
    expect(
      await within(
        110,
        numbers.wrapMany(["a", "b"], () => [1]),
      ),
    ).toEqual([1, 2]);
    for (const handler of [onReadError, onWriteError]) expect(handler.mock.calls).toEqual([[expect.any(Error), "a"]]);
  });

  test("leaves no timer behind, and must be a time", async () => {
    expect(await within(5, cache(remote().store, t.int, { timeout: 60_000 }).get("a"))).toBeUndefined();
    expect(vi.getTimerCount()).toBe(0);
    for (const timeout of [0, "5", 2 ** 31])
      expect(failure(() => cache(t.int, { timeout })).message).toMatch(/timeout/);
  });
});

test("a store with no call for many keys gets a few at a time", async () => {
  const { store } = remote();
  const numbers = cache(store, t.int);
  const keys = [...Array(40).keys()];
  for (const [method, call] of [
    ["set", () => numbers.setMany(keys.entries())],
    ["get", () => numbers.getMany(keys)],
  ]) {
    const done = call();
    await vi.advanceTimersByTimeAsync(1);
    expect(store[method]).toHaveBeenCalledTimes(16);
    expect(await within(20, done)).toEqual(method === "get" ? keys : undefined);
  }
});

test("reads hit where the program has another class as its global Promise", async () => {
  const { store, stored } = remote();
  await stored.set("a", 1);
  vi.stubGlobal("Promise", class extends Promise {});
  const found = cache(store, t.int).get("a");
  vi.unstubAllGlobals();
  expect(await within(10, found)).toBe(1);
});
