import { AMQPClient } from "@cloudamqp/amqp-client";
import { connect } from "amqplib";
import { ByteCoding, DecodeError, t } from "bytefold";
import { bzip2 } from "bytefold/bzip2";
import { json } from "bytefold/json";
import { fromMessage, toMessage } from "bytefold/queue";
import { xz } from "bytefold/xz";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { failure, run } from "../support/helpers.js";
import { serverUrl } from "./servers.js";

const url = serverUrl("AMQP_URL");
const OldOrder = t.object({ id: t.bigint, sku: t.string });
const NewOrder = t.object(
  { id: t.bigint, skus: [t.string] },
  { version: 2, migrations: { 1: ({ id, sku }) => ({ id, skus: [sku] }) } },
);
const id = 2n ** 63n;

let connection;
let channel;
beforeAll(async () => {
  connection = await connect(url);
  channel = await connection.createChannel();
});
afterAll(() => connection?.close());

const newQueue = async (options) => (await channel.assertQueue("", { exclusive: true, ...options })).queue;
const send = (queue, { body, ...headers }) => channel.sendToQueue(queue, body, headers);
const receive = (queue) => new Promise((resolve) => channel.consume(queue, resolve));

test.each(Object.values(ByteCoding))("a new consumer reads an old producer's %s", async (coding) => {
  const queue = await newQueue();
  send(queue, toMessage({ id, sku: "tea" }, OldOrder, { coding }));
  const message = await receive(queue);
  expect(fromMessage(message, NewOrder)).toEqual({ id, skus: ["tea"] });
  channel.ack(message);
});

test("a message of @cloudamqp/amqp-client is read by its labels", async () => {
  const client = await new AMQPClient(url).connect();
  onTestFinished(() => client.close());
  const other = await client.channel();
  const { name } = await other.queueDeclare("", { exclusive: true });
  const { body, ...properties } = toMessage(49, t.int, { coding: "msgpack+deflate" });
  await other.confirmSelect();
  await other.basicPublish("", name, body, properties);
  expect(fromMessage(await other.basicGet(name), t.int)).toBe(49);
});

test("an old consumer dead-letters a new producer's message, which stays whole", async () => {
  const deadLetters = await newQueue();
  const queue = await newQueue({ deadLetterExchange: "", deadLetterRoutingKey: deadLetters });
  send(queue, toMessage({ id, skus: ["tea"] }, NewOrder, { coding: "msgpack+gzip" }));
  const message = await receive(queue);
  const error = failure(() => fromMessage(message, OldOrder));
  expect([error instanceof DecodeError, error.code]).toEqual([true, "version"]);
  channel.reject(message, false);
  expect(fromMessage(await receive(deadLetters), NewOrder)).toEqual({ id, skus: ["tea"] });
});

test("an application's content_type header does not hide a message that has no content type", async () => {
  const queue = await newQueue();
  send(queue, { body: toMessage({ id, sku: "tea" }, OldOrder).body, headers: { content_type: "order.created" } });
  expect(fromMessage(await receive(queue), OldOrder)).toEqual({ id, sku: "tea" });
});

test("the queue example runs on RabbitMQ", () => {
  expect(run(process.execPath, ["scripts/run.js", "examples/queue.ts"])).toContain("id: 9223372036854775815n");
});

describe("Celery's kombu", () => {
  const Order = t.object({ id: t.bigint, note: t.string });
  const order = { id: 2n ** 62n, note: "é".repeat(50) };
  const kombu = (queue, ...args) => run("/usr/bin/python3", ["test/services/celery_peer.py", url, queue, ...args]);
  async function sharedQueue() {
    const queue = await newQueue({ exclusive: false });
    onTestFinished(() => channel.deleteQueue(queue));
    return queue;
  }

  test.each([
    ["json", ""],
    ["json", "gzip"],
    ["msgpack", "zlib"],
    ["yaml", "gzip"],
    ["text", ""],
    ["text", "gzip"],
    ["json", "bzip2", { format: json, compression: bzip2 }],
    ["json", "lzma", { format: json, compression: xz }],
  ])("is read when it sends %s with %j", async (serializer, compression, coding = undefined) => {
    const queue = await sharedQueue();
    kombu(queue, "publish", serializer, compression);
    expect(fromMessage(await receive(queue), Order, { coding })).toEqual(order);
  });

  test.each([
    ["json", { contentType: "application/json", contentEncoding: "utf-8" }],
    ["msgpack", { contentType: "application/x-msgpack", contentEncoding: "binary" }],
    [
      "json+zlib",
      { contentType: "application/json", contentEncoding: "binary", headers: { compression: "application/x-gzip" } },
    ],
  ])("reads our %s with the properties that the docs give", async (coding, properties) => {
    const queue = await sharedQueue();
    send(queue, { body: toMessage({ note: "é" }, { coding }).body, ...properties });
    await expect.poll(async () => (await channel.checkQueue(queue)).messageCount).toBe(1);
    expect(JSON.parse(kombu(queue, "read"))).toEqual({ note: "é" });
  });
});
