import { runInNewContext } from "node:vm";
import { decode as decodeBytes, deserialize, encode, Model, serialize, t, valueSchema } from "bytefold";
import { cbor } from "bytefold/cbor";
import { dumps, loads } from "bytefold/json";
import { lossless } from "bytefold/lossless";
import { Decimal } from "decimal.js";
import fc from "fast-check";
import { Temporal } from "temporal-polyfill";
import { expect, onTestFinished, test, vi } from "vitest";
import { cloneable, shownGraph, TEMPORAL_VALUES } from "../../../support/graphs.js";
import { everywhere, failure } from "../../../support/helpers.js";

const Anything = lossless();
const mark = ($type, $value) => ({ $type, $value });
const doubling = (level) => ({
  $id: `${level}`,
  $values: level ? [doubling(level - 1), { $ref: `${level - 1}` }] : [],
});

class Customer extends Model({ name: t.string, orders: [t.lazy(() => Order)] }) {}
class Order extends Model({ customer: Customer, at: t.date }) {}
class Point {
  x = 1;
  set trap(_) {
    throw new Error("a setter ran");
  }
}
class HttpError extends Error {
  constructor(status) {
    super(`status ${status.toFixed()}`);
    this.status = status;
  }
}
const Money = t.custom(t.decimal, { encode: String, decode: (text) => new Decimal(text), is: Decimal.isDecimal });
const Shop = lossless({ types: { Customer, Order, Point, HttpError, Money } });

