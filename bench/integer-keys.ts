import { codec, type Options, type Type, t } from "bytefold";
import { cbor } from "bytefold/cbor";
import { table } from "./processes.js";
import { interleavedMedians } from "./timing.js";
import { ordersFrom, type PlainOrder } from "./workloads.js";

type Fields = Record<string, Type<unknown>>;

const numbered = (fields: Fields): Fields =>
  Object.fromEntries(Object.entries(fields).map(([name, type], index) => [name, type.alias(index + 1)]));

function orderType(keyed: (fields: Fields) => Fields): Type<unknown> {
  const object = (fields: Fields): Type<unknown> => t.object(keyed(fields));
  return object({
    id: t.string,
    placedAt: t.int,
    status: t.string,
    customer: object({ id: t.int, name: t.string, email: t.string, isMember: t.boolean }),
    lines: t.array(object({ sku: t.string, quantity: t.int, unitPrice: t.number })),
    payment: object({ type: t.string, reference: t.string }),
    note: t.string.nullable(),
  });
}

const SETTINGS: Readonly<Record<string, Options>> = {
  MessagePack: {},
  CBOR: { coding: { format: cbor } },
  "MessagePack, `jit: false`": { jit: false },
  "CBOR, `jit: false`": { coding: { format: cbor }, jit: false },
};

/** The work of writing these orders and of reading them, and their mean size. */
function trialOf(
  type: Type<unknown>,
  orders: readonly PlainOrder[],
  options: Options,
): { works: (() => void)[]; size: string } {
  const { encode, decode, compiled } = codec(type, options);
  if (compiled === (options.jit === false)) throw new Error("the codec runs on the wrong engine");
  const payloads = orders.map((order) => encode(order));
  return {
    works: [() => orders.map((order) => encode(order)), () => payloads.map((bytes) => decode(bytes))],
    size: (payloads.reduce((sum, { length }) => sum + length, 0) / orders.length).toFixed(0),
  };
}

/** The speed of integer keys on single orders as a share of that of string keys, and the sizes beside array layout. */
export function integerKeysTable(): string {
  const orders = ordersFrom(1, 1000);
  const [Named, Numbered] = [orderType((fields) => fields), orderType(numbered)];
  const rows = Object.entries(SETTINGS).map(([name, options]) => {
    const [strings, integers] = [trialOf(Named, orders, options), trialOf(Numbered, orders, options)];
    const times = interleavedMedians([...strings.works, ...integers.works]);
    const ratios = times.slice(2).map((time, index) => ((times[index] as number) / time).toFixed(2));
    return [name, ...ratios, strings.size, integers.size, trialOf(Named, orders, { ...options, layout: "array" }).size];
  });
  return table(["Integer keys", "Write", "Read", "Bytes with strings", "With integers", "In array layout"], rows);
}
