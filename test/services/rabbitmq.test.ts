import { connect } from "amqplib";
import { ByteCoding, DecodeError, t } from "bytefold";
import { fromMessage, toMessage } from "bytefold/queue";
import { afterAll, beforeAll, expect, test } from "vitest";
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

test("the queue example runs on RabbitMQ", () => {
  expect(run(process.execPath, ["scripts/run.js", "examples/queue.ts"])).toContain("id: 9223372036854775815n");
});
