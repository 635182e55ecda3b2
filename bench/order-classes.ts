import { field, serializable, t } from "bytefold";
import { plainToInstance, Type as TransformerType } from "class-transformer";

@serializable()
export class Customer {
  @field(t.int) id!: number;
  @field(t.string) name!: string;
  @field(t.string) email!: string;
  @field(t.boolean) isMember!: boolean;
}

@serializable()
export class Line {
  @field(t.string) sku!: string;
  @field(t.int) quantity!: number;
  @field(t.number) unitPrice!: number;
}

@serializable()
export class Card {
  @field(t.string) reference!: string;
}

@serializable()
export class Transfer {
  @field(t.string) reference!: string;
}

@serializable()
export class Order {
  @field(t.string) id!: string;
  @field(t.int) placedAt!: number;
  @field(t.string) status!: string;
  @field(Customer) customer!: Customer;
  @field([Line]) lines!: Line[];
  @field(t.union({ card: Card, transfer: Transfer })) payment!: Card | Transfer;
  @field(t.string.nullable()) note!: string | null;
}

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
