import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { Cluster, Redis } from "ioredis";
import { createClient, createClientPool, createCluster, createSentinel } from "redis";
import * as redis4 from "redis4";
import * as redis5 from "redis5";
import { afterAll, beforeAll, describe, expect, test, vi } from "vitest";
import { cacheSuite } from "../support/cache-suite.js";
import { failure, rejection, run } from "../support/helpers.js";
import { ownRedis, serverUrl } from "./servers.js";

const url = serverUrl("REDIS_URL");
const nodeRedis = (create) => () => create({ url, socket: { reconnectStrategy: false } }).connect();
const CONNECT = {
  async ioredis() {
    const client = new Redis(url, { lazyConnect: true, retryStrategy: () => null });
    await client.connect();
    return client;
  },
  "node-redis": nodeRedis(createClient),
  "node-redis 4": nodeRedis(redis4.createClient),
  "node-redis 5": nodeRedis(redis5.createClient),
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

const placeOf = (variable) => ({ host: "127.0.0.1", port: Number(new URL(serverUrl(variable)).port) });
const cluster = { rootNodes: [{ url: serverUrl("REDIS_CLUSTER_URL") }] };
const sentinel = { name: "main", sentinelRootNodes: [placeOf("REDIS_SENTINEL_URL")] };

describe.each([
  ["an ioredis cluster", () => new Cluster([placeOf("REDIS_CLUSTER_URL")], { lazyConnect: true })],
  ["a node-redis 4 cluster", () => redis4.createCluster(cluster)],
  ["a node-redis 5 cluster", () => redis5.createCluster(cluster)],
  ["a node-redis cluster", () => createCluster(cluster)],
  ["a node-redis 5 sentinel", () => redis5.createSentinel(sentinel)],
  ["a node-redis sentinel", () => createSentinel(sentinel)],
  ["node-redis with a keyPrefix", () => createClient({ url, keyPrefix: "app:" })],
  ["a node-redis cluster with a keyPrefix", () => createCluster({ ...cluster, keyPrefix: "app:" })],
  ["a node-redis sentinel with a keyPrefix", () => createSentinel({ ...sentinel, keyPrefix: "app:" })],
  ["a node-redis pool with a keyPrefix", () => createClientPool({ url, keyPrefix: "app:" })],
  ["a node-redis pool", () => createClientPool({ url }, { minimum: 4 })],
  ["node-redis 4 in legacy mode", () => redis4.createClient({ url, legacyMode: true })],
])("%s", (name, create) => {
  const store = create();
  const commands = name.includes("legacy") ? store.v4 : store;
  beforeAll(async () => void (await store.connect()));
  afterAll(async () => void (await (store.close ?? store.disconnect).call(store)));

  cacheSuite(name, () => ({ store, putForeign: (key, text) => commands.set(key, text) }));

  test("still gives its user text, whichever node has the key", async () => {
    const numbers = cache(store, t.int, { ttl: 60_000, prefix: name });
    for (let key = 0; key < 20; key++) await numbers.set(key, key);
    for (let key = 0; key < 20; key++) expect(await numbers.get(key)).toBe(key);
    expect(await commands.get(`${name}1`)).toBe("msgpack\n\x01");
  });
});

test("what only looks like a client is refused", () => {
  for (const [store, advice] of [
    [clients.ioredis.pipeline(), /pipeline or transaction/],
    [clients["node-redis"].multi(), /pipeline or transaction/],
    [clients["node-redis 4"].multi(), /pipeline or transaction/],
    [clients.ioredis.multi(), /pipeline or transaction/],
    [clients["node-redis"].legacy(), /legacy\(\)/],
    [Promise.resolve(clients.ioredis), /await it/],
  ]) {
    expect(failure(() => cache(store, t.int)).message).toMatch(advice);
  }
});

test("the cache example runs on Redis", async () => {
  expect(run(process.execPath, ["scripts/run.js", "examples/cache.ts"])).toContain("id: 9223372036854775815n");
  expect(await clients.ioredis.del("order:7")).toBe(1);
});

test.each(["ioredis", "node-redis"])("%s takes few commands for many keys, and clears by scanning", async (name) => {
  const { url: ownUrl } = await ownRedis();
  const client =
    name === "ioredis" ? new Redis(ownUrl, { keyPrefix: "app*" }) : await createClient({ url: ownUrl }).connect();
  const numbers = cache(client, t.int, { prefix: "n:" });
  const keys = [...Array(1200).keys()];
  await numbers.setMany(keys.entries());
  await client.set("other", "1");
  expect(await numbers.getMany(keys)).toEqual(keys);
  await numbers.clear();
  const [stats, size] = [await client.info("commandstats"), await (client.dbsize ?? client.dbSize).call(client)];
  await client.quit();
  expect(stats).toMatch(/cmdstat_mget:calls=3,/);
  expect(stats).not.toMatch(/cmdstat_(get|keys|flush\w+):/);
  expect(size).toBe(1);
});

test("with a timeout, a Redis that has stopped holds up no loader", async () => {
  const server = await ownRedis();
  const client = new Redis(server.url).on("error", () => undefined);
  const errors = [];
  const tell = (error) => errors.push(error.name);
  const numbers = cache(client, t.int, { timeout: 50, onReadError: tell, onWriteError: tell });
  await client.ping();
  await server.stop();
  expect([await numbers.wrap("a", () => 1), await numbers.wrapMany(["b"], () => [2])]).toEqual([1, [2]]);
  client.disconnect();
  await server.start();
  expect(errors).toEqual(Array(4).fill("TimeoutError"));
});
