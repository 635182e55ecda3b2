// Measures the cache in a process of its own: cache-worker.js speed|burst [REDIS SOCKET].
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { Redis } from "ioredis";
import { Packr } from "msgpackr";
import { median } from "./timing.js";
import { ordersFrom } from "./workloads.js";

const [measure, socket] = process.argv.slice(2);
const redis = socket ? new Redis(socket) : undefined;
const ours = cache(redis ?? new Map(), t.any);

/** The ratios for `set`, `get` and `wrap` against msgpackr and the bare store, with 100 calls under way at a time. */
async function speed(): Promise<number[]> {
  const [orders, packr, map] = [ordersFrom(1, 100), new Packr({ useRecords: false }), new Map<string, Buffer>()];
  const put = async (key: string, bytes: Buffer): Promise<unknown> => (redis ?? map).set(key, bytes);
  const take = async (key: string): Promise<unknown> =>
    packr.unpack((await (redis ? redis.getBuffer(key) : map.get(key))) as Buffer);
  const works: ((order: unknown, key: number) => Promise<unknown>)[] = [
    (order, key) => put(`peer${key}`, Buffer.from(packr.pack(order))),
    (_, key) => take(`peer${key}`),
    (order, key) => ours.set(key, order),
    (_, key) => ours.get(key),
    (order, key) => ours.wrap(key, () => order),
  ];
  const times = works.map((): number[] => []);
  for (let round = 0; round < 41; round++) {
    for (const [index, work] of works.entries()) {
      const start = performance.now();
      for (let batch = 0; batch < 50; batch++) await Promise.all(orders.map(work));
      times[index]?.push(performance.now() - start);
    }
  }
  const [peerSet = 0, peerGet = 0, set = 0, get = 0, wrap = 0] = times.map(median);
  return [peerSet / set, peerGet / get, peerGet / wrap];
}

/** The peak resident megabytes. */
async function burst(): Promise<number[]> {
  const orders = ordersFrom(1, 126);
  await Promise.all(Array.from({ length: 3000 }, (_, key) => ours.set(key, orders)));
  return [process.resourceUsage().maxRSS / 1024];
}

console.log(JSON.stringify(await (measure === "burst" ? burst() : speed())));
redis?.disconnect();
