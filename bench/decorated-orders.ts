// The order classes under standard decorators, which the compiler turns into work for every constructor.
import { field, serializable, t } from "bytefold";

@serializable()
class Customer {
  @field(t.int) id!: number;
  @field(t.string) name!: string;
  @field(t.string) email!: string;
  @field(t.boolean) isMember!: boolean;
}

@serializable()
class Line {
  @field(t.string) sku!: string;
  @field(t.int) quantity!: number;
  @field(t.number) unitPrice!: number;
}

@serializable()
class Card {
  @field(t.string) reference!: string;
}

@serializable()
class Transfer {
  @field(t.string) reference!: string;
}

@serializable()
export class DecoratedOrder {
  @field(t.string) id!: string;
  @field(t.int) placedAt!: number;
  @field(t.string) status!: string;
  @field(Customer) customer!: Customer;
  @field([Line]) lines!: Line[];
  @field(t.union({ card: Card, transfer: Transfer })) payment!: Card | Transfer;
  @field(t.string.nullable()) note!: string | null;
}
