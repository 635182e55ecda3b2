// The adapters take the real clients' types, and give what those clients take.
import type { Channel, ConsumeMessage } from "amqplib";
import { encode, t } from "bytefold";
import { type Cache, cache } from "bytefold/cache";
import { fromMessage, toMessage } from "bytefold/queue";
import { load, loadRecords } from "bytefold/snapshot";
import type { Redis } from "ioredis";
import type Keyv from "keyv";
import type { RedisClientType } from "redis";
import { expectTypeOf } from "vitest";

declare const stores: [Redis, RedisClientType, Keyv, Map<string, unknown>];
declare const channel: Channel;
declare const delivered: ConsumeMessage;

for (const store of stores) expectTypeOf(cache(store, t.date).get("a")).toEqualTypeOf<Promise<Date | undefined>>();
stores[0].set("a", encode(1));

const texts = new Map<string, string>();
const days = cache(
  { get: (key) => texts.get(key), set: (key, entry) => texts.set(key, entry), delete: (key) => texts.delete(key) },
  t.date,
);
expectTypeOf(days).toExtend<Cache<Date>>();
expectTypeOf<keyof Cache<Date>>().toEqualTypeOf<"get" | "set" | "wrap" | "delete">();
expectTypeOf(await days.wrapMany([1, 2], (ids) => ids.map((id) => new Date(id)))).toEqualTypeOf<Date[]>();
expectTypeOf(await days.wrapMany(["a"], async (ids) => ids.map((id) => (id ? new Date(id) : undefined)))).toEqualTypeOf<
  (Date | undefined)[]
>();
await days.setMany([["a", new Date()]]);
// @ts-expect-error A string would be taken apart.
await days.getMany("ab");

const { body, ...headers } = toMessage(1, t.int);
channel.sendToQueue("a", body, headers);
expectTypeOf(fromMessage(delivered, t.date)).toEqualTypeOf<Date>();

expectTypeOf(await load("a.json", [t.int])).toEqualTypeOf<number[]>();
for await (const record of loadRecords("a.jsonl", t.date)) expectTypeOf(record).toEqualTypeOf<Date>();
