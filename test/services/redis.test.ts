import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { Redis } from "ioredis";
import { createClient } from "redis";
import { createClient as createClient4 } from "redis4";
import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { cacheSuite } from "../support/cache-suite.js";
import { rejection, run } from "../support/helpers.js";
import { serverUrl } from "./servers.js";

const url = serverUrl("REDIS_URL");
const nodeRedis = (create) => () => create({ url, socket: { reconnectStrategy: false } }).connect();
const CONNECT = {
  async ioredis() {
    const client = new Redis(url, { lazyConnect: true, retryStrategy: () => null });
    await client.connect();
    return client;
  },
  "node-redis": nodeRedis(createClient),
  "node-redis 4": nodeRedis(createClient4),
};
const NAMES = Object.keys(CONNECT);
const clients = {};

beforeAll(async () => {
  for (const name of NAMES) clients[name] = await CONNECT[name]();
});
afterAll(() => Promise.all(Object.values(clients).map((client) => client.quit())));

for (const name of NAMES) {
  cacheSuite(name, () => ({ store: clients[name], putForeign: (key, text) => clients[name].set(key, text) }));
}

test("what one client writes, the others read, and Redis holds the ttl", async () => {
  const bytes = Uint8Array.of(0, 0xff, 0xc0);
  for (const writer of NAMES) {
    await cache(clients[writer], t.bytes, { prefix: "bytefold:", ttl: 60_000 }).set(writer, bytes);
    for (const reader of NAMES) expect(await cache(clients[reader], t.bytes).get(`bytefold:${writer}`)).toEqual(bytes);
    expect(await clients.ioredis.pttl(`bytefold:${writer}`)).toBeGreaterThan(50_000);
    expect(await clients.ioredis.pttl(`bytefold:${writer}`)).toBeLessThanOrEqual(60_000);
  }
});

test.each(NAMES)("a closed %s connection is an error, not a miss", async (name) => {
  const client = await CONNECT[name]();
  await client.quit();
  const [onError, load] = [vi.fn(), vi.fn()];
  const numbers = cache(client, t.int, { onError });
  for (const work of [() => numbers.get("a"), () => numbers.set("a", 1), () => numbers.wrap("a", load)]) {
    expect((await rejection(work())).message).toMatch(/closed/i);
  }
  expect([onError.mock.calls, load.mock.calls]).toEqual([[], []]);
});

test("the cache example runs on Redis", async () => {
  expect(run(process.execPath, ["scripts/run.js", "examples/cache.ts"])).toContain("id: 9223372036854775815n");
  expect(await clients.ioredis.del("order:7")).toBe(1);
});
