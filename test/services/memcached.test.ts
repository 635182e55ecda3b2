import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { DefinitionError, t } from "bytefold";
import { cache } from "bytefold/cache";
import { Memcache } from "memcache";
import { MemcacheClient } from "memcache-client";
import MemcachePlus from "memcache-plus";
import Memcached from "memcached";
import memjs from "memjs";
import { afterAll, describe, expect, test } from "vitest";
import { cacheSuite } from "../support/cache-suite.js";
import { failure, rejection } from "../support/helpers.js";
import { serverUrl } from "./servers.js";

const { host } = new URL(serverUrl("MEMCACHED_URL"));
const other = memjs.Client.create(host, { timeout: 10 });
afterAll(() => other.close());

describe.each([
  ["memjs", () => memjs.Client.create(host, { timeout: 10 }), "close"],
  ["memcached", () => new Memcached(host), "end"],
  ["memcache-plus", () => new MemcachePlus({ hosts: [host], netTimeout: 10_000 }), "disconnect"],
  ["memcache", () => new Memcache(host), "disconnect"],
])("%s", (name, create, close) => {
  const store = create();
  afterAll(async () => void (await store[close]()));
  cacheSuite(name, () => ({ store, putForeign: (key, text) => other.set(key, text, {}) }), { listsKeys: false });

  test.concurrent("has the server free an entry after its seconds, and keeps one of a year", async () => {
    const prefix = randomUUID();
    const numbers = cache(store, t.int, { prefix, coding: "json", label: false });
    await numbers.set("short", 1, { ttl: 2000 });
    await numbers.set("long", 2, { ttl: 365 * 86_400_000 });
    expect(String((await other.get(`${prefix}short`)).value)).toBe("1");
    await sleep(3100);
    expect([(await other.get(`${prefix}short`)).value, await numbers.get("long")]).toEqual([null, 2]);
  });

  test("leaves a long key to the client, which hashes or refuses it", async () => {
    const numbers = cache(store, t.int, { prefix: randomUUID() });
    const key = "k".repeat(300);
    const outcome = await numbers.set(key, 1).then(
      () => numbers.get(key),
      () => "refused",
    );
    expect(outcome).toBe(name === "memcached" ? 1 : "refused");
    await numbers.set("short", 2);
    expect(await numbers.get("short")).toBe(2);
  });

  test("refuses a key that the protocol cannot carry", async () => {
    const numbers = cache(store, t.int);
    for (const key of ["a b", "a\nb", ""]) {
      expect(await rejection(numbers.set(key, 1))).toBeInstanceOf(DefinitionError);
      expect(await rejection(numbers.get(key))).toBeInstanceOf(DefinitionError);
    }
  });
});

test("another client of memcached is refused with advice", () => {
  const client = new MemcacheClient({ server: host });
  expect(failure(() => cache(client, t.int)).message).toMatch(/pass one of memjs/);
  client.shutdown();
});
