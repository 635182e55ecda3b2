import { randomUUID } from "node:crypto";
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { createStorage, prefixStorage } from "unstorage";
import fsDriver from "unstorage/drivers/fs-lite";
import redisDriver from "unstorage/drivers/redis";
import { afterAll, expect, test } from "vitest";
import { cacheSuite } from "../support/cache-suite.js";
import { failure, scratchFolder } from "../support/helpers.js";
import { serverUrl } from "./servers.js";

const driver = redisDriver({ url: serverUrl("REDIS_URL") });
const onRedis = createStorage({ driver });
afterAll(() => onRedis.dispose());

for (const [name, create] of Object.entries({
  "in memory": () => createStorage(),
  "with a base": () => prefixStorage(createStorage(), "cache"),
  "in files": () => createStorage({ driver: fsDriver({ base: scratchFolder() }) }),
  "on Redis": () => onRedis,
})) {
  cacheSuite(`unstorage ${name}`, () => {
    const store = create();
    return { store, putForeign: (key, text) => store.setItem(key, text) };
  });
}

test("an entry with no label is the tree that its other users store, and Redis holds its ttl", async () => {
  const key = randomUUID();
  const days = cache(onRedis, t.object({ on: t.date }), { coding: "json", label: false, ttl: 60_000 });
  await days.set(key, { on: new Date(0) });
  expect(await onRedis.getItem(key)).toEqual({ on: "1970-01-01T00:00:00.000Z" });
  expect(Math.round((await driver.getInstance().ttl(key)) / 10)).toBe(6);
  await onRedis.setItem(key, { on: new Date(1000) }, { ttl: 60 });
  expect(await days.get(key)).toEqual({ on: new Date(1000) });
});

test("a ttl is refused where nothing would keep it", () => {
  const options = { coding: "json", label: false, ttl: 1000 };
  expect(failure(() => cache(createStorage(), t.int, options)).message).toMatch(/the driver "memory" takes none/);
});

test("keys with a question mark or a dollar sign stay apart, and are cleared", async () => {
  const pages = cache(createStorage(), t.int, { prefix: "page" });
  const keys = ["/a?page=1", "/a?page=2", "/a%3Fpage=1", "/a", "/a$", "/a%24"];
  await pages.setMany(keys.map((key, at) => [key, at]));
  expect(await pages.getMany(keys)).toEqual([0, 1, 2, 3, 4, 5]);
  await pages.clear();
  expect(await pages.getMany(keys)).toEqual(keys.map(() => undefined));
});
