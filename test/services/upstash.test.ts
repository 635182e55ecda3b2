import { once } from "node:events";
import { createServer } from "node:http";
import { json } from "node:stream/consumers";
import { Redis as Upstash } from "@upstash/redis";
import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { Redis } from "ioredis";
import { afterAll, expect, test } from "vitest";
import { cacheSuite } from "../support/cache-suite.js";
import { failure, rejection } from "../support/helpers.js";
import { serverUrl } from "./servers.js";

const redis = new Redis(serverUrl("REDIS_URL"));

/** Upstash's REST protocol, in front of a real Redis. */
const server = createServer(async (request, response) => {
  const inBase64 = request.headers["upstash-encoding"] === "base64";
  function encoded(result) {
    if (Array.isArray(result)) return result.map(encoded);
    return inBase64 && typeof result === "string" && result !== "OK" ? Buffer.from(result).toString("base64") : result;
  }
  const answer = async ([name, ...args]) => ({ result: encoded(await redis.call(name, ...args)) });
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

test("an integer that the client would round is refused in an entry with no label", async () => {
  const ids = cache(connect(), t.any, { coding: "json", label: false });
  expect((await rejection(ids.set("upstash:id", { id: 2n ** 60n + 1n }))).message).toMatch(/would round/);
  expect(await redis.exists("upstash:id")).toBe(0);
});
