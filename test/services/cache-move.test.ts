import { randomUUID } from "node:crypto";
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { Cluster, Redis } from "ioredis";
import Keyv from "keyv";
import memjs from "memjs";
import { createClient, createCluster } from "redis";
import { expect, onTestFinished, test } from "vitest";
import { serverUrl } from "./servers.js";

const Order = t.object({ id: t.int, revision: t.int, placedAt: t.date, note: t.string });
const IDS = [...Array(30).keys()];
/** Some are large enough to be compressed once they have a label. */
const orderOf = (id, revision) => ({ id, revision, placedAt: new Date(id * 1e9), note: "née ".repeat(id * 20) });

const [url, clusterUrl] = [serverUrl("REDIS_URL"), serverUrl("REDIS_CLUSTER_URL")];
const asText = (client) => ({
  client,
  get: async (key) => JSON.parse(await client.get(key)),
  set: (key, value) => client.set(key, JSON.stringify(value)),
});

/** Each gives a new client, and the calls of a service that uses it by hand. */
const CONNECT = {
  ioredis: () => asText(new Redis(url)),
  "an ioredis cluster": () => asText(new Cluster([clusterUrl])),
  "node-redis": async () => asText(await createClient({ url }).connect()),
  "a node-redis cluster": async () => asText(await createCluster({ rootNodes: [{ url: clusterUrl }] }).connect()),
  memcached() {
    const client = memjs.Client.create(new URL(serverUrl("MEMCACHED_URL")).host, { timeout: 10 });
    const get = async (key) => JSON.parse((await client.get(key)).value);
    return { client, get, set: (key, value) => client.set(key, JSON.stringify(value), {}) };
  },
  Keyv(shared) {
    const client = new Keyv({ store: shared });
    return { client, get: (key) => client.get(key), set: (key, value) => client.set(key, value) };
  },
};

test.each(Object.keys(CONNECT))("a service on %s moves to the cache and back with no miss", async (name) => {
  const [prefix, shared, troubles] = [`${randomUUID()}:`, new Map(), []];
  async function connect() {
    const connection = await CONNECT[name](shared);
    const { client } = connection;
    onTestFinished(async () => void (await (client.close ?? client.disconnect).call(client)));
    return connection;
  }
  const onEvent = (event) => ["miss", "error"].includes(event.kind) && troubles.push(event);
  const ours = async (options) => cache((await connect()).client, Order, { prefix, ttl: 60_000, onEvent, ...options });

  const old = await connect();
  const byHand = {
    get: (id) => old.get(prefix + id).then((order) => ({ ...order, placedAt: new Date(order.placedAt) })),
    set: (id, order) => old.set(prefix + id, order),
  };
  const sharing = await ours({ coding: "json", label: false });
  const labelled = await ours({ unlabelled: "json" });

  const revisions = IDS.map(() => 0);
  await Promise.all(IDS.map((id) => byHand.set(id, orderOf(id, 0))));

  /** Each writes a third of the keys while all read, and the last third stays as the step before left it. */
  async function runSideBySide(versions, step) {
    const traffic = IDS.map(async (id) => {
      const [writer, before] = [versions[(id + step) % 3], revisions[id]];
      const written = writer?.set(id, orderOf(id, ++revisions[id]));
      for (const reader of versions)
        expect([orderOf(id, before), orderOf(id, revisions[id])]).toContainEqual(await reader.get(id));
      await written;
    });
    await Promise.all(traffic);
    const expected = IDS.map((id) => orderOf(id, revisions[id]));
    for (const reader of versions)
      expect(await (reader.getMany?.(IDS) ?? Promise.all(IDS.map(reader.get)))).toEqual(expected);
  }

  // Each deploy is rolled out, rolled back, and rolled out again.
  let step = 0;
  for (const [before, after] of [
    [byHand, sharing],
    [sharing, labelled],
  ]) {
    for (const versions of [[before, after], [after], [after, before], [before], [before, after], [after]])
      await runSideBySide(versions, step++);
  }
  expect(troubles).toEqual([]);
});
