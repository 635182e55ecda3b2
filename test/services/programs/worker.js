import { t } from "bytefold";
import { cache } from "bytefold/cache";
import { fromMessage, toMessage } from "bytefold/queue";

const Order = t.object({ id: t.bigint, at: t.date });
const after = (time, value) => new Promise((resolve) => setTimeout(resolve, time, value));

const memory = new Map();
const slow = Object.fromEntries(
  ["get", "set", "delete"].map((name) => [name, (key, entry) => after(20).then(() => memory[name](key, entry))]),
);
const caches = {};
let loads = 0;

const ACTIONS = {
  leaveSet: (texts, key) => void texts.set(key, "left"),
  leaveLargeSet: (texts, key) => void texts.set(key, "left".repeat(500_000)),
  leaveRead: (texts, key) => void texts.wrap(key, () => "left"),
  async leaveLoad(texts, key) {
    await new Promise((started) => texts.wrap(key, () => after(5000, started())));
  },
  get: (texts, key) => texts.get(key),
  set: (texts, key) => texts.set(key, "set"),
  wrap: (texts, key) => texts.wrap(key, () => "loaded"),
  slowWrap: (texts, key) => texts.wrap(key, () => after(1500, `load ${++loads}`)),
};

export default {
  async fetch(request, env) {
    const [, store, action, key] = new URL(request.url).pathname.split("/");
    if (store === "queue") {
      await env.ORDERS.send(toMessage({ id: 2n ** 63n, at: new Date(5) }, Order, { coding: action }), {
        contentType: "v8",
      });
      return Response.json(null);
    }
    caches[store] ??= cache({ kv: env.KV, slow, map: new Map() }[store], t.string);
    return Response.json((await ACTIONS[action](caches[store], key)) ?? null);
  },

  async queue(batch, env) {
    for (const message of batch.messages) {
      const { id, at } = fromMessage(message.body, Order);
      await env.KV.put(`${message.body.contentType} ${message.body.contentEncoding}`, `${id} ${at.getTime()}`);
    }
  },
};
