// A user's program, written for 9cd3219. It stays as it is when the library changes.
import { deepStrictEqual as equal, ok } from "node:assert";
import {
  ByteCoding,
  BytefoldError,
  type Bytes,
  type BytesLike,
  type ClassOf,
  type ClassOptions,
  type Codec,
  type Compression,
  codec,
  type DataOf,
  DecodeError,
  type DefaultedType,
  DefinitionError,
  type Dumps,
  decode,
  decodeAsync,
  deserialize,
  detectCoding,
  EncodeError,
  encode,
  encodeAsync,
  type FieldTypes,
  type Flat,
  type Format,
  type FormatOptions,
  field,
  fromTree,
  type Given,
  type Infer,
  type InferFields,
  type Json,
  type JsonSchema,
  type Literal,
  type Loads,
  type Marked,
  Model,
  type ModelClass,
  type ModelFunction,
  type ModelInstance,
  type OptionalType,
  type Options,
  type PlainObjectOptions,
  type StandardProps,
  serializable,
  serialize,
  type Tree,
  type Type,
  type TypedArrayClass,
  type TypeLike,
  t,
  toJsonSchema,
  toTree,
  type ValueSchema,
  valueSchema,
} from "bytefold";
import { brotli } from "bytefold/brotli";
import { type Cache, type CacheOptions, cache } from "bytefold/cache";
import { type CanonicalOptions, canonical } from "bytefold/canonical";
import * as cbor from "bytefold/cbor";
import { type BreakingChange, breakingChanges, type Shape, shapeOf } from "bytefold/compatibility";
import { type Couch, couch } from "bytefold/couchdb";
import { trainDictionary, zlibWith } from "bytefold/dictionary";
import * as json from "bytefold/json";
import { type LosslessOptions, lossless } from "bytefold/lossless";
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
import { decodeRecords, encodeRecords, type StreamOptions } from "bytefold/stream";
import * as yaml from "bytefold/yaml";
import { fromZod } from "bytefold/zod";
import { z } from "zod";
import { exactly } from "./exactly.js";

export * from "bytefold";
export * from "bytefold/brotli";
export * from "bytefold/bzip2";
export * from "bytefold/cache";
export * from "bytefold/canonical";
export * as cborEntry from "bytefold/cbor";
export * from "bytefold/compatibility";
export * from "bytefold/couchdb";
export * from "bytefold/dictionary";
export * as jsonEntry from "bytefold/json";
export * from "bytefold/lossless";
export * as msgpackEntry from "bytefold/msgpack";
export * from "bytefold/queue";
export * from "bytefold/reshape";
export * from "bytefold/snapshot";
export * from "bytefold/stream";
export * from "bytefold/xz";
export * as yamlEntry from "bytefold/yaml";
export * from "bytefold/zod";
export * from "bytefold/zstd";

// The options, as the release has them.

interface Settings {
  naming?: "camelCase" | "snake_case" | "kebab-case" | "keep" | ((name: string) => string);
  omitNull?: boolean;
  unknownKeys?: "ignore" | "reject" | "keep";
  missing?: "error" | "skip";
  coerce?: boolean;
  validate?: boolean;
  layout?: "map" | "array";
  dates?: "native" | "iso";
  shared?: boolean;
  converters?: readonly (readonly [TypeLike, TypeLike])[];
}
interface OurTreeOptions extends Settings {
  jit?: boolean;
  limits?: { maxDepth?: number; maxBytes?: number; maxValues?: number; maxDigits?: number };
}
interface Foreign {
  tags?: "ignore" | "reject" | ((tag: string, value: Tree) => unknown) | undefined;
  yamlVersion?: "1.1" | "1.2" | undefined;
  comments?: boolean | undefined;
}
interface OurFormatOptions extends OurTreeOptions, Foreign {
  indent?: number;
}
type CodingName = `${"json" | "msgpack" | "yaml"}${"" | "+gzip" | "+zlib" | "+deflate"}`;
type Coding =
  ByteCoding | CodingName | { format: Format; compression?: Compression | "gzip" | "zlib" | "deflate" | undefined };
interface OurOptions extends OurFormatOptions {
  coding?: Coding | "auto";
  codings?: readonly Coding[];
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
  onReadError?: (error: unknown, key: string) => void;
  onWriteError?: (error: unknown, key: string) => void;
}
type Lifetime<T> = number | ((value: T) => number | undefined);
type Abortable = OurOptions & { signal?: AbortSignal };
type Forgiving = Abortable & { onError?: ((error: DecodeError, number: number) => unknown) | undefined };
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
  file?: string;
  record?: number;
  line?: number;
  column?: number;
  offset?: number;
  option?: string;
}

