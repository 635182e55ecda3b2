// One process of a service, in the release that its first argument names. It sends and handles events, and shares a cache.
import { setTimeout as sleep } from "node:timers/promises";
import { connect } from "amqplib";
import { DecodeError, t } from "bytefold";
import { cache } from "bytefold/cache";
import { fromMessage, toMessage } from "bytefold/queue";
import { versions } from "bytefold/versions";
import { Redis } from "ioredis";

const [release, queue, firstNumber] = process.argv.slice(2);
const KEYS = 8;

const common = { id: t.bigint, at: t.date, writer: t.string };
const CustomerV1 = t.object({ ...common, name: t.string });

function oldCode() {
  const ordered = t.object({ ...common, customer: CustomerV1, total: t.int });
  const customer = (stamp, n) => ({ ...stamp, name: `Ada${n} L${n}` });
  return {
    Customer: CustomerV1,
    Event: t.union({ ordered }, { others: "unknown" }),
    customer,
    event: (stamp, n) => ({ type: "ordered", ...stamp, customer: customer(stamp, n), total: n }),
  };
}

/** It splits `name`, renames `total`, and adds refunds. */
function newCode(writesNew) {
  const Customer = versions(CustomerV1)
    .next(t.object({ ...common, first: t.string, last: t.string }), {
      up: ({ name, ...rest }) => ({ ...rest, first: name.split(" ")[0], last: name.split(" ")[1] }),
      down: ({ first, last, ...rest }) => ({ ...rest, name: `${first} ${last}` }),
    })
    .writing(writesNew ? 2 : 1);
  const cents = writesNew ? t.int.alsoNamed("total") : t.int.alias("total").alsoNamed("cents");
  const members = { ordered: t.object({ ...common, customer: Customer, cents }), refunded: t.object(common) };
  const customer = (stamp, n) => ({ ...stamp, first: `Ada${n}`, last: `L${n}` });
  return {
    Customer,
    Event: t.union(members, { others: "unknown" }),
    customer,
    event: (stamp, n) =>
      n % 3 === 0
        ? { type: "refunded", ...stamp }
        : { type: "ordered", ...stamp, customer: customer(stamp, n), cents: n },
  };
}

const { Customer, Event, customer, event } = release === "old" ? oldCode() : newCode(release === "writes new");
const stampOf = (n) => ({ id: 2n ** 63n + BigInt(n), at: new Date(n), writer: release });
const report = (kind, value) => process.send({ kind, release, value });

const redis = new Redis(process.env.REDIS_URL);
const customers = cache(redis, Customer, { prefix: `${queue}:` });
const connection = await connect(process.env.AMQP_URL);
const channel = await connection.createConfirmChannel();

function publish(value) {
  const { body, ...headers } = toMessage(value, Event);
  channel.sendToQueue(queue, body, headers);
}

function handle(message) {
  try {
    const value = fromMessage(message, Event);
    // What this release does not know goes back to the queue, for one that does.
    if (value.type === "unknown") publish(value);
    report(value.type === "unknown" ? "passed on" : "handled", value);
    channel.ack(message);
  } catch (error) {
    if (!(error instanceof DecodeError)) throw error;
    channel.reject(message, false);
  }
}

let isSending = true;
const stopped = new Promise((resolve) => {
  process.on("message", (order) => {
    isSending = false;
    if (order === "stop") resolve();
  });
});

let n = Number(firstNumber);
for (let key = 0; key < KEYS; key++) await customers.wrap(key, () => customer(stampOf(n), n));
await channel.prefetch(4);
const { consumerTag } = await channel.consume(queue, handle);

for (; isSending; n++) {
  publish(event(stampOf(n), n));
  report("sent", stampOf(n).id);
  await customers.set(n % KEYS, customer(stampOf(n), n));
  report("cached", await customers.get((n + 1 + (n % (KEYS - 1))) % KEYS));
  await sleep(2);
}
report("sent all");

await stopped;
await channel.cancel(consumerTag);
await channel.waitForConfirms();
await channel.close();
await Promise.all([connection.close(), redis.quit()]);
report("stopped");
