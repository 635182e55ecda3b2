// Saves one order, and then a stream of them: node scripts/run.js examples/snapshot.ts
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { load, loadRecords, save, saveRecords } from "bytefold/snapshot";
import { exampleOrder, Order } from "./order.js";

const folder = await mkdtemp(join(tmpdir(), "orders-"));

await save(join(folder, "order.msgpack.gz"), exampleOrder(7), Order);
console.log(await load(join(folder, "order.msgpack.gz"), Order));

function* manyOrders(): Iterable<Order> {
  for (let number = 0; number < 1000; number++) yield exampleOrder(number);
}
await saveRecords(join(folder, "orders.jsonl.gz"), manyOrders(), Order);
let lines = 0;
for await (const order of loadRecords(join(folder, "orders.jsonl.gz"), Order)) lines += order.lines.length;
console.log(`${lines} lines`);

await rm(folder, { recursive: true });
