import { codec, type Options, type Type, t } from "bytefold";
import { versions } from "bytefold/versions";
import { table } from "./processes.js";
import { interleavedMedians } from "./timing.js";
import { ordersFrom } from "./workloads.js";

const unchanged = {
  id: t.string,
  placedAt: t.int,
  status: t.string,
  lines: [t.object({ sku: t.string, quantity: t.int, unitPrice: t.number })],
  payment: t.object({ type: t.string, reference: t.string }),
  note: t.string.nullable(),
};
const contact = { id: t.int, email: t.string, isMember: t.boolean };
const OrderV1 = t.object({ ...unchanged, customer: t.object({ ...contact, name: t.string }) });
const OrderV2 = t.object({ ...unchanged, customer: t.object({ ...contact, names: [t.string] }) });
const Order = versions(OrderV1).next(OrderV2, {
  up: ({ customer: { name, ...customer }, ...order }) => ({
    ...order,
    customer: { ...customer, names: name.split(" ") },
  }),
  down: ({ customer: { names, ...customer }, ...order }) => ({
    ...order,
    customer: { ...customer, name: names.join(" ") },
  }),
});

const SETTINGS: Readonly<Record<string, Options>> = {
  MessagePack: {},
  JSON: { coding: "json" },
  "MessagePack, `jit: false`": { jit: false },
  "JSON, `jit: false`": { coding: "json", jit: false },
};

/** The work of writing these values, and of reading them. */
function worksOf<T>(type: Type<T>, values: readonly T[], options: Options): (() => void)[] {
  const { encode, decode, compiled } = codec(type, options);
  if (compiled === (options.jit === false)) throw new Error("the codec runs on the wrong engine");
  const payloads = values.map((value) => encode(value));
  return [() => values.map((value) => encode(value)), () => payloads.map((bytes) => decode(bytes))];
}

/** The speed of a chain on single orders, as a share of that of its newest type alone. */
export function versionsTable(): string {
  const [before, chain] = [codec(OrderV1), codec(Order)];
  const orders = ordersFrom(1, 1000).map((order) => chain.decode(before.encode(order)));
  const rows = Object.entries(SETTINGS).map(([name, options]) => {
    const times = interleavedMedians(
      [OrderV2, Order, Order.writing(1)].flatMap((type) => worksOf(type, orders, options)),
    );
    return [name, ...times.slice(2).map((time, index) => ((times[index % 2] as number) / time).toFixed(2))];
  });
  return table(
    ["Of the bare type's speed", "Write the newest", "Read the newest", "Write the one before", "Read the one before"],
    rows,
  );
}
