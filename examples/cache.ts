// Caches an order in a Map, or in Redis if REDIS_URL is set: node scripts/run.js examples/cache.ts
import { cache } from "bytefold/cache";
import { Redis } from "ioredis";
import { exampleOrder, Order } from "./order.js";

const redis = process.env.REDIS_URL ? new Redis(process.env.REDIS_URL) : undefined;
const orders = cache(redis ?? new Map(), Order, { prefix: "order:", ttl: 60_000 });

await orders.delete(7);
await orders.wrap(7, () => exampleOrder(7));
console.log(await orders.get(7));

redis?.disconnect();
