import { randomBytes, randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { ByteCoding, DecodeError, DefinitionError, Model, t } from "bytefold";
import { cache } from "bytefold/cache";
import { describe, expect, test, vi } from "vitest";
import { rejection } from "./helpers.js";

class Photo extends Model({ takenAt: t.date, pixels: t.bytes }) {}
const photoOf = (length) => new Photo({ takenAt: new Date(5), pixels: Uint8Array.from({ length }, (_, at) => at) });

/**
 * What must hold on every store. `open` gives the store, and a way to put something else under a key.
 * `listsKeys` says whether `clear` works on it.
 */
export function cacheSuite(name, open, { listsKeys = true } = {}) {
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

    test("reads, writes and deletes many keys, where one bad entry is one miss", async () => {
      const { cacheOf, putForeign, prefix } = setUp();
      const onError = vi.fn();
      const photos = cacheOf(Photo, { onError });
      const keys = [...Array(40).keys(), "{tag}a", "{tag}b"];
      const values = keys.map((_, at) => photoOf(at === 3 ? 50_000 : at));
      await photos.setMany(keys.map((key, at) => [key, values[at]]));
      await putForeign(`${prefix}foreign`, "7");
      const found = await photos.getMany(["none", "foreign", ...keys, 0]);
      expect(found).toStrictEqual([undefined, undefined, ...values, values[0]]);
      expect(onError.mock.calls).toEqual([[expect.any(DecodeError), `${prefix}foreign`]]);
      expect(await photos.deleteMany(["none", ...keys.slice(1), 1])).toBe(keys.length - 1);
      expect(await photos.getMany([0, 1, "{tag}a"])).toStrictEqual([values[0], undefined, undefined]);
      expect([await photos.getMany([]), await photos.setMany([]), await photos.deleteMany([])]).toEqual([
        [],
        undefined,
        0,
      ]);
    });

    test("keeps the order of calls for many keys and for one", async () => {
      const numbers = setUp().cacheOf(t.int);
      const calls = [
        numbers.setMany(Object.entries({ a: 1, b: 1, c: 1 })),
        numbers.set("a", 2),
        numbers.deleteMany(["b"]),
      ];
      expect(await numbers.getMany(["a", "b", "c"])).toEqual([2, undefined, 1]);
      expect(await Promise.all(calls)).toEqual([undefined, undefined, 1]);
      expect(await numbers.getMany(["a", "b", "c"])).toEqual([2, undefined, 1]);
    });

    test("loads the missing ones of many keys at once, and expires them", async () => {
      const numbers = setUp().cacheOf(t.int);
      await numbers.set(1, 10);
      const load = vi.fn((keys) => keys.map((key) => (key === 3 ? undefined : key * 10)));
      expect(await numbers.wrapMany([2, 1, 3, 2, 4], load)).toEqual([20, 10, undefined, 20, 40]);
      expect(await numbers.wrapMany([2, 3, 4, 5], load, { ttl: 20 })).toEqual([20, undefined, 40, 50]);
      expect(load.mock.calls).toEqual([[[2, 3, 4]], [[3, 5]]]);
      await sleep(100);
      expect(await numbers.getMany([4, 5])).toEqual([40, undefined]);
    });

    test(listsKeys ? "clears its prefix, which is text, and no other" : "refuses to clear", async () => {
      const { cacheOf, prefix } = setUp();
      const [mine, ...others] = ["[ab]*", "a", "[ab]"].map((end) => cacheOf(t.int, { prefix: prefix + end }));
      const keys = [...Array(20).keys()];
      for (const numbers of [mine, ...others]) await numbers.setMany(keys.map((key) => [key, key]));
      if (listsKeys) await mine.clear();
      else expect(await rejection(mine.clear())).toBeInstanceOf(DefinitionError);
      expect(await mine.getMany(keys)).toEqual(listsKeys ? keys.map(() => undefined) : keys);
      for (const numbers of others) expect(await numbers.getMany(keys)).toEqual(keys);
    });

    test.each(["json", "msgpack", "yaml+gzip"])(
      "moves between entries with a label and without, in %s",
      async (coding) => {
        const { cacheOf } = setUp();
        const bare = cacheOf(t.any, { coding, label: false, ttl: undefined });
        const labelled = cacheOf(t.any, { unlabelled: coding });
        const values = [{ a: [1, "é"] }, 1234, "1234", "true", false, "", "json", "x".repeat(40_000)];
        for (const [writer, reader] of [
          [bare, bare],
          [bare, labelled],
          [labelled, bare],
        ]) {
          await writer.setMany(values.entries());
          expect(await reader.getMany(values.keys())).toEqual(values);
        }
      },
    );
  });
}
