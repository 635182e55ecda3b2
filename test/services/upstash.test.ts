import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { Redis as Upstash } from "@upstash/redis";
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { Redis } from "ioredis";
import { afterAll, expect, test } from "vitest";
import { cacheSuite } from "../support/cache-suite.js";
import { failure } from "../support/helpers.js";
import { serverUrl } from "./servers.js";

const redis = new Redis(serverUrl("REDIS_URL"));

/** Upstash's REST protocol, in front of a real Redis. */
const server = createServer(async (request, response) => {
  const inBase64 = request.headers["upstash-encoding"] === "base64";
  async function answer([name, ...args]) {
    const result = await redis.call(name, ...args);
    return { result: inBase64 && typeof result === "string" && result !== "OK" ? btoa(result) : result };
  }
  const body = await json(request);
  response.end(JSON.stringify(await (request.url === "/pipeline" ? Promise.all(body.map(answer)) : answer(body))));
}).listen(0, "127.0.0.1");
await once(server, "listening");
afterAll(() => {
  server.close().closeAllConnections();
  redis.disconnect();
});

const connect = (options) =>
  new Upstash({ url: `http://127.0.0.1:${server.address().port}`, token: "test", enableTelemetry: false, ...options });

for (const options of [{}, { enableAutoPipelining: false, automaticDeserialization: false }]) {
  const store = connect(options);
  cacheSuite(`@upstash/redis with ${JSON.stringify(options)}`, () => ({
    store,
    putForeign: (key, text) => store.set(key, text),
  }));
}

test("Redis holds the ttl, and a pipeline is refused", async () => {
  await cache(connect(), t.int, { ttl: 60_000 }).set("upstash", 1);
  expect(Math.round((await redis.pttl("upstash")) / 10_000)).toBe(6);
  expect(failure(() => cache(connect().pipeline(), t.int)).message).toMatch(/pipeline or transaction/);
});
