// An order as an application declares it in Zod, with the Date and the bigint that plain JSON would lose.
import { codec } from "bytefold";
import { fromZod } from "bytefold/zod";
import { Packr } from "msgpackr";
import superjson from "superjson";
import { z } from "zod";
import type { Contender, Entrant } from "./contenders.js";
import type { PlainOrder, Workload } from "./workloads.js";

const OrderSchema = z.object({
  id: z.guid(),
  placedAt: z.date(),
  status: z.enum(["new", "paid", "shipped", "returned"]),
  customer: z.object({ id: z.bigint(), name: z.string().min(1), email: z.email(), isMember: z.boolean() }),
  lines: z.array(z.object({ sku: z.string(), quantity: z.int().min(1), unitPrice: z.number().nonnegative() })).min(1),
  payment: z.discriminatedUnion("type", [
    z.object({ type: z.literal("card"), reference: z.string() }),
    z.object({ type: z.literal("transfer"), reference: z.string() }),
  ]),
  note: z.string().nullable(),
});

function parsed({ placedAt, customer, ...others }: PlainOrder): unknown {
  return OrderSchema.parse({
    ...others,
    placedAt: new Date(placedAt),
    customer: { ...customer, id: BigInt(customer.id) },
  });
}

function ordersOf({ orders, values }: Workload): { schema: z.ZodType; values: unknown[] } {
  if (orders === "single") return { schema: OrderSchema, values: (values as PlainOrder[]).map(parsed) };
  return { schema: z.array(OrderSchema), values: (values as PlainOrder[][]).map((list) => list.map(parsed)) };
}

export const bytefoldFromZod: Entrant = (workload) => {
  const { schema, values } = ordersOf(workload);
  const { encode, decode } = codec(fromZod(schema));
  return { write: encode, read: decode, values };
};

/** The peers check only when they read, as a cache does. */
function parsedByZod(workload: Workload, { write, read }: Contender): Contender {
  const { schema, values } = ordersOf(workload);
  const compiled = z.compile(schema);
  return { write, read: (data) => compiled.parse(read(data)), values };
}

export const zodAndSuperjson: Entrant = (workload) =>
  parsedByZod(workload, { write: superjson.stringify, read: superjson.parse });

export const zodAndMsgpackr: Entrant = (workload) => {
  const packr = new Packr({ useRecords: false });
  return parsedByZod(workload, { write: (value) => packr.pack(value), read: (bytes) => packr.unpack(bytes) });
};
