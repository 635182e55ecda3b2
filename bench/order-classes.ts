import { t } from "bytefold";
import { plainToInstance, Type as TransformerType } from "class-transformer";

export class Customer {
  id!: number;
  name!: string;
  email!: string;
  isMember!: boolean;
}

export class Line {
  sku!: string;
  quantity!: number;
  unitPrice!: number;
}

export class Card {
  reference!: string;
}

export class Transfer {
  reference!: string;
}

export class Order {
  id!: string;
  placedAt!: number;
  status!: string;
  customer!: Customer;
  lines!: Line[];
  payment!: Card | Transfer;
  note!: string | null;
}

t.class(Customer, { id: t.int, name: t.string, email: t.string, isMember: t.boolean });
t.class(Line, { sku: t.string, quantity: t.int, unitPrice: t.number });
for (const Payment of [Card, Transfer]) t.class(Payment, { reference: t.string });
t.class(Order, {
  id: t.string,
  placedAt: t.int,
  status: t.string,
  customer: Customer,
  lines: [Line],
  payment: t.union({ card: Card, transfer: Transfer }),
  note: t.string.nullable(),
});

/** Declares the same classes to class-transformer, whose decorators are of the experimental kind. */
export function transformerReader(): (tree: unknown) => unknown {
  // It asks reflect-metadata for design types, which it does not need once they are given.
  Object.assign(Reflect, { getMetadata: () => undefined });
  const subTypes = [
    { name: "card", value: Card },
    { name: "transfer", value: Transfer },
  ];
  TransformerType(() => Customer)(Order.prototype, "customer");
  TransformerType(() => Line)(Order.prototype, "lines");
  TransformerType(() => Object, { discriminator: { property: "type", subTypes }, keepDiscriminatorProperty: true })(
    Order.prototype,
    "payment",
  );
  return (tree) => plainToInstance(Order, tree);
}
