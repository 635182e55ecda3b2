// biome-ignore-all lint/suspicious/noExplicitAny: the libraries' own types have nothing in common
import { deserialize, serialize } from "node:v8";
import { codec } from "bytefold";
import { canonical } from "bytefold/canonical";
import { dumps, loads } from "bytefold/json";
import { lossless } from "bytefold/lossless";
import * as devalue from "devalue";
import { stringify as stableStringify } from "safe-stable-stringify";
import superjson from "superjson";
import type { Entrant } from "./contenders.js";
import type { PlainOrder } from "./workloads.js";

const Anything = lossless();

export const losslessText: Entrant = () => ({
  write: (value) => dumps(value, Anything),
  read: (text) => loads(text, Anything),
});

export const losslessBytes: Entrant = () => {
  const { encode, decode } = codec(Anything);
  return { write: encode, read: decode };
};

export const superjsonText: Entrant = () => ({ write: superjson.stringify, read: superjson.parse });
export const devalueText: Entrant = () => ({
  write: (value) => devalue.stringify(value),
  read: (text) => devalue.parse(text),
});
export const v8Bytes: Entrant = () => ({ write: serialize, read: deserialize });

export const canonicalText: Entrant = () => ({ write: (value) => canonical(value), read: (text) => JSON.parse(text) });
export const stableText: Entrant = () => ({
  write: (value) => stableStringify(value),
  read: (text) => JSON.parse(text),
});

/** Each order gets a Date and its lines in a Map. Its customer is also its payer, and in a list has ten orders. */
function asGraph(orders: readonly PlainOrder[]): object[] {
  return orders.map((order, index) => {
    const { customer } = orders[index - (index % 10)] as PlainOrder;
    const lines = new Map(order.lines.map((line) => [line.sku, line]));
    return { ...order, placedAt: new Date(order.placedAt), customer, payer: customer, lines };
  });
}

export const ofGraphs =
  (entrant: Entrant): Entrant =>
  (workload) => ({
    ...entrant(workload),
    values: workload.values.map((value: any) => (workload.orders === "list" ? asGraph(value) : asGraph([value])[0])),
  });