/** The type of an argument, as a wrapper of the function gets at it. */
type Argument<Call extends (...all: never[]) => unknown, At extends number> = NonNullable<Parameters<Call>[At]>;

exactly<OurOptions, Options>((ours) => ours);
exactly<OurCacheOptions, CacheOptions>((ours) => ours);
exactly<Abortable, SnapshotOptions>((ours) => ours);
exactly<Abortable, StreamOptions>((ours) => ours);
exactly<OurTreeOptions, Argument<typeof couch, 2>>((ours) => ours);
exactly<OurFormatOptions, FormatOptions>((ours) => ours);
exactly<OurClassOptions, ClassOptions>((ours) => ours);
exactly<OurObjectOptions & { rest?: TypeLike }, PlainObjectOptions>((ours) => ours);
exactly<Omit<OurTreeOptions, "jit">, CanonicalOptions>((ours) => ours);
exactly<{ types?: { [name: string]: TypeLike } }, LosslessOptions>((ours) => ours);
exactly<OurCacheOptions<Lifetime<Date>>, CacheOptions<Lifetime<Date>>>((ours) => ours);
exactly<OurCacheOptions<Lifetime<Date>>, Argument<typeof cache<Type<Date>>, 1>>((ours) => ours);
exactly<{ ttl?: Lifetime<Date> }, Argument<Cache<Date>["set"], 2>>((ours) => ours);
exactly<{ ttl?: Lifetime<Date>; signal?: AbortSignal | undefined }, Argument<Cache<Date>["wrap"], 2>>((ours) => ours);
exactly<OurOptions, Argument<typeof toMessage, 2>>((ours) => ours);
exactly<OurOptions & { text?: boolean }, Argument<typeof fromMessage, 1>>((ours) => ours);
exactly<Abortable, Argument<typeof load, 1>>((ours) => ours);
exactly<Forgiving, Argument<typeof loadRecords, 1>>((ours) => ours);
exactly<Forgiving, Argument<typeof decodeRecords, 1>>((ours) => ours);
exactly<{ tag?: string; fallback?: TypeLike }, Argument<typeof t.union, 1>>((ours) => ours);
exactly<OurOptions & { target?: "draft-2020-12" | "draft-07" }, Argument<typeof toJsonSchema, 1>>((ours) => ours);
exactly<{ size?: number }, Argument<typeof trainDictionary, 1>>((ours) => ours);
exactly<Failure, BytefoldError>((ours) => ours);
exactly<{ body: Buffer<ArrayBuffer>; contentType: string; contentEncoding?: string }, Message>((ours) => ours);
exactly<{ body: string; contentType: string; contentEncoding?: string }, Message<string>>((ours) => ours);
exactly<{ path: (string | number)[]; message: string }, BreakingChange>((ours) => ours);
exactly<{ bytefoldShape: number; coding?: string; type: unknown; shared?: readonly unknown[] }, Shape>((ours) => ours);
type OurTree = null | boolean | number | bigint | string | Uint8Array | Date | OurTree[] | { [key: string]: OurTree };
exactly<OurTree, Tree>((ours) => ours);
type OurJson = null | boolean | number | string | OurJson[] | { [key: string]: OurJson };
exactly<OurJson, Json>((ours) => ours);
exactly<string | number | boolean | null, Literal>((ours) => ours);
exactly<Uint8Array | ArrayBuffer, BytesLike>((ours) => ours);
exactly<Buffer<ArrayBuffer>, Bytes>((ours) => ours);
exactly<{ [keyword: string]: unknown }, JsonSchema>((ours) => ours);
exactly<{ "~presence": "optional" }, Marked<"optional">>((ours) => ours);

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
const id: number | string | null = deserialize("a", t.union([t.int, t.string], { match: "first", fallback: t.null }));
equal(id, "a");

const fields = { id: t.int, samples: t.typedArray(Uint16Array satisfies TypedArrayClass) } satisfies FieldTypes;
const lightModel: ModelFunction<FormatOptions> = cbor.Model;
class Row extends lightModel(fields) {}
const data: Flat<InferFields<typeof fields>> = { id: 1, samples: Uint16Array.of(2) } satisfies DataOf<typeof Row>;
equal(Row.decode(new Row(data).encode()), new Row(data));
equal(cbor.loads(cbor.dumps(data, t.object(fields)), Row satisfies ClassOf<Row>), new Row(data));

// The interfaces, implemented. Each parameter takes its type from the interface, and is read as the release has it.

