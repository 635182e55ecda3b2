import * as c from "./contenders.js";
import { DecoratedOrder } from "./decorated-orders.js";
import { Order } from "./order-classes.js";

export type Direction = "write" | "read";

/** A ratio is the fastest of `peers` over ours. Those in `others` are only reported. */
export interface Row {
  readonly name: string;
  readonly ours: c.Entrant;
  readonly peers: Readonly<Record<string, c.Entrant>>;
  readonly others?: Readonly<Record<string, c.Entrant>>;
  /** The least geometric mean that we aim for, and the least for any one workload. */
  readonly targets: Partial<Record<Direction, readonly [mean: number, each?: number]>>;
  readonly needsOrders?: boolean;
  /** Whether it is among those that are also run on the newest Node, and charted. */
  readonly isMain?: boolean;
}

const both = (mean: number): Row["targets"] => ({ write: [mean], read: [mean] });

export const ROWS: readonly Row[] = [
  {
    name: "MessagePack",
    ours: c.bytefold({}),
    peers: { msgpackr: c.msgpackr },
    others: { "@msgpack/msgpack": c.msgpackLibrary },
    targets: { write: [2, 1.3], read: [2.5, 1.3] },
    isMain: true,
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
    name: "Array layout",
    ours: c.bytefold({ layout: "array" }),
    peers: { avsc: c.avro, "msgpackr records": c.msgpackrRecords },
    targets: both(1),
  },
  {
    name: "JSON",
    ours: c.bytefold({ coding: "json" }),
    peers: { "JSON.stringify": c.nativeJson, Sury: c.sury },
    targets: { write: [1.5, 0.85] },
    isMain: true,
  },
  {
    name: "JSON",
    ours: c.bytefold({ coding: "json" }),
    peers: { Sury: c.sury },
    others: { "JSON.parse": c.nativeJson },
    targets: { read: [1, 0.85] },
    isMain: true,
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
    name: "Without jit",
    ours: c.bytefold({ jit: false }),
    peers: { "Zod jitless + @msgpack/msgpack": c.zodAndMsgpack },
    targets: both(1),
  },
  {
    name: "MessagePack + gzip",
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
  {
    name: "YAML",
    ours: c.bytefold({ coding: "yaml" }),
    peers: { yaml: c.yamlPackage },
    others: { "js-yaml": c.jsYamlPackage },
    targets: both(0.8),
  },
  {
    name: "Untyped MessagePack",
    ours: c.bytefold({}, "untyped"),
    peers: { "@msgpack/msgpack": c.msgpackLibrary },
    targets: both(0.8),
  },
];
