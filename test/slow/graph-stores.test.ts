import { join } from "node:path";
import { ByteCoding, decode, encode, t } from "bytefold";
import { cache } from "bytefold/cache";
import { lossless } from "bytefold/lossless";
import { fromMessage, toMessage } from "bytefold/queue";
import { load, loadRecords, save, saveRecords } from "bytefold/snapshot";
import { expect, test } from "vitest";
import { shownGraph } from "../support/graphs.js";
import { collect, scratchFolder } from "../support/helpers.js";

const Node = t.object({ at: t.date, links: t.set(t.lazy(() => Node)) });
const node = { at: new Date(0), links: new Set() };
node.links.add({ at: new Date(1), links: new Set([node]) }).add(node);

test.each([
  ["shared", Node, { shared: true }],
  ["lossless", lossless(), {}],
])("a %s graph goes through every coding and store", async (_, type, options) => {
  const copies = [];
  for (const coding of Object.values(ByteCoding))
    copies.push(decode(encode(node, type, { ...options, coding }), type, { ...options, coding: "auto" }));
  const cached = cache(new Map(), type, options);
  await cached.set("a", node);
  copies.push(await cached.get("a"), fromMessage(toMessage(node, type, options), type, options));
  for (const name of ["one.json.gz", "one.yaml", "one.msgpack"].map((file) => join(scratchFolder(), file))) {
    await save(name, node, type, options);
    copies.push(await load(name, type, options));
  }
  const records = join(scratchFolder(), "all.jsonl");
  await saveRecords(records, [node, node], type, options);
  copies.push(...(await collect(loadRecords(records, type, options))).values);
  expect(copies.map(shownGraph)).toEqual(Array(Object.values(ByteCoding).length + 7).fill(shownGraph(node)));
});
