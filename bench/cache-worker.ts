// Measures the cache in a process of its own: cache-worker.js speed|burst [REDIS SOCKET].
import { deepStrictEqual } from "node:assert";
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { Redis } from "ioredis";
import { Packr } from "msgpackr";
import { schemaOf } from "./shape.js";
import { median } from "./timing.js";
import * as words from "./vocabularies.js";
import { ordersFrom, workloadNamed } from "./workloads.js";

const [measure, socket] = process.argv.slice(2);
const redis = socket ? new Redis(socket) : undefined;
const PAGE = 200;

/** The ratios for `set`, `get`, `wrap` and `getMany`, against msgpackr and the bare store, a page of keys at a time. */
async function speed(): Promise<number[]> {
  const { values, shape } = workloadNamed("message");
  const ours = cache(redis ?? new Map(), schemaOf(shape, words.ours), { prefix: "ours:" });
  const [orders, packr, map] = [values.slice(0, PAGE), new Packr({ useRecords: false }), new Map<string, Buffer>()];
  const ids = [...orders.keys()];
  const put = async (order: unknown, id: number): Promise<unknown> =>
    (redis ?? map).set(`peer:${id}`, Buffer.from(packr.pack(order)));
  const take = async (id: number): Promise<unknown> =>
    packr.unpack((redis ? await redis.getBuffer(`peer:${id}`) : map.get(`peer:${id}`)) as Buffer);
  async function takeAll(): Promise<unknown[]> {
    const keys = ids.map((id) => `peer:${id}`);
    const entries = redis ? await redis.mgetBuffer(keys) : keys.map((key) => map.get(key));
    return entries.map((entry) => packr.unpack(entry as Buffer));
  }
  const works: (() => Promise<unknown>)[] = [
    () => Promise.all(orders.map(put)),
    () => Promise.all(ids.map(take)),
    takeAll,
    () => Promise.all(orders.map((order, id) => ours.set(id, order))),
    () => Promise.all(ids.map((id) => ours.get(id))),
    () => Promise.all(orders.map((order, id) => ours.wrap(id, () => order))),
    () => ours.getMany(ids),
  ];
  const times = works.map((): number[] => []);
  for (let round = 0; round < 41; round++) {
    for (const [index, work] of works.entries()) {
      const start = performance.now();
      for (let page = 0; page < 25; page++) await work();
      times[index]?.push(performance.now() - start);
    }
  }
  deepStrictEqual([await ours.getMany(ids), await takeAll()], [orders, orders]);
  const [peerSet = 0, peerGet = 0, peerMany = 0, set = 0, get = 0, wrap = 0, many = 0] = times.map(median);
  return [peerSet / set, peerGet / get, peerGet / wrap, peerMany / many];
}

/** The peak resident megabytes. */
async function burst(): Promise<number[]> {
  const [ours, orders] = [cache(redis ?? new Map(), t.any), ordersFrom(1, 126)];
  await Promise.all(Array.from({ length: 3000 }, (_, key) => ours.set(key, orders)));
  return [process.resourceUsage().maxRSS / 1024];
}

console.log(JSON.stringify(await (measure === "burst" ? burst() : speed())));
redis?.disconnect();
