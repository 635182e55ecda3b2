import { DecodeError, EncodeError, t } from "bytefold";
import { cache } from "bytefold/cache";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { rejection } from "../../../support/helpers.js";
import { after, remote, within } from "../../../support/slow-stores.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

function watched(store, options) {
  const events = [];
  const numbers = cache(store, t.int, { prefix: "n:", onEvent: (event) => events.push(event), ...options });
  return { numbers, told: () => events.splice(0).map((event) => Object.values(event)) };
}

test("each step is told with its key, size and time", async () => {
  const { numbers, told } = watched(remote().store);
  await within(
    50,
    numbers.wrap("a", () => after(20, 1)),
  );
  await within(50, numbers.get("a"));
  await within(50, numbers.delete("a"));
  expect(told()).toEqual([
    ["miss", "n:a", 0, 5],
    ["load", "n:a", 0, 20],
    ["write", "n:a", 9, 5],
    ["hit", "n:a", 9, 5],
    ["delete", "n:a", 0, 10],
  ]);
});

test("every caller and every key counts, also where they share a load", async () => {
  const { numbers, told } = watched(new Map());
  await numbers.set("a", 1);
  await Promise.all([numbers.wrap("b", () => 2), numbers.wrapMany(["a", "b", "c"], () => [3])]);
  await numbers.getMany(["a", "d"]);
  const events = told().map(([kind, key]) => `${kind} ${key.at(-1)}`);
  expect(events.sort().join()).toBe("hit a,hit a,load b,load c,miss b,miss b,miss c,miss d,write a,write b,write c");
});

test("errors of an entry, a value, a loader and the store are told", async () => {
  const down = new Error("down");
  const { numbers, told } = watched(new Map([["n:a", Buffer.from("?")]]));
  await numbers.get("a");
  await rejection(numbers.set("a", "text"));
  await rejection(numbers.wrap("b", () => Promise.reject(down)));
  expect(told()).toEqual([
    ["error", "n:a", 0, 0, expect.any(DecodeError)],
    ["miss", "n:a", 0, 0],
    ["error", "n:a", 0, 0, expect.any(EncodeError)],
    ["miss", "n:b", 0, 0],
    ["error", "n:b", 0, 0, down],
  ]);
  const fail = () => Promise.reject(down);
  const broken = watched(remote(fail, fail).store, { onReadError() {}, onWriteError() {} });
  await broken.numbers.wrap("a", () => 1);
  expect(broken.told().map(([kind]) => kind)).toEqual(["error", "miss", "load", "error"]);
});

test("what the listener throws or rejects with fails no call", async () => {
  for (const onEvent of [() => JSON.parse("{"), () => Promise.reject(new Error("metrics"))]) {
    const numbers = cache(t.int, { onEvent });
    expect([await numbers.wrap("a", () => 1), await numbers.get("a")]).toEqual([1, 1]);
  }
});