everywhere("lossless", ({ make, read, roundTrip, written }) => {
  test("keeps what structuredClone keeps, identity included", () => {
    const { encode, decode } = make(Anything);
    const property = fc.property(cloneable, (value) => {
      expect(shownGraph(decode(encode(value)))).toBe(shownGraph(structuredClone(value)));
    });
    fc.assert(property, {
      seed: Number(process.env.PROPERTY_SEED ?? 1),
      numRuns: Number(process.env.PROPERTY_RUNS ?? 250),
    });
  });

  test("keeps a DOMException, also as a cause and on a cycle", () => {
    const cause = Object.assign(new DOMException("too slow", "TimeoutError"), { tries: 2 });
    const shown = (error) => [error instanceof DOMException, error.name, error.message, error.code, error.stack];
    const plain = roundTrip(Anything, new TypeError("fetch failed", { cause })).cause;
    // Newer engines give each error's stack a getter of its own, so properties are compared by what they give.
    const own = (error) =>
      Reflect.ownKeys(error).map((key) => [key, error[key], Object.getOwnPropertyDescriptor(error, key).enumerable]);
    expect([shown(plain), own(plain)]).toEqual([shown(cause), own(cause)]);

    cause.request = { cause };
    const cyclic = roundTrip(Anything, cause);
    expect([shown(cyclic), Object.keys(cyclic)]).toEqual([shown(cause), ["tries", "request"]]);
    expect(cyclic.request.cause).toBe(cyclic);
  });

  test("keeps URLs, Buffers, objects with no prototype, and an error's own properties", () => {
    const error = Object.assign(new AggregateError([new RangeError("a")], "all"), { code: 7n, name: "Mine" });
    error.cause = { error };
    const value = [
      new URL("https://example.com/a"),
      Buffer.from("a"),
      Object.assign(Object.create(null), { a: 1 }),
      error,
    ];
    const copy = roundTrip(Anything, value);
    expect(copy).toStrictEqual(value);
    expect([Object.getPrototypeOf(copy[2]), Object.keys(copy[3]), copy[3].errors[0].stack]).toEqual([
      null,
      ["code", "name", "cause"],
      error.errors[0].stack,
    ]);
  });

  test("keeps Temporal's values, with the host's classes or with listed ones", () => {
    const host = globalThis.Temporal ?? Temporal;
    vi.stubGlobal("Temporal", undefined);
    onTestFinished(vi.unstubAllGlobals);
    expect(failure(() => make(Anything).encode(TEMPORAL_VALUES)).message).toMatch(
      /instance of Instant.*"types".* at \$\[0\]/,
    );
    const { PlainDate } = Temporal;
    expect(roundTrip(lossless({ types: { PlainDate } }), TEMPORAL_VALUES[2]).equals("2024-02-29")).toBe(true);
    vi.stubGlobal("Temporal", host);
    const shown = (values) => values.map((value) => [value.constructor, String(value)]);
    expect(shown(roundTrip(Anything, TEMPORAL_VALUES))).toEqual(shown(TEMPORAL_VALUES));
  });

  test("keeps a common buffer only where the value shows all of it", () => {
    const whole = new Uint8Array([1, 2, 3, 4]);
    const [all, half] = roundTrip(Anything, [whole, new Uint16Array(whole.buffer, 2, 1)]);
    expect([half.buffer === all.buffer, half.byteOffset, half.length]).toEqual([true, 2, 1]);
    const parts = roundTrip(Anything, [whole.subarray(0, 1), whole.subarray(1, 2)]);
    expect(parts.map(({ buffer }) => [...new Uint8Array(buffer)])).toEqual([[1], [2]]);
  });

  test("writes plain data as itself", () => {
    const data = { a: [1.5, "x", null, { $schema: true }] };
    expect([written(Anything, data), read(Anything, data)]).toStrictEqual([data, data]);
  });

  test("builds the listed types, which share their objects with the rest", () => {
    const customer = new Customer({ name: "Ada", orders: [] });
    customer.orders.push(new Order({ customer, at: new Date(0) }));
    const [price, point] = [new Decimal("1.10"), new Point()];
    point.self = point;
    const value = {
      order: customer.orders[0],
      by: new Map([[customer, price]]),
      price,
      point,
      error: new HttpError(404),
    };
    const copy = roundTrip(Shop, value);
    expect(copy).toStrictEqual(value);
    expect([copy.by.get(copy.order.customer) === copy.price, copy.order.customer.orders[0] === copy.order]).toEqual([
      true,
      true,
    ]);
    expect([copy.point.self === copy.point, copy.error.stack]).toEqual([true, value.error.stack]);
  });

  test("stands as a field, and within a union that is tried", () => {
    const set = new Set([undefined]);
    const { a, b } = roundTrip(t.object({ a: Anything, b: [Anything] }), { a: set, b: [set] });
    expect([a, a === b[0]]).toEqual([set, true]);
    const Either = t.union([t.object({ n: t.int.optional() }), t.object({ any: Anything.optional() })], {
      match: "first",
    });
    expect(roundTrip([Either], [{ any: [set, set] }])).toStrictEqual([{ any: [set, set] }]);
  });

  test.each([
    ["an instance of Point", new Point()],
    ["an instance of HttpError", new HttpError(404)],
    ["an instance of Bag", new (class Bag extends Map {})()],
    ["an instance of List", new (class List extends Array {})()],
    ["an instance of Promise", Promise.resolve()],
    ["a function", () => 1],
    ["a symbol", Symbol.iterator],
  ])("refuses %s with its path", (what, part) => {
    expect(failure(() => make(Anything).encode({ a: [1, part] }))).toMatchObject({
      path: ["a", 1],
      message: expect.stringContaining(what),
    });
  });

  test("a getter that throws is an error with its path", () => {
    const faulty = (object) => Object.defineProperty(object, "g", { enumerable: true, get: () => JSON.parse("") });
    const pathOf = (object) => failure(() => make(Anything).encode({ a: faulty(object) })).path;
    expect([pathOf({}), pathOf(Object.create(null))]).toEqual([["a", "g"], ["a"]]);
  });

  test("holds to maxDepth, which a dense graph does not reach", () => {
    const nodes = Array.from({ length: 300 }, () => new Set());
    for (const [at, node] of nodes.entries()) for (const step of [1, 17]) node.add(nodes[(at + step) % 300]);
    expect(shownGraph(roundTrip(Anything, nodes[0]))).toBe(shownGraph(nodes[0]));
    expect(failure(() => make(Anything, { limits: { maxDepth: 2 } }).encode([new Set()])).code).toBe("limit");
  });
});

