import { cbor } from "bytefold/cbor";
import * as c from "./contenders.js";
import { DecoratedOrder } from "./decorated-orders.js";
import * as g from "./graphs.js";
import { Order } from "./order-classes.js";
import { bytefoldFromZod, zodAndMsgpackr, zodAndSuperjson } from "./zod-orders.js";

export type Direction = "write" | "read";

export type Targets = Partial<Record<Direction, readonly [mean: number, each?: number]>>;

/** A ratio is the fastest of `peers` over ours. Those in `others` are only reported. */
export interface Row {
  readonly name: string;
  readonly ours: c.Entrant;
  readonly peers: Readonly<Record<string, c.Entrant>>;
  readonly others?: Readonly<Record<string, c.Entrant>>;
  /** The least geometric mean that we aim for, and the least for any one workload. */
  readonly targets: Targets;
  /** The same on the newest Node. Rows that have these also run there. */
  readonly newest?: Targets;
  readonly needsOrders?: boolean;
  /** Whether the orders of the message workload hold a Date. */
  readonly hasDates?: boolean;
  readonly isCharted?: boolean;
}

const both = (mean: number, each?: number): Targets => ({ write: [mean, each], read: [mean, each] });

export const ROWS: readonly Row[] = [
  {
    name: "MessagePack",
    hasDates: true,
    ours: c.bytefold({}),
    peers: { "json-type": c.jsonType, "json-pack": c.jsonPack, msgpackr: c.msgpackr },
    targets: { write: [1.5, 1] },
    newest: { write: [1.5, 1] },
    isCharted: true,
  },
  {
    name: "MessagePack",
    hasDates: true,
    ours: c.bytefold({}),
    peers: { "json-pack": c.jsonPack, msgpackr: c.msgpackr },
    targets: { read: [2.3, 1] },
    newest: { read: [2, 1] },
    isCharted: true,
  },
  {
    name: "CBOR",
    hasDates: true,
    ours: c.bytefold({ coding: { format: cbor } }),
    peers: { "json-pack": c.jsonPackCbor, "cbor-x": c.cborX },
    targets: { write: [1.5], read: [2] },
    newest: { write: [1.5], read: [2] },
    isCharted: true,
  },
  {
    name: "JSON",
    ours: c.bytefold({ coding: "json" }),
    peers: { JSON: c.nativeJson, Sury: c.sury },
    targets: { write: [2.17], read: [1.8] },
    newest: { write: [1, 0.7], read: [1.3, 0.8] },
    isCharted: true,
  },
  {
    name: "JSON as text",
    ours: c.bytefoldText,
    peers: { JSON: c.nativeJsonText },
    targets: { write: [1, 0.7] },
    newest: { write: [1, 0.7] },
  },
  {
    name: "JSON as text",
    ours: c.bytefoldText,
    peers: { JSON: c.nativeJsonText, Sury: c.suryText },
    targets: { read: [1.1, 0.7] },
    newest: { read: [0] },
  },
  {
    name: "YAML",
    ours: c.bytefold({ coding: "yaml" }),
    peers: { "js-yaml": c.jsYamlPackage },
    targets: both(5, 3),
    newest: both(5, 3),
    isCharted: true,
  },
  {
    name: "Untyped MessagePack",
    hasDates: true,
    ours: c.bytefold({}, "untyped"),
    peers: { "json-pack": c.jsonPack, msgpackr: c.msgpackr },
    targets: both(1, 0.8),
    newest: both(1, 0.8),
  },
  {
    name: "Declared in Zod",
    ours: bytefoldFromZod,
    peers: { "compiled Zod + msgpackr": zodAndMsgpackr, superjson: zodAndSuperjson },
    targets: { write: [0], read: [2] },
    newest: { write: [0], read: [2] },
    needsOrders: true,
  },
  {
    name: "Sorted keys",
    ours: c.ofSortedKeys(c.bytefold({})),
    peers: { msgpackr: c.ofSortedKeys(c.msgpackr) },
    targets: { read: [1.5] },
  },
  {
    name: "Classes",
    ours: c.bytefoldClasses(Order),
    peers: { "our plain objects": c.bytefold({}) },
    targets: both(0.8),
    needsOrders: true,
  },
  {
    name: "Classes, decorators lowered by esbuild",
    ours: c.bytefoldClasses(DecoratedOrder),
    peers: { "our plain objects": c.bytefold({}) },
    targets: both(0.8),
    needsOrders: true,
  },
  {
    name: "Loose objects",
    ours: c.bytefold({ unknownKeys: "keep" }),
    peers: { "our plain objects": c.bytefold({}) },
    targets: both(0.7),
  },
  {
    name: "Loose objects with a key to keep",
    ours: c.bytefoldKeepingOne,
    peers: { "our plain objects": c.bytefold({}) },
    targets: both(0.7),
    needsOrders: true,
  },
  {
    name: "Unions told apart by keys",
    ours: c.bytefoldInUnions,
    peers: { "our plain objects": c.bytefold({}) },
    targets: both(0.7),
    needsOrders: true,
  },
  {
    name: "Array layout",
    ours: c.bytefold({ layout: "array" }),
    peers: { avsc: c.avro, "msgpackr records": c.msgpackrRecords, Fury: c.fury },
    targets: both(1),
  },
  {
    name: "Trees of classes",
    ours: c.bytefoldTrees,
    peers: { "code by hand": c.byHand },
    others: { "class-transformer": c.classTransformer },
    targets: both(0.8),
    needsOrders: true,
  },
  {
    name: "Trees without jit",
    ours: c.bytefoldTreesWithoutJit,
    peers: { "our generated code": c.bytefoldTrees },
    targets: both(0),
    needsOrders: true,
  },
  {
    name: "Without jit",
    hasDates: true,
    ours: c.bytefold({ jit: false }),
    others: { "our generated code": c.bytefold({}) },
    peers: { msgpackr: c.msgpackr },
    targets: { write: [1.2, 0.6], read: [1.1, 0.6] },
  },
  {
    name: "Lossless as JSON text",
    hasDates: true,
    ours: g.losslessText,
    peers: { superjson: g.superjsonText, devalue: g.devalueText },
    targets: both(2),
  },
  {
    name: "Lossless as JSON text, with Dates, Maps and shared objects",
    ours: g.ofGraphs(g.losslessText),
    peers: { superjson: g.ofGraphs(g.superjsonText), devalue: g.ofGraphs(g.devalueText) },
    targets: both(2),
    needsOrders: true,
  },
  {
    name: "Lossless as MessagePack",
    hasDates: true,
    ours: g.losslessBytes,
    peers: { "v8.serialize": g.v8Bytes },
    targets: both(0),
  },
  {
    name: "Lossless as MessagePack, with Dates, Maps and shared objects",
    ours: g.ofGraphs(g.losslessBytes),
    peers: { "v8.serialize": g.ofGraphs(g.v8Bytes) },
    targets: both(0),
    needsOrders: true,
  },
  {
    name: "Canonical",
    ours: g.canonicalText,
    peers: { "safe-stable-stringify": g.stableText },
    targets: { write: [1] },
  },
  {
    name: "MessagePack + gzip",
    hasDates: true,
    ours: c.bytefold({ coding: "msgpack+gzip" }),
    peers: { "msgpackr + zlib": c.gzipped(c.msgpackr) },
    targets: both(1),
  },
  {
    name: "JSON + gzip",
    ours: c.bytefold({ coding: "json+gzip" }),
    peers: { "JSON + zlib": c.gzipped(c.nativeJson) },
    targets: both(1),
  },
];
