import { setTimeout as sleep } from "node:timers/promises";
import KeyvValkey from "@keyv/valkey";
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { Redis } from "ioredis";
import Keyv from "keyv";
import { createClient } from "redis";
import { expect, onTestFinished, test } from "vitest";
import { ownRedis } from "./servers.js";

const quiet = (client) => client.on("error", () => undefined);

test.each([
  ["ioredis", (url) => quiet(new Redis(url))],
  ["node-redis", (url) => quiet(createClient({ url })).connect()],
  ["@keyv/valkey", (url) => quiet(new Keyv(new KeyvValkey(url)))],
])("with %s, writes made while Redis restarts land in order, and are reported as done", async (_, connect) => {
  const redis = await ownRedis();
  const [client, other] = [await connect(redis.url), await connect(redis.url)];
  const numbers = cache(client, t.int);
  await Promise.all([numbers.set("gone", 0), cache(other, t.int).get("gone")]);
  await redis.stop();
  await sleep(50);

  const calls = Promise.all([numbers.set("k", 1), numbers.set("k", 2), numbers.delete("gone"), numbers.get("k")]);
  await sleep(700);
  await redis.start();
  onTestFinished(() => Promise.all([client, other].map((one) => (one.destroy ?? one.disconnect).call(one))));
  expect(await calls).toEqual([undefined, undefined, true, 2]);
  expect(await Promise.all(["k", "gone"].map(cache(other, t.int).get))).toEqual([2, undefined]);
});
