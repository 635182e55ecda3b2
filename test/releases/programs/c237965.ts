// A user's program, written for c237965. It stays as it is when the library changes.
import { deepStrictEqual as equal, ok } from "node:assert";
import {
  ByteCoding,
  BytefoldError,
  type Codec,
  type Compression,
  codec,
  DecodeError,
  type DefaultedType,
  DefinitionError,
  decode,
  deserialize,
  detectCoding,
  EncodeError,
  encode,
  type Format,
  field,
  fromTree,
  type Infer,
  Model,
  type ModelClass,
  type ModelInstance,
  type OptionalType,
  type Options,
  serializable,
  serialize,
  type Tree,
  type Type,
  type TypeLike,
  t,
  toJsonSchema,
  toTree,
} from "bytefold";
import { brotli } from "bytefold/brotli";
import { type Cache, type CacheOptions, cache } from "bytefold/cache";
import { type Couch, couch } from "bytefold/couchdb";
import * as json from "bytefold/json";
import * as msgpack from "bytefold/msgpack";
import { fromMessage, type Message, toMessage } from "bytefold/queue";
import {
  call,
  compute,
  constant,
  from,
  type Mapper,
  mapper,
  nested,
  rest,
  select,
  type View,
  view,
} from "bytefold/reshape";
import { load, loadRecords, type SnapshotOptions, save, saveRecords } from "bytefold/snapshot";
import * as yaml from "bytefold/yaml";
import { exactly } from "./exactly.js";

export * from "bytefold";
export * from "bytefold/brotli";
export * from "bytefold/bzip2";
export * from "bytefold/cache";
export * from "bytefold/couchdb";
export * from "bytefold/json";
export * as msgpackEntry from "bytefold/msgpack";
export * from "bytefold/queue";
export * from "bytefold/reshape";
export * from "bytefold/snapshot";
export * from "bytefold/xz";
export * as yamlEntry from "bytefold/yaml";
export * from "bytefold/zstd";

// The options, as the release has them.

interface Settings {
  naming?: "camelCase" | "snake_case" | "kebab-case" | "keep" | ((name: string) => string);
  omitNull?: boolean;
  unknownKeys?: "ignore" | "reject";
  missing?: "error" | "skip";
  coerce?: boolean;
  validate?: boolean;
  layout?: "map" | "array";
  dates?: "native" | "iso";
  converters?: readonly (readonly [TypeLike, TypeLike])[];
}
interface OurTreeOptions extends Settings {
  jit?: boolean;
  limits?: { maxDepth?: number; maxBytes?: number };
}
interface OurFormatOptions extends OurTreeOptions {
  indent?: number;
}
type CodingName = `${"json" | "msgpack" | "yaml"}${"" | "+gzip" | "+zlib" | "+deflate"}`;
type Coding = ByteCoding | CodingName | { format: Format; compression?: Compression | undefined };
interface OurOptions extends OurFormatOptions {
  coding?: Coding | "auto";
  level?: number;
}
interface OurObjectOptions extends Settings {
  version?: number;
  migrations?: { [from: number]: (tree: any) => unknown };
}
type OurClassOptions = OurObjectOptions & { construct?: "new" | "bypass" | ((fields: any) => object) };
interface OurCacheOptions<Ttl = number> extends OurOptions {
  prefix?: string;
  ttl?: Ttl;
  threshold?: number;
  onError?: (error: DecodeError, key: string) => void;
}
type Abortable = OurOptions & { signal?: AbortSignal };
type Code =
  | "type"
  | "missing"
  | "unknown_key"
  | "constraint"
  | "cycle"
  | "version"
  | "syntax"
  | "corrupt"
  | "limit"
  | "coding"
  | "custom"
  | "definition";
type Path = readonly (string | number)[];
interface Failure extends Error {
  code: Code;
  path: Path;
  issues: readonly { code: Code; path: Path; message: string }[];
}

/** The type of an argument, as a wrapper of the function gets at it. */
type Argument<Call extends (...all: never[]) => unknown, At extends number> = NonNullable<Parameters<Call>[At]>;

