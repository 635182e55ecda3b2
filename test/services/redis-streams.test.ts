import { randomUUID } from "node:crypto";
import { ByteCoding, t } from "bytefold";
import { fromMessage, toMessage } from "bytefold/queue";
import { Redis } from "ioredis";
import { createClient, RESP_TYPES } from "redis";
import { afterAll, expect, test } from "vitest";
import { serverUrl } from "./servers.js";

const url = serverUrl("REDIS_URL");
const [ioredis, nodeRedis] = [new Redis(url), await createClient({ url }).connect()];
const binary = nodeRedis.withTypeMapping({ [RESP_TYPES.BLOB_STRING]: Buffer });
afterAll(() => Promise.all([ioredis.quit(), nodeRedis.quit()]));

const Order = t.object({ id: t.bigint, at: t.date, scan: t.bytes });
const order = { id: 2n ** 63n - 1n, at: new Date(5), scan: Uint8Array.of(0, 0xff, 0xc0) };

test.each(Object.values(ByteCoding))("each client reads what both add to a stream as %s", async (coding) => {
  const stream = randomUUID();
  await ioredis.xadd(stream, "*", ...Object.entries(toMessage(order, Order, { coding })).flat());
  await nodeRedis.xAdd(stream, "*", { ...toMessage(order, Order, { coding }) });
  for (const group of ["a", "b"]) await ioredis.xgroup("CREATE", stream, group, "0");

  const [[, entries]] = await ioredis.xreadgroupBuffer("GROUP", "a", "one", "STREAMS", stream, ">");
  const read = entries.map(([, fields]) => fromMessage({ body: fields[1], headers: fields }, Order));
  const [{ messages }] = await binary.xReadGroup("b", "one", { key: stream, id: ">" });
  read.push(...messages.map(({ message }) => fromMessage({ body: message.body, headers: message }, Order)));
  expect(read).toEqual(Array(4).fill(order));
});
