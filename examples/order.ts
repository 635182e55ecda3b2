import { field, serializable, t } from "bytefold";

@serializable()
export class Line {
  @field(t.string) sku!: string;
  @field(t.int.min(1)) quantity = 1;
}

@serializable({ naming: "snake_case" })
export class Order {
  @field(t.bigint) id!: bigint;
  @field(t.date) placedAt!: Date;
  @field([Line]) lines!: Line[];
  @field(t.string.optional()) note?: string;
}

export function exampleOrder(number: number): Order {
  const order = new Order();
  order.id = 2n ** 63n + BigInt(number);
  order.placedAt = new Date(Date.UTC(2025, 0, 1, number));
  order.lines = ["tea", "cups"].map((sku, index) =>
    Object.assign(new Line(), { sku, quantity: 1 + ((number + index) % 5) }),
  );
  if (number % 3 === 0) order.note = "Leave at the door";
  return order;
}
