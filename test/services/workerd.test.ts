import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { buildSync } from "esbuild";
import { Miniflare } from "miniflare";
import { afterAll, describe, expect, test } from "vitest";
import { cacheSuite } from "../support/cache-suite.js";
import { ROOT } from "../support/helpers.js";

const [bundle] = buildSync({
  logLevel: "error",
  entryPoints: [join(ROOT, "test/services/programs/worker.js")],
  alias: {
    bytefold: join(ROOT, "dist/index.js"),
    "bytefold/cache": join(ROOT, "dist/cache.js"),
    "bytefold/queue": join(ROOT, "dist/queue.js"),
  },
  bundle: true,
  format: "esm",
  conditions: ["workerd", "worker", "browser"],
  tsconfigRaw: {},
  write: false,
}).outputFiles;

const workerd = new Miniflare({
  modules: [{ type: "ESModule", path: "worker.js", contents: bundle.text }],
  compatibilityDate: "2026-01-01",
  cf: false,
  kvNamespaces: ["KV"],
  queueProducers: { ORDERS: "orders" },
  queueConsumers: { orders: { maxBatchTimeout: 0 } },
});
afterAll(() => workerd.dispose());
const kv = await workerd.getKVNamespace("KV");

async function request(...path) {
  const response = await workerd.dispatchFetch(`http://localhost/${path.join("/")}`, {
    signal: AbortSignal.timeout(4000),
  });
  const text = await response.text();
  expect(response.status, text).toBe(200);
  return JSON.parse(text);
}

cacheSuite("Workers KV", () => ({ store: kv, putForeign: (key, text) => kv.put(key, text) }));

test("KV frees an entry after a minute at least, and takes any lifetime", async () => {
  for (const ttl of [1000, 120_000, Number.MAX_SAFE_INTEGER])
    await cache(kv, t.int, { prefix: "life:", ttl }).set(ttl, 1);
  const { keys } = await kv.list({ prefix: "life:" });
  expect(keys.map(({ expiration }) => expiration && Math.round((expiration - Date.now() / 1000) / 60))).toEqual([
    1,
    2,
    undefined,
  ]);
});

describe.each(["kv", "slow", "map"])("in workerd, with the store %s", (store) => {
  test.each(["leaveSet", "leaveLargeSet", "leaveRead", "leaveLoad"])("%s holds up no later request", async (leave) => {
    const [written, wrapped] = [randomUUID(), randomUUID()];
    await request(store, leave, written);
    await request(store, "set", written);
    expect(await request(store, "get", written)).toBe("set");
    await request(store, leave, wrapped);
    expect(await request(store, "wrap", wrapped)).toMatch(/^(?:loaded|left)/);
  });

  test("requests share a slow load", async () => {
    const key = randomUUID();
    expect(new Set(await Promise.all([1, 2, 3].map(() => request(store, "slowWrap", key)))).size).toBe(1);
  });
});

test.each([
  ["json", "application/json undefined"],
  ["msgpack+gzip", "application/msgpack gzip"],
])("a message in %s goes through a queue", async (coding, key) => {
  await request("queue", coding);
  await expect.poll(() => kv.get(key), { timeout: 5000 }).toBe(`${2n ** 63n} 5`);
});
