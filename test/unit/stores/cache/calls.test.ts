import { DefinitionError, EncodeError, t } from "bytefold";
import { cache } from "bytefold/cache";
import { describe, expect, test, vi } from "vitest";
import { rejection } from "../../../support/helpers.js";
import { after } from "../../../support/slow-stores.js";

test("setMany stores nothing if a value does not fit, and says which", async () => {
  const numbers = cache(t.int);
  const error = await rejection(numbers.setMany(Object.entries({ a: 1, b: "2" })));
  expect([error instanceof EncodeError, error.record, await numbers.get("a")]).toEqual([true, 2, undefined]);
});

test("a string is no list of keys, and a key is no pair", async () => {
  const numbers = cache(t.int);
  for (const call of [numbers.getMany("ab"), numbers.deleteMany(7), numbers.setMany(["ab"]), numbers.getMany([{}])])
    expect(await rejection(call)).toBeInstanceOf(DefinitionError);
});

describe("wrapMany", () => {
  test("shares loads with wrap, both ways", async () => {
    const numbers = cache(t.int);
    const [many, one] = [
      vi.fn((keys) =>
        after(
          5,
          keys.map(() => 2),
        ),
      ),
      vi.fn(() => after(5, 1)),
    ];
    const calls = [numbers.wrap("a", one), numbers.wrapMany(["a", "b"], many), numbers.wrap("b", one)];
    expect(await Promise.all(calls)).toEqual([1, [1, 2], 2]);
    expect([many.mock.calls, one.mock.calls]).toEqual([[[["b"]]], [[]]]);
  });

  test("gives no undefined to a wrap that waited for it", async () => {
    const numbers = cache(t.int);
    const calls = [numbers.wrapMany(["a"], () => after(5, [undefined])), numbers.wrap("a", () => 1)];
    expect(await Promise.all(calls)).toEqual([[undefined], 1]);
  });

  test.each([
    ["too few values", () => [1], /one value for each of its 2 keys/],
    ["no list", () => new Map(), /one value for each/],
    ["values in another order", (keys) => keys.sort().map((key) => key), /order of its keys/],
  ])("caches nothing from a loader that gives %s", async (_, load, message) => {
    const numbers = cache(t.int);
    expect((await rejection(numbers.wrapMany([2, 1], load))).message).toMatch(message);
    expect(await numbers.getMany([1, 2])).toEqual([undefined, undefined]);
  });

  test("caches the others when one value does not fit, or has been overtaken", async () => {
    const onWriteError = vi.fn();
    const numbers = cache(t.int, { onWriteError });
    const load = () => numbers.set("c", 4).then(() => [1, "2", 3]);
    expect(await numbers.wrapMany(["a", "b", "c"], load)).toEqual([1, "2", 3]);
    expect(await numbers.getMany(["a", "b", "c"])).toEqual([1, undefined, 4]);
    expect(onWriteError.mock.calls).toEqual([[expect.any(EncodeError), "b"]]);
  });
});

describe("clear", () => {
  test("needs a prefix on a store that was given", async () => {
    const [own, map] = [cache(t.int), new Map([["a", 1]])];
    await own.set("a", 1);
    await own.clear();
    expect(await own.get("a")).toBeUndefined();
    expect((await rejection(cache(map, t.int).clear())).message).toMatch(/"prefix"/);
    expect(map.size).toBe(1);
  });

  test("outdates the loads before it, and spares the writes after it", async () => {
    const numbers = cache(new Map(), t.int, { prefix: "n:" });
    await numbers.setMany(Object.entries({ a: 1, b: 1 }));
    const calls = [numbers.wrap("c", () => after(5, 3)), numbers.clear(), numbers.get("a"), numbers.set("b", 2)];
    expect(await Promise.all(calls)).toEqual([3, undefined, undefined, undefined]);
    expect(await numbers.getMany(["a", "b", "c"])).toEqual([undefined, 2, undefined]);
  });
});
