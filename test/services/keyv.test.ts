import { randomUUID } from "node:crypto";
import { EventEmitter } from "node:events";
import KeyvRedis5 from "@keyv/redis";
import { DecodeError, t } from "bytefold";
import { cache } from "bytefold/cache";
import { createCache } from "cache-manager";
import { Redis } from "ioredis";
import Keyv5 from "keyv";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { cacheSuite } from "../support/cache-suite.js";
import { failure, rejection } from "../support/helpers.js";
import { Keyv as Keyv6, KeyvRedis as KeyvRedis6 } from "./keyv6/index.js";
import { serverUrl } from "./servers.js";

const url = serverUrl("REDIS_URL");
const admin = new Redis(url);
afterAll(() => admin.quit());

describe.each([
  ["Keyv 5", Keyv5, KeyvRedis5],
  ["Keyv 6", Keyv6, KeyvRedis6],
])("%s", (name, Keyv, KeyvRedis) => {
  const shared = new Keyv(new KeyvRedis(url));
  afterAll(() => shared.disconnect());
  cacheSuite(name, () => ({ store: shared, putForeign: (key, text) => shared.set(key, text) }));

  /** A Keyv whose Redis user can be forbidden commands. */
  async function restricted() {
    const user = randomUUID();
    await admin.acl("SETUSER", user, "on", ">secret", "~*", "+@all");
    const keyv = new Keyv(new KeyvRedis(url.replace("//", `//${user}:secret@`)));
    onTestFinished(() => keyv.disconnect());
    const logged = [];
    keyv.on("error", (error) => logged.push(error));
    const forbid = (...commands) => admin.acl("SETUSER", user, ...commands.map((command) => `-${command}`));
    return { keyv, logged, forbid, numbers: cache(keyv, t.int, { prefix: user, ttl: 60_000 }) };
  }

  test("each error of Redis is thrown, and the user's own calls are as they were", async () => {
    const { keyv, logged, forbid, numbers } = await restricted();
    await numbers.set("k", 1);
    await forbid("get", "set", "del", "unlink");
    for (const work of [() => numbers.get("k"), () => numbers.set("k", 2), () => numbers.delete("k")]) {
      expect((await rejection(work())).message).toMatch(/NOPERM/);
    }
    expect(logged.length).toBeGreaterThanOrEqual(3);
    expect([await keyv.get("k"), await keyv.delete("k")]).toEqual([undefined, false]);
    expect([keyv.throwOnErrors, keyv.opts?.throwOnErrors, keyv.store.throwOnErrors].filter(Boolean)).toEqual([]);
  });

  test("a failed write is not blamed on a miss beside it", async () => {
    const { forbid, numbers } = await restricted();
    await numbers.get("connected");
    await forbid("set");
    const outcomes = await Promise.allSettled([numbers.set("a", 1), numbers.get("b"), numbers.delete("c")]);
    expect(outcomes.map(({ status }) => status)).toEqual(["rejected", "fulfilled", "fulfilled"]);
  });

  test("an adapter that tells of errors only by events is heard, and is left with no listener of ours", async () => {
    const down = new Error("down");
    const adapter = Object.assign(new EventEmitter(), { opts: {}, capabilities: { expires: true }, clear: vi.fn() });
    for (const method of ["get", "set", "delete"]) adapter[method] = async () => void adapter.emit("error", down);
    const keyv = new Keyv({ store: adapter }).on("error", () => undefined);
    const numbers = cache(keyv, t.int);
    const calls = [numbers.get("a"), numbers.set("b", 1), numbers.delete("c")];
    expect(await Promise.all(calls.map(rejection))).toEqual([down, down, down]);
    expect(adapter.listenerCount("error")).toBe(1);
  });

  test("what Keyv cannot unwrap is a miss", async () => {
    const [key, onError] = [randomUUID(), vi.fn()];
    await shared.set(key, 1, 60_000);
    await admin.set((await admin.keys(`*${key}`))[0], "{junk");
    expect(await cache(shared, t.int, { onError }).get(key)).toBeUndefined();
    expect(onError).toHaveBeenCalledWith(expect.any(DecodeError), key);
  });
});

test("what stands above or below a Keyv is refused, with the way to it", () => {
  expect(failure(() => cache(createCache(), t.int)).message).toMatch(/stores\[0\]/);
  for (const KeyvRedis of [KeyvRedis5, KeyvRedis6]) {
    expect(failure(() => cache(new KeyvRedis(url), t.int)).message).toMatch(/new Keyv\(adapter\)/);
  }
});
