import type { OwnRedis } from "./own-redis.js";
import { inNewProcess, table } from "./processes.js";

export function cacheTable({ socket }: OwnRedis): string {
  const rows = Object.entries({ "A `Map`": [], "Redis, through ioredis": [socket] }).map(([name, store]) => [
    name,
    ...inNewProcess<number[]>("cache-worker", ["speed", ...store]).map((ratio) => ratio.toFixed(2)),
    ...inNewProcess<number[]>("cache-worker", ["burst", ...store]).map((peak) => peak.toFixed(0)),
  ]);
  return table(["Store", "`set`", "`get`", "`wrap`, a hit", "`getMany`", "Peak resident in a burst, MB"], rows);
}
