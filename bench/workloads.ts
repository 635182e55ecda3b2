import { readFileSync } from "node:fs";
import { inferShape, type Shape } from "./shape.js";

export interface PlainOrder {
  id: string;
  placedAt: number;
  status: string;
  customer: { id: number; name: string; email: string; isMember: boolean };
  lines: { sku: string; quantity: number; unitPrice: number }[];
  payment: { type: string; reference: string };
  note: string | null;
}

/** Values that one call each takes. */
export interface Workload {
  readonly values: readonly unknown[];
  readonly shape: Shape;
  /** Whether the values are orders, or lists of them, which also exist as classes. */
  readonly orders: "single" | "list" | undefined;
  /** If its orders hold Dates, the same with numbers in their place. */
  readonly undated?: Workload;
}

export function ordersFrom(seed: number, length: number): PlainOrder[] {
  let state = seed;
  const below = (bound: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return Math.floor((state / 2 ** 32) * bound);
  };
  const pick = <T>(...choices: T[]): T => choices[below(choices.length)] as T;
  const letters = (count: number, radix = 36): string =>
    Array.from({ length: count }, () => below(radix).toString(radix)).join("");
  const orders = Array.from({ length }, () => ({
    id: [8, 4, 4, 4, 12].map((count) => letters(count, 16)).join("-"),
    placedAt: 1_735_689_600_000 + below(3e10),
    status: pick("new", "paid", "shipped", "returned"),
    customer: {
      id: below(1e6),
      name: `${letters(3 + below(5))}${below(10) === 0 ? "é" : "e"} ${letters(4 + below(6))}`,
      email: `${letters(5 + below(8))}@example.com`,
      isMember: below(2) === 0,
    },
    lines: Array.from({ length: 1 + below(5) }, () => ({
      sku: `SKU-${letters(6)}`,
      quantity: 1 + below(9),
      unitPrice: (99 + below(20_000)) / 100,
    })),
    payment: { type: pick("card", "transfer"), reference: letters(12) },
    note: pick(null, null, "Leave at the door", "Call before the delivery"),
  }));
  // As if they had arrived from outside: flat strings, and objects of one hidden class.
  return JSON.parse(JSON.stringify(orders));
}

/** `name` is "message", "batch" or the path of a JSON file. */
export function workloadNamed(name: string): Workload {
  const orders = name === "message" ? "single" : name === "batch" ? "list" : undefined;
  const values =
    orders === "single" ? ordersFrom(1, 1000) : [orders ? ordersFrom(2, 1000) : JSON.parse(readFileSync(name, "utf8"))];
  return { values, shape: inferShape(values), orders };
}

/** Gives each message's order a Date. Other workloads stay as they are. */
export function withDates(undated: Workload): Workload {
  if (undated.orders !== "single") return undated;
  const values = (undated.values as PlainOrder[]).map((order) => ({ ...order, placedAt: new Date(order.placedAt) }));
  return { values, shape: inferShape(values), orders: "single", undated };
}