test("values of another realm are written as ours", () => {
  const source = "[{ a: [1] }, new Map([[1, new Date(0)]]), new Uint8Array(1), /a/]";
  expect(serialize(runInNewContext(source), Anything)).toStrictEqual(
    serialize([{ a: [1] }, new Map([[1, new Date(0)]]), new Uint8Array(1), /a/], Anything),
  );
});

test("it reads the marks of unions, and valueSchema copies it", () => {
  const values = ["a", new Date(0), 5n, new Uint8Array([1])];
  expect(deserialize(serialize(values, [t.union([t.string, t.date, t.bigint, t.bytes])]), Anything)).toStrictEqual(
    values,
  );
  values.push(values);
  const { value } = valueSchema(Anything)["~standard"].validate(values);
  expect([value === values, shownGraph(value)]).toEqual([false, shownGraph(values)]);
});

test.each([
  [mark("Function", "return 1"), /not among the option "types"/],
  [mark("constructor", {}), /not among/],
  [mark("Order", { customer: 1 }), /expected object/],
  [mark("Date", "soon"), /holds something else/],
  [mark("Map", [1]), /holds something else/],
  [mark("Map", [[1]]), /holds something else/],
  [mark("Array", { 5: 1, length: 1 }), /holds something else/],
  [mark("Array", { length: doubling(60) }), /holds something else/],
  [mark("BigInt", mark("String", Array(100_001).fill(57))), /digits/],
  [mark("Temporal.Instant", "soon"), /Temporal/],
  [mark("Boxed", {}), /holds something else/],
  [mark("Array", { length: -1 }), /holds something else/],
  [mark("Set", mark("Array", { length: 2 ** 32 - 1 })), /holds something else/],
  [[{ $id: "1", $values: [] }, mark("Set", { $ref: "1" })], /holds something else/],
  [mark("Uint16Array", [mark("ArrayBuffer", "AQ=="), 0, 9]), /length/],
  [{ $id: "1", ...mark("Boxed", [{ $ref: "1" }]) }, /cycle/],
  [mark("BigInt", "9".repeat(100_001)), /digits/],
  [{ $type: "Date" }, /a mark has the keys/],
  [{ $ref: "1" }, /an id that no object has/],
])("bad input %# is refused", (tree, message) => {
  expect(failure(() => deserialize(tree, Shop))).toMatchObject({
    name: "DecodeError",
    message: expect.stringMatching(message),
  });
});

test("input touches no prototype, and runs no setter", () => {
  const evil = () => JSON.parse('{"__proto__":{"polluted":1},"trap":1}');
  const values = deserialize(
    [evil(), mark("Point", evil()), mark("Array", { ...evil(), length: 0 }), mark("Error", [["__proto__", {}, true]])],
    Shop,
  );
  expect(values.map(Object.getPrototypeOf)).toEqual([Object, Point, Array, Error].map(({ prototype }) => prototype));
  expect(values.map((value) => [value.polluted, Object.hasOwn(value, "__proto__")])).toEqual(
    Array(4).fill([undefined, true]),
  );
});

test("a list of types that cannot work is refused", () => {
  class Secret {
    #key = 1;
    get key() {
      return this.#key;
    }
  }
  for (const Class of [Secret, class extends Uint8Array {}, class extends Map {}])
    expect(failure(() => lossless({ types: { Class } })).message).toMatch(/not in its own properties/);
  expect(failure(() => lossless({ types: { Date: Point } })).message).toMatch(/taken by a built-in/);
  expect(failure(() => lossless({ types: { Row: t.object({}) } })).message).toMatch(/must be a class/);
});

