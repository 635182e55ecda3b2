import { randomUUID } from "node:crypto";
import { join } from "node:path";
import KeyvRedis5 from "@keyv/redis";
import { DecodeError, t } from "bytefold";
import { cache } from "bytefold/cache";
import { createCache } from "cache-manager";
import { Cacheable, CacheableMemory } from "cacheable";
import { Redis } from "ioredis";
import Keyv5 from "keyv";
import { KeyvFile } from "keyv-file";
import Keyv4 from "keyv4";
import { lru } from "tiny-lru";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { cacheSuite } from "../support/cache-suite.js";
import { failure, rejection, scratchFolder } from "../support/helpers.js";
import { Keyv as Keyv6, KeyvRedis as KeyvRedis6 } from "./keyv6/index.js";
import { serverUrl } from "./servers.js";

const url = serverUrl("REDIS_URL");
const admin = new Redis(url);
afterAll(() => admin.quit());

describe.each([
  ["Keyv 5", Keyv5, KeyvRedis5],
  ["Keyv 6", Keyv6, KeyvRedis6],
])("%s", (name, Keyv, KeyvRedis) => {
  const shared = new Keyv(new KeyvRedis(url), { namespace: randomUUID() });
  afterAll(() => shared.disconnect());
  cacheSuite(name, () => ({ store: shared, putForeign: (key, text) => shared.set(key, text) }));

  test("each error of Redis is thrown, with the settings that the docs give", async () => {
    const user = randomUUID();
    await admin.acl("SETUSER", user, "on", ">secret", "~*", "+@all");
    const store = new KeyvRedis(url.replace("//", `//${user}:secret@`), { throwOnErrors: true });
    const keyv = new Keyv({ store, throwOnErrors: true });
    onTestFinished(() => keyv.disconnect());
    const numbers = cache(keyv, t.int, { prefix: user, ttl: 60_000 });
    await numbers.set("k", 1);
    await admin.acl("SETUSER", user, "-get", "-set", "-del", "-unlink");
    for (const work of [() => numbers.get("k"), () => numbers.set("k", 2), () => numbers.delete("k")]) {
      expect((await rejection(work())).message).toMatch(/NOPERM/);
    }
  });

  const adapter = new KeyvRedis(url);
  afterAll(() => adapter.disconnect());
  cacheSuite(
    `the bare adapter of ${name}`,
    () => ({
      store: adapter,
      putForeign: (key, text) => adapter.set(key, text),
    }),
    { listsKeys: false },
  );

  test("a bare adapter has Redis free the entry", async () => {
    const key = randomUUID();
    await cache(adapter, t.int).set(key, 1, { ttl: 60_000 });
    expect(Math.round((await admin.pttl((await admin.keys(`*${key}`))[0])) / 10_000)).toBe(6);
  });

  test("what Keyv cannot unwrap is a miss", async () => {
    const [key, onError] = [randomUUID(), vi.fn()];
    await shared.set(key, 1, 60_000);
    await admin.set((await admin.keys(`*${key}`))[0], "{junk");
    expect(await cache(shared, t.int, { onError }).get(key)).toBeUndefined();
    expect(onError).toHaveBeenCalledWith(expect.any(DecodeError), key);
  });
});

for (const [name, create] of Object.entries({
  "Keyv 4": () => new Keyv4(),
  CacheableMemory: () => new CacheableMemory(),
  Cacheable: () => new Cacheable(),
  "tiny-lru": () => lru(100),
  "a bare KeyvFile": () => new KeyvFile({ filename: join(scratchFolder(), "cache.json"), writeDelay: 1 }),
})) {
  cacheSuite(
    name,
    () => {
      const store = create();
      return { store, putForeign: (key, text) => store.set(key, text) };
    },
    { listsKeys: !name.startsWith("Cacheable") },
  );
}

test("a cache-manager is refused, with the way to its Keyv", () => {
  expect(failure(() => cache(createCache(), t.int)).message).toMatch(/stores\[0\]/);
});
