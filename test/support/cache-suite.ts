import { randomBytes, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { ByteCoding, DecodeError, Model, t } from "bytefold";
import { cache } from "bytefold/cache";
import { describe, expect, test, vi } from "vitest";
import { rejection } from "./helpers.js";

class Photo extends Model({ takenAt: t.date, pixels: t.bytes }) {}
const photoOf = (length) => new Photo({ takenAt: new Date(5), pixels: Uint8Array.from({ length }, (_, at) => at) });

/** What must hold on every store. `open` gives the store, and a way to put something else under a key. */
export function cacheSuite(name, open) {
  describe(`a cache in ${name}`, () => {
    const setUp = () => {
      const { store, putForeign } = open();
      const prefix = `${randomUUID()}:`;
      return {
        prefix,
        putForeign,
        cacheOf: (type, options) => cache(store, type, { prefix, ttl: 60_000, ...options }),
      };
    };

    test.each([256, 100_000])("keeps a class with %i bytes of binary data", async (length) => {
      const photos = setUp().cacheOf(Photo, { ttl: length > 256 ? 60_000 : undefined });
      expect(await photos.get("a")).toBeUndefined();
      await photos.set("a", photoOf(length));
      expect(await photos.get("a")).toStrictEqual(photoOf(length));
      expect([await photos.delete("a"), await photos.delete("a"), await photos.get("a")]).toEqual([
        true,
        false,
        undefined,
      ]);
    });

    test("forgets after the ttl, in milliseconds", async () => {
      const numbers = setUp().cacheOf(t.int);
      await numbers.set("short", 1, { ttl: 20.5 });
      await numbers.set("long", 2);
      await sleep(100);
      expect([await numbers.get("short"), await numbers.get("long")]).toEqual([undefined, 2]);
    });

    test("reads its entries after the coding changes, scalars too", async () => {
      const { cacheOf } = setUp();
      for (const coding of Object.values(ByteCoding)) {
        for (const value of [49, 1, "no", "x".repeat(5000)]) {
          await cacheOf(t.any, { coding }).set("a", value);
          expect(await cacheOf(t.any, { coding: "yaml+zlib" }).get("a")).toBe(value);
        }
      }
    });

    test("runs one load for concurrent callers, and takes a cached null for a hit", async () => {
      const maybe = setUp().cacheOf(t.int.nullable());
      const load = vi.fn(() => sleep(5, null));
      expect(await Promise.all([maybe.wrap("a", load), maybe.wrap("a", load)])).toEqual([null, null]);
      expect([await maybe.wrap("a", load), await maybe.get("a")]).toEqual([null, null]);
      expect(load).toHaveBeenCalledTimes(1);
    });

    test("a slow set is not overtaken by later calls, also of another cache", async () => {
      const { cacheOf } = setUp();
      const [texts, others] = [cacheOf(t.string), cacheOf(t.string)];
      const large = randomBytes(300_000).toString("hex");
      const calls = [texts.set("a", large), texts.get("a"), others.set("a", "small"), texts.get("a")];
      calls.push(texts.set("b", large), others.delete("b"), texts.set("c", "small"), texts.delete("c"));
      expect(await Promise.all(calls)).toEqual([
        undefined,
        large,
        undefined,
        "small",
        undefined,
        true,
        undefined,
        true,
      ]);
      expect(await Promise.all(["a", "b", "c"].map(texts.get))).toEqual(["small", undefined, undefined]);
    });

    test("does not cache a failed load", async () => {
      const numbers = setUp().cacheOf(t.int);
      const error = new Error("down");
      expect(await rejection(numbers.wrap("a", () => Promise.reject(error)))).toBe(error);
      expect(await numbers.wrap("a", () => 1)).toBe(1);
    });

    test("takes an entry that does not decode for a miss, and reports it", async () => {
      const { cacheOf, putForeign, prefix } = setUp();
      const onError = vi.fn();
      const numbers = cacheOf(t.int, { onError });
      await putForeign(`${prefix}foreign`, "7");
      await cacheOf(t.string).set("other", "text");
      expect([await numbers.get("foreign"), await numbers.wrap("other", () => 1), await numbers.get("other")]).toEqual([
        undefined,
        1,
        1,
      ]);
      expect(onError.mock.calls).toEqual(["foreign", "other"].map((key) => [expect.any(DecodeError), prefix + key]));
    });
  });
}
