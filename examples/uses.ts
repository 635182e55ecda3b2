// The three uses of one type, with no server: a cache on a Map, a message, and a snapshot with a log.
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { cache } from "bytefold/cache";
import { fromMessage, toMessage } from "bytefold/queue";
import { load, loadRecords, openLog, save } from "bytefold/snapshot";
import { exampleOrder, Order } from "./order.js";

function say(use: string, story: string, got: unknown, sent: unknown): void {
  const isSame = isDeepStrictEqual(got, sent);
  console.log(`${use.padEnd(7)}${story}; ${isSame ? "all came back the same" : "something CHANGED"}`);
  if (!isSame) process.exitCode = 1;
}

async function throughCache(orders: Order[]): Promise<void> {
  const told: string[] = [];
  const count = (kind: string): number => told.filter((one) => one === kind).length;
  const cached = cache(new Map(), Order, { ttl: 60_000, onEvent: ({ kind }) => told.push(kind) });
  const loadOrders = (numbers: number[]): Order[] => numbers.map(exampleOrder);
  await cached.wrapMany(orders.keys(), loadOrders);
  const again = await cached.wrapMany(orders.keys(), loadOrders);
  say("Cache", `${count("miss")} misses, and then ${count("hit")} hits`, again, orders);
}

function throughQueue(orders: Order[]): void {
  const messages = orders.map((order) => toMessage(order, Order));
  const received = messages.map((message) => fromMessage(message, Order));
  say("Queue", `${messages.length} messages of ${messages[0]?.contentType}`, received, orders);
}

async function throughFiles(orders: Order[]): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "orders-"));
  const [snapshotPath, logPath] = [join(folder, "orders.msgpack.gz"), join(folder, "later.jsonl")];
  const [early, later] = [orders.slice(0, -10), orders.slice(-10)];
  try {
    await save(snapshotPath, early, [Order]);
    const log = await openLog(logPath, Order);
    await Promise.all(later.map((order) => log.append(order)));
    await log.close();

    const restored = await load(snapshotPath, [Order]);
    for await (const order of loadRecords(logPath, Order)) restored.push(order);
    say("Files", `a snapshot of ${early.length} orders, and a log of ${later.length}`, restored, orders);
  } finally {
    await rm(folder, { recursive: true });
  }
}

export async function showUses(orders: Order[]): Promise<void> {
  await throughCache(orders);
  throughQueue(orders);
  await throughFiles(orders);
}
