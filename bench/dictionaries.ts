import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { codec, encode, type Options, t } from "bytefold";
import { cache } from "bytefold/cache";
import { trainDictionary, zlibWith } from "bytefold/dictionary";
import { msgpack } from "bytefold/msgpack";
import { Redis } from "ioredis";
import type { OwnRedis } from "./own-redis.js";
import { table } from "./processes.js";
import { interleavedMedians } from "./timing.js";
import { ordersFrom } from "./workloads.js";

const SIZES = [4096, 32_768];
const withDictionary = (dictionary: Uint8Array): Options => ({
  coding: { format: msgpack, compression: zlibWith(dictionary) },
});

function rowsFor(name: string, seen: readonly unknown[], unseen: readonly unknown[]): string[][] {
  const samples = seen.map((value) => encode(value));
  const meanSize = (options: Options): number =>
    unseen.reduce((sum: number, value) => sum + encode(value, options).length, 0) / unseen.length;
  const gzipped = meanSize({ coding: "msgpack+gzip" });
  const cells = (options: Options): string[] => {
    const { encode: write, decode: read } = codec(t.any, options);
    const payloads = unseen.map((value) => write(value));
    const times = interleavedMedians([
      () => unseen.map((value) => write(value)),
      () => payloads.map((bytes) => read(bytes)),
    ]);
    const size = meanSize(options);
    return [
      size.toFixed(1),
      `${((size / gzipped) * 100).toFixed(0)}%`,
      ...times.map((time) => ((time * 1000) / unseen.length).toFixed(1)),
    ];
  };
  const trained = SIZES.map((size) => {
    const start = performance.now();
    const dictionary = trainDictionary(samples, { size });
    const seconds = ((performance.now() - start) / 1000).toFixed(1);
    const joined = meanSize(withDictionary(Buffer.concat(samples).subarray(-size)));
    return ["", `${size / 1024} KiB dictionary`, ...cells(withDictionary(dictionary)), joined.toFixed(1), seconds];
  });
  return [[name, "none", ...cells({}), "", ""], ["", "gzip", ...cells({ coding: "msgpack+gzip" }), "", ""], ...trained];
}

/** Each kind of message is trained on some, and measured on others. */
export function dictionaryTable(corpus: string): string {
  const rows = rowsFor("Orders, from 10,000", ordersFrom(2, 10_000), ordersFrom(1, 1000));
  const twitter = join(corpus, "twitter.json");
  if (existsSync(twitter)) {
    const { statuses } = JSON.parse(readFileSync(twitter, "utf8"));
    rows.push(...rowsFor("Tweets, from 50", statuses.slice(0, 50), statuses.slice(50)));
  }
  return table(
    [
      "Messages",
      "Compression",
      "Bytes",
      "Of gzip",
      "Encode, µs",
      "Decode, µs",
      "Last samples joined, bytes",
      "Training, s",
    ],
    rows,
    2,
  );
}

/** What Redis says that 100,000 cached orders take. */
export async function redisTable({ socket, version }: OwnRedis): Promise<string> {
  const redis = new Redis(socket);
  const used = async (): Promise<number> => Number(/used_memory:(\d+)/.exec(await redis.info("memory"))?.[1]);
  const orders = ordersFrom(3, 100_000);
  const dictionary = trainDictionary(ordersFrom(2, 10_000).map((order) => encode(order)));
  const rows: string[][] = [];
  for (const [name, options] of Object.entries<Options>({
    JSON: { coding: "json" },
    MessagePack: {},
    "MessagePack with a dictionary": withDictionary(dictionary),
  })) {
    await redis.flushall();
    const [before, store] = [await used(), cache(redis, t.any, { ...options, prefix: "order:" })];
    for (let from = 0; from < orders.length; from += 1000)
      await Promise.all(orders.slice(from, from + 1000).map((order, at) => store.set(from + at, order)));
    rows.push([name, (((await used()) - before) / 1e6).toFixed(1)]);
  }
  redis.disconnect();
  return table([`100,000 orders in Redis ${version}`, "`used_memory`, MB"], rows);
}
