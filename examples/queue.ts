// Sends an order, through RabbitMQ if AMQP_URL is set: node scripts/run.js examples/queue.ts
import { connect } from "amqplib";
import { ByteCoding } from "bytefold";
import { fromMessage, toMessage } from "bytefold/queue";
import { exampleOrder, Order } from "./order.js";

const { body, ...headers } = toMessage(exampleOrder(7), Order, { coding: ByteCoding.MsgpackGzip });
console.log(headers);

if (process.env.AMQP_URL) {
  const connection = await connect(process.env.AMQP_URL);
  const channel = await connection.createChannel();
  const { queue } = await channel.assertQueue("", { exclusive: true });
  channel.sendToQueue(queue, body, headers);
  await channel.consume(queue, async (message) => {
    if (!message) return;
    console.log(fromMessage(message, Order));
    channel.ack(message);
    await connection.close();
  });
} else {
  console.log(fromMessage({ body, ...headers }, Order));
}
