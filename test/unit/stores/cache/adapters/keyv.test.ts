import { EventEmitter } from "node:events";
import { DecodeError, t } from "bytefold";
import { cache } from "bytefold/cache";
import { Keyv } from "keyv";
import { describe, expect, test, vi } from "vitest";
import { rejection } from "../../../../support/helpers.js";

test("an entry that Keyv cannot unwrap is a miss, also where it throws its store's errors", async () => {
  const store = new Map();
  await cache(new Keyv({ store }), t.int).set("k", 5);
  const deserialize = () => Promise.reject(new RangeError("not ours"));
  const onError = vi.fn();
  const numbers = cache(new Keyv({ store, deserialize, throwOnErrors: true }), t.int, { onError });
  expect([await numbers.wrap("k", () => 1), onError.mock.calls.length]).toEqual([1, 1]);
});

describe("Keyv's store", () => {
  test("may fail, which with throwOnErrors is no miss", async () => {
    const down = new Error("connection lost");
    const fail = () => Promise.reject(down);
    const keyv = new Keyv({ store: { get: fail, set: fail, delete: fail, clear: fail }, throwOnErrors: true });
    const numbers = cache(keyv, t.int);
    for (const work of [
      () => numbers.get("k"),
      () => numbers.set("k", 1),
      () => numbers.delete("k"),
      () => numbers.wrap("k", () => 1),
    ]) {
      expect(await rejection(work())).toBe(down);
    }
  });

  test("may fail behind a Keyv that hides it, where a write is still not taken for done", async () => {
    const fail = () => Promise.reject(new Error("connection lost"));
    const keyv = new Keyv({ store: { get: fail, set: fail, delete: fail, clear: fail } });
    expect((await rejection(cache(keyv, t.int).set("k", 1))).message).toMatch(/could not store/);
    expect([await cache(keyv, t.int).get("k"), keyv.throwOnErrors]).toEqual([undefined, false]);
  });

  test("may fail behind a Keyv that hides it, where a delete throws and leaves no listener", async () => {
    const down = new Error("connection lost");
    const keyv = new Keyv({ store: Object.assign(new Map(), { delete: () => Promise.reject(down) }) });
    const numbers = cache(keyv, t.int);
    const errors = await Promise.all(Array.from({ length: 200 }, (_, key) => rejection(numbers.delete(key))));
    expect([new Set(errors), keyv.listeners("error")]).toEqual([new Set([down]), []]);
  });

  test("may tell of a failure by an event alone, which fails no write that has landed", async () => {
    const held = new Map();
    const store = Object.assign(new EventEmitter(), {
      get: (key) => held.get(key),
      set(key, text) {
        if (key.endsWith("lost")) store.emit("error", new Error("out of memory"));
        else held.set(key, text);
      },
      delete: (key) => held.delete(key),
      clear: () => held.clear(),
    });
    const numbers = cache(new Keyv({ store }), t.int);
    const [lost, kept] = await Promise.allSettled([numbers.set("lost", 1), numbers.set("kept", 2)]);
    expect([lost.reason.cause.message, kept.status]).toEqual(["out of memory", "fulfilled"]);
  });

  test("may hold junk, which is a miss", async () => {
    const onError = vi.fn();
    expect(
      await cache(new Keyv({ store: new Map([["keyv:k", "{junk"]]) }), t.int, { onError }).get("k"),
    ).toBeUndefined();
    expect(onError).toHaveBeenCalledWith(expect.any(DecodeError), "k");
  });
});