exactly<OurOptions, Options>((ours) => ours);
exactly<OurCacheOptions, CacheOptions>((ours) => ours);
exactly<Abortable, SnapshotOptions>((ours) => ours);
exactly<OurTreeOptions, Argument<typeof couch, 2>>((ours) => ours);
exactly<OurFormatOptions, Argument<typeof json.dumps, 2>>((ours) => ours);
exactly<OurClassOptions, Argument<typeof Model, 1>>((ours) => ours);
exactly<{ tag?: string; fallback?: TypeLike }, Argument<typeof t.union, 1>>((ours) => ours);
exactly<Failure, BytefoldError>((ours) => ours);
exactly<{ body: Buffer<ArrayBuffer>; contentType: string; contentEncoding?: string }, Message>((ours) => ours);
type OurTree = null | boolean | number | bigint | string | Uint8Array | Date | OurTree[] | { [key: string]: OurTree };
exactly<OurTree, Tree>((ours) => ours);

// Declarations.

@serializable({ naming: "snake_case" })
class Line {
  @field(t.string) itemName = "pen";
}
class Cents {
  constructor(readonly amount: number) {}
  [toTree]() {
    return this.amount;
  }
  static [fromTree](amount: number) {
    return new Cents(amount);
  }
}
const note: OptionalType<string> = t.string.optional();
const count: DefaultedType<number> = t.int.min(0).default(1);
const Stamped: ModelClass<{ at: Date }, { at: Date }> = Model({ at: t.date });
class Stamp extends Stamped {}
const listOf = <S extends TypeLike>(item: S): Type<Infer<S>[]> => t.array(item);
const Order = t.object({ id: t.bigint, lines: listOf(Line), price: Cents, stamp: Stamp, count, note });
type Order = Infer<typeof Order>;
const order: Order = {
  id: 1n,
  lines: [new Line()],
  price: new Cents(5),
  stamp: new Stamp({ at: new Date(0) }),
  count: 2,
};

const Event = t.union({ paid: t.object({ cents: t.int }), lost: t.object({}) }, { tag: "kind", fallback: t.null });
const event: { kind: "paid"; cents: number } | { kind: "lost" } | null = deserialize({ kind: "paid", cents: 1 }, Event);
equal(event, { kind: "paid", cents: 1 });
const id: number | string = deserialize("a", t.union([t.int, t.string]));
equal(id, "a");

// The interfaces, implemented. Each parameter takes its type from the interface, and is read as the release has it.

const reversed: Compression = {
  name: "reversed",
  levels: [1, 9],
  compress(bytes, options) {
    ok((options satisfies { level: number }).level >= 1);
    return Uint8Array.from(bytes).reverse();
  },
  decompress(bytes, options) {
    ok((options satisfies { maxBytes: number }).maxBytes >= bytes.length);
    return Uint8Array.from(bytes).reverse();
  },
};
export const bare: Compression = { name: "bare", compress: (bytes) => bytes, decompress: (bytes) => bytes };

interface OurReadOptions {
  maxDepth: number;
  maxBytes: number;
  spellings?: boolean;
}
exactly<OurReadOptions, Argument<Format["decode"], 1>>((ours) => ours);
exactly<{ indent?: number }, Argument<Format["encode"], 1>>((ours) => ours);
type Ability = "bytes" | "dates" | "int64" | "nonFinite" | "loneSurrogates";
exactly<{ [Name in Ability]?: boolean } & { isExtension?: (value: object) => boolean }, Format["native"]>(
  (ours) => ours,
);
const wide: Format = {
  name: "wide",
  native: {},
  encode: (tree, { indent }) => Buffer.from(JSON.stringify(tree, null, indent), "utf16le"),
  decode: (bytes) => JSON.parse(Buffer.from(bytes).toString("utf16le")),
};