test.each([
  ["JSON", "json", (bytes) => bytes.subarray(1, -1)],
  ["MessagePack", "msgpack", (bytes) => bytes.subarray(1)],
  ["CBOR", { format: cbor }, (bytes) => bytes.subarray(1)],
])("in %s, a whole output is written as a field is, which goes through a tree", (_, coding, unwrap) => {
  const long = Array.from({ length: 5000 }, (_, at) => ({
    at: new Date(at),
    $id: "é".repeat(at % 9),
    ["é".repeat(at % 70) + at]: 1,
  }));
  const property = fc.property(cloneable, (value) => {
    const asField = unwrap(encode([value], t.tuple([Anything]), { coding }));
    expect(Buffer.compare(encode(value, lossless(), { coding }), asField)).toBe(0);
  });
  const examples = [[long], [[...long, long[0]]], [[long, "\ud800"]], [[long, { "\ud800": 1 }]]];
  fc.assert(property, { seed: 1, numRuns: 250, examples });
});

test.each([
  ['{"a":{"$type":"Order","$value":{}}}', ["a", "$type"]],
  ['{"a":{"$type":"Date","$value":"soon"}}', ["a", "$value"]],
  ['{"a":{"$id":"1"},"b":{"$ref":"7"}}', ["b"]],
])("%s is refused, though its tree is changed as it is read", (text, path) => {
  const reads = [() => loads(text, Anything), () => decodeBytes(Buffer.from(text), Anything, { coding: "yaml" })];
  expect(reads.map((read) => failure(read).path)).toEqual([path, path]);
});

test("a text starts over at a repeat that comes late", () => {
  const list = Array.from({ length: 9000 }, (_, at) => ({ at }));
  const copy = loads(dumps([...list, list[0]], lossless()), Anything);
  expect([copy.length, copy[0] === copy[9000]]).toEqual([9001, true]);
});

test("a long chain is shallow if a list also holds its links", () => {
  const links = Array.from({ length: 50_000 }, () => ({}));
  for (const [at, link] of links.entries()) link.next = links[at + 1] ?? null;
  const copy = loads(dumps(links, lossless(), { limits: { maxDepth: 1e6 } }), Anything);
  expect(copy[49_998].next === copy[49_999]).toBe(true);
});

test("the mark DOMException has an error's form, unless a program lists that name", () => {
  const error = new DOMException("a", "AbortError");
  delete error.stack;
  expect(serialize(error, Anything)).toEqual(
    mark("DOMException", [
      ["name", "AbortError", false],
      ["message", "a", false],
    ]),
  );
  expect(failure(() => deserialize(mark("DOMException", "a"), Anything)).message).toMatch(/holds something else/);

  const is = (value) => value instanceof DOMException;
  const custom = t.custom(t.string, { encode: ({ name }) => name, decode: (name) => new DOMException("", name), is });
  const Own = lossless({ types: { DOMException: custom } });
  expect(serialize(error, Own)).toEqual(mark("DOMException", "AbortError"));
  expect(deserialize(mark("DOMException", "AbortError"), Own).code).toBe(20);

  const Other = lossless({ types: { DOMException: Point } });
  expect(deserialize(serialize(new Point(), Other), Other)).toStrictEqual(new Point());
  expect(failure(() => serialize(error, Other)).message).toMatch(/cannot write an instance of DOMException/);
});

test("listing a class is advised only where that works", () => {
  class Secret {
    #key = 1;
    key = () => this.#key;
  }
  const adviceFor = (value) =>
    /list (its class|a custom type)/.exec(failure(() => serialize(value, Anything)).message)[1];
  for (const value of [
    new Point(),
    new HttpError(1),
    new Customer({ name: "", orders: [] }),
    Temporal.Duration.from("P1D"),
  ])
    expect(adviceFor(value)).toBe("its class");
  const subclasses = [Date, Map, DOMException].map((Base) => new (class extends Base {})());
  for (const value of [...subclasses, new Secret(), new WeakMap(), Promise.resolve(), new Headers(), Object.create({})])
    expect(adviceFor(value)).toBe("a custom type");
});
