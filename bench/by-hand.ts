// The mapping that a careful person would write for the order classes, with the checks that we make.
import { Card, Customer, Line, Order, Transfer } from "./order-classes.js";

type Plain = Record<string, unknown>;

function fail(): never {
  throw new TypeError("the value does not fit");
}

const string = (value: unknown): string => (typeof value === "string" ? value : fail());
const int = (value: unknown): number => (Number.isSafeInteger(value) ? (value as number) : fail());
const number = (value: unknown): number => (typeof value === "number" ? value : fail());
const boolean = (value: unknown): boolean => (typeof value === "boolean" ? value : fail());
const object = (value: unknown): Plain =>
  typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Plain) : fail();
const array = <T>(value: T[] | unknown): T[] => (Array.isArray(value) ? value : fail());

function lineToTree(line: Line): Plain {
  if (!(line instanceof Line)) fail();
  return { sku: string(line.sku), quantity: int(line.quantity), unitPrice: number(line.unitPrice) };
}

export function orderToTree(order: Order): Plain {
  if (!(order instanceof Order) || !(order.customer instanceof Customer)) fail();
  const { customer, payment, note } = order;
  const type = payment instanceof Card ? "card" : (payment as unknown) instanceof Transfer ? "transfer" : fail();
  return {
    id: string(order.id),
    placedAt: int(order.placedAt),
    status: string(order.status),
    customer: {
      id: int(customer.id),
      name: string(customer.name),
      email: string(customer.email),
      isMember: boolean(customer.isMember),
    },
    lines: array<Line>(order.lines).map(lineToTree),
    payment: { type, reference: string(payment.reference) },
    note: note === null ? null : string(note),
  };
}

function lineFromTree(input: unknown): Line {
  const tree = object(input);
  const line = new Line();
  line.sku = string(tree.sku);
  line.quantity = int(tree.quantity);
  line.unitPrice = number(tree.unitPrice);
  return line;
}

function customerFromTree(tree: Plain): Customer {
  const customer = new Customer();
  customer.id = int(tree.id);
  customer.name = string(tree.name);
  customer.email = string(tree.email);
  customer.isMember = boolean(tree.isMember);
  return customer;
}

function paymentFromTree(tree: Plain): Card | Transfer {
  const payment = tree.type === "card" ? new Card() : tree.type === "transfer" ? new Transfer() : fail();
  payment.reference = string(tree.reference);
  return payment;
}

export function orderFromTree(input: unknown): Order {
  const tree = object(input);
  const order = new Order();
  order.id = string(tree.id);
  order.placedAt = int(tree.placedAt);
  order.status = string(tree.status);
  order.customer = customerFromTree(object(tree.customer));
  order.lines = array(tree.lines).map(lineFromTree);
  order.payment = paymentFromTree(object(tree.payment));
  order.note = tree.note === null ? null : string(tree.note);
  return order;
}