const inner = codec(Order, { coding: { format: wide, compression: reversed } });
const orders: Codec<Order> = {
  compiled: false,
  serialize: (value) => inner.serialize(value),
  deserialize: (tree) => inner.deserialize(tree),
  encode: (value) => inner.encode(value satisfies Order),
  decode: (bytes) => inner.decode(bytes satisfies Uint8Array | ArrayBuffer),
  safeDecode: (bytes) => inner.safeDecode(bytes),
};
exactly<{ ok: true; value: Order } | { ok: false; error: DecodeError }, ReturnType<typeof orders.safeDecode>>(
  (ours) => ours,
);
equal(orders.decode(orders.encode(order)), order);

const kept = new Map<string | number | bigint, Uint8Array>();
const lifetimes: (number | undefined)[] = [];
const fake: Cache<Order> = {
  async get(key) {
    const bytes = kept.get(key);
    return bytes && orders.decode(bytes);
  },
  async set(key, value, options) {
    lifetimes.push(options?.ttl);
    kept.set(key, orders.encode(value satisfies Order));
  },
  async wrap(key, make, options) {
    const value = (await fake.get(key)) ?? (await make());
    await fake.set(key, value, options);
    return value;
  },
  delete: async (key) => kept.delete(key),
};
for (const each of [fake, cache(Order), cache(new Map(), Order, { prefix: "order:", ttl: 60_000 })]) {
  await each.set(1, order, { ttl: 60_000 });
  const found: [Order | undefined, Order, boolean] = [
    await each.get(1),
    await each.wrap("b", () => order),
    await each.delete(1n),
  ];
  equal(found.slice(0, 2), [order, order]);
}
equal(lifetimes, [60_000, undefined]);

let stored: object = {};
const database = {
  async insert(document: object) {
    stored = document;
    return { id: "a", rev: "1-a" };
  },
  get: async (_id: string) => ({ ...stored, _id, _rev: "1-a" }),
};
const real = couch(database, Order);
const documents: Couch<Order> = {
  store: (value) => real.store(value),
  load: (name) => real.load(name satisfies string),
};
equal(await documents.load((await documents.store({ ...order }))._id), { ...order, _id: "a", _rev: "1-a" });

const instance: ModelInstance = {
  encode: (options) => encode(1, t.int, options),
  serialize: (options) => serialize(1, t.int, options),
};
equal([decode(instance.encode()), instance.serialize()], [1, 1]);

// The calls.

equal(detectCoding(encode(order, Order, { coding: ByteCoding.MsgpackGzip })), "msgpack+gzip");
equal(json.loads(json.dumps(order, Order), Order), order);
equal(msgpack.loads(msgpack.dumps(order, Order), Order), order);
equal(yaml.loads(yaml.dumps(order, Order), Order), order);
const coding = { format: msgpack.msgpack, compression: brotli };
equal(decode(encode(order, Order, { coding }), Order, { coding }), order);
equal(toJsonSchema(t.string).type, "string");
for (const Class of [DecodeError, EncodeError, DefinitionError])
  ok(new Class("no", { path: [0] }) instanceof BytefoldError);

const message: Message = toMessage(order, Order, { coding: "json+gzip" });
equal(fromMessage(message, Order), order);
equal(fromMessage({ content: message.body, properties: message }, Order), order);

await save("order.yaml.gz", order, Order);
const all: Order[] = [await load("order.yaml.gz", Order)];
await saveRecords("orders.jsonl", [order], Order);
for await (const record of loadRecords("orders.jsonl", Order)) all.push(record);
equal(all, [order, order]);

const renamed: Mapper<{ readonly a: "b" }> = mapper({ a: "b" });
equal(mapper({ inner: nested("outer", { a: true }), [rest]: true })({ inner: { a: 1 }, c: renamed({ a: 2 }).b }), {
  outer: { a: 1 },
  c: 2,
});
const brief: View<readonly ["count"], object> = view(["count"]);
equal(brief(order), { count: 2 });
equal(select(new Date(0), [{ time: call("getTime"), year: compute((at) => at.getUTCFullYear()), one: constant(1) }]), {
  time: 0,
  year: 1970,
  one: 1,
});
equal(select(order, [{ key: from("id") }]), { key: 1n });

console.log("finished");