const reversed: Compression = {
  name: "reversed",
  levels: [1, 9],
  suitsSmallInput: true,
  compress(bytes, options) {
    ok((options satisfies { level: number }).level >= 1);
    return Uint8Array.from(bytes).reverse();
  },
  decompress(bytes, options) {
    ok((options satisfies { maxBytes: number }).maxBytes >= bytes.length);
    return Uint8Array.from(bytes).reverse();
  },
  compressAsync: async (bytes, options) => reversed.compress(bytes, options),
  decompressAsync: async (bytes, options) => reversed.decompress(bytes, options),
};
export const bare: Compression = { name: "bare", compress: (bytes) => bytes, decompress: (bytes) => bytes };

interface OurReadOptions extends Foreign {
  maxDepth: number;
  maxBytes: number;
  maxValues?: number;
  maxDigits?: number;
  spellings?: boolean;
  binaryKeys?: boolean;
}
exactly<OurReadOptions, Argument<Format["decode"], 1>>((ours) => ours);
exactly<{ indent?: number }, Argument<Format["encode"], 1>>((ours) => ours);
type Ability = "bytes" | "dates" | "int64" | "bigints" | "nonFinite" | "loneSurrogates";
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
  encode: (value) => inner.encode(value satisfies Order | Given<Order>),
  decode: (bytes) => inner.decode(bytes satisfies Uint8Array | ArrayBuffer),
  safeDecode: (bytes) => inner.safeDecode(bytes),
  encodeAsync: (value) => inner.encodeAsync(value),
  decodeAsync: (bytes) => inner.decodeAsync(bytes),
  safeDeserialize: (tree) => inner.safeDeserialize(tree),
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
    lifetimes.push(typeof options?.ttl === "function" ? options.ttl(order) : options?.ttl);
    kept.set(key, orders.encode(value));
  },
  async wrap(key, make, options) {
    options?.signal?.throwIfAborted();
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

const standard: StandardProps<number> = {
  version: 1,
  vendor: "bytefold",
  validate: (tree) => (tree === 1 ? { value: 1 } : { issues: [{ message: "not 1", path: [] }] }),
  jsonSchema: { input: () => ({ const: 1 }), output: ({ target }) => ({ title: target }) },
};
const one: ValueSchema<number> = { "~standard": { version: 1, vendor: "bytefold", validate: standard.validate } };
for (const schema of [one, valueSchema(t.int)]) equal(schema["~standard"].validate(1), { value: 1 });
const dumps: Dumps<string> = (value: unknown) => JSON.stringify(value);
const loads: Loads<string> = (text: string) => JSON.parse(text);
equal(loads(dumps(1, t.int), t.int), 1);

// The calls.

equal(detectCoding(encode(order, Order, { coding: ByteCoding.MsgpackGzip })), "msgpack+gzip");
equal(json.loads(json.dumps(order, Order), Order), order);
equal(msgpack.loads(msgpack.dumps(order, Order), Order), order);
equal(yaml.loads(yaml.dumps(order, Order), Order), order);
const coding = { format: msgpack.msgpack, compression: brotli };
equal(decode(encode(order, Order, { coding }), Order, { coding }), order);
equal(await decodeAsync(await encodeAsync(order, Order), Order), order);
equal(toJsonSchema(t.string).type, "string");
for (const Class of [DecodeError, EncodeError, DefinitionError])
  ok(new Class("no", { path: [0] }) instanceof BytefoldError);

const message: Message = toMessage(order, Order, { coding: "json+gzip" });
equal(fromMessage(message, Order), order);
equal(fromMessage({ content: message.body, properties: message }, Order), order);
const text: Message<string> = toMessage(order, Order, { text: true });
equal(fromMessage(text, Order, { text: true }), order);

await save("order.yaml.gz", order, Order);
const all: Order[] = [await load("order.yaml.gz", Order)];
await saveRecords("orders.jsonl", [order], Order);
for await (const record of loadRecords("orders.jsonl", Order)) all.push(record);
for await (const record of decodeRecords(encodeRecords([order], Order), Order)) all.push(record);
equal(all, [order, order, order]);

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

equal(breakingChanges(shapeOf(t.string), t.int).length, 1);
const samples = Array.from({ length: 50 }, (_, index) => encode({ ...order, count: index }, Order));
const trained = { format: json.json, compression: zlibWith(trainDictionary(samples, { size: 1024 })) };
equal(decode(encode(order, Order, { coding: trained }), Order, { coding: trained }), order);
const big: { id: bigint } = deserialize({ id: "1" }, fromZod(z.object({ id: z.bigint() })));
equal(big, { id: 1n });
equal(canonical({ b: 1, a: 2 }), '{"a":2,"b":1}');
const anything = lossless<Set<Line>>({ types: { Line } });
equal(decode(encode(new Set(order.lines), anything), anything), new Set(order.lines));

console.log("finished");
