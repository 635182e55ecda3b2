import type { Address, Shape } from "./shared.js";
import { Currency, Money } from "./shared.js";

/** @format uuid */
export type Id = string;
export type Sku = string & { readonly __brand: "Sku" };
export enum Status {
  New = "new",
  Paid = "paid",
}
export type Size = "s" | "m" | 1;

interface Entity {
  readonly id: Id;
}

interface Page<T> {
  items: readonly T[];
  next: string | null;
}

/** What a customer has bought. */
export interface Order extends Entity {
  serial: bigint;
  placedAt: Date;
  /** How many. @integer @minimum 1 */
  quantity: number;
  /**
   * @pattern ^[a-z]+@shop$
   * @maxLength 12
   */
  login?: string;
  /** @default 3 */
  retries?: number;
  status: Status;
  size?: Size | null;
  skus: Set<Sku>;
  /** @minItems 1 */
  related: Id[];
  prices: Map<Currency, Money>;
  billing: Address;
  shipping?: Address;
  gift?: { note: string; wrapped?: boolean };
  photo: Uint8Array;
  position: [x: number, y: number, z?: number];
  path: [string, ...number[]];
  link: `order-${number}`;
  labels: Record<string, string | undefined>;
  stock: { total: number; [place: string]: number };
  explicit: string | undefined;
  extra: unknown;
}

export type Orders = Page<Pick<Order, "id" | "status">>;
export type Patch = Partial<Omit<Address, "city">> & { reason: string };
export type Filter = string[] | number[] | ["*"] | [];
export type Review = { action: "ask"; team: string } | { action: "ask"; user: string } | { action: "drop" };
export type ByStatus = Record<Status, number>;
export type Result = { data: Shape[]; error?: never } | { error: string };
export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
export type Event = { kind: Status.New; at: Date } | { kind: Status.Paid; by: { name: string } };

export interface Category {
  name: string;
  children: Category[];
  best?: Product;
}
export interface Product {
  category?: Category;
}

class Base {
  protected revision = 1;
}
export class Basket extends Base {
  constructor(readonly owner: string) {
    super();
  }
  get size(): number {
    return this.owner.length + this.revision;
  }
  clear(): void {}
}

export const currency = Currency.Euro;
export const free = new Money(0);
