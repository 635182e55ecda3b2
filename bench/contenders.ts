// biome-ignore-all lint/suspicious/noExplicitAny: the libraries' own types have nothing in common
import { gunzipSync, gzipSync } from "node:zlib";
import Fury from "@furyjs/fury";
import { CborDecoderBase, CborEncoderFast } from "@jsonjoy.com/json-pack/lib/cbor/index.js";
import { MsgPackDecoderFast, MsgPackEncoder, MsgPackEncoderFast } from "@jsonjoy.com/json-pack/lib/msgpack/index.js";
import { MsgPackCodegen } from "@jsonjoy.com/json-type/lib/codegen/binary/msgpack/MsgPackCodegen.js";
import { Decoder, Encoder } from "@msgpack/msgpack";
import avsc from "avsc";
import { codec, type Options, type TypeLike, t } from "bytefold";
import * as bytefoldJson from "bytefold/json";
import * as cborXPackage from "cbor-x";
import { instanceToPlain } from "class-transformer";
import * as jsYaml from "js-yaml";
import { isNativeAccelerationEnabled, Packr } from "msgpackr";
import * as S from "sury";
import { orderFromTree, orderToTree } from "./by-hand.js";
import { Order, transformerReader } from "./order-classes.js";
import { schemaOf } from "./shape.js";
import * as words from "./vocabularies.js";
import type { Workload } from "./workloads.js";

/** One way to write a workload's values and read them back. */
export interface Contender {
  write(value: any): unknown;
  read(data: any): unknown;
  /** What it writes, where that is not the workload's plain values. */
  readonly values?: readonly unknown[];
  /** Whether it gives back more than it was given, such as nulls for absent fields. */
  readonly addsFields?: boolean;
}

export type Entrant = (workload: Workload) => Contender;

export const bytefold =
  (options: Options, typing: "typed" | "untyped" = "typed"): Entrant =>
  ({ shape }) => {
    const { encode, decode } = codec(typing === "typed" ? schemaOf(shape, words.ours) : t.any, options);
    return { write: encode, read: decode };
  };

export const bytefoldInUnions: Entrant = ({ shape }) => {
  const { encode, decode } = codec(schemaOf(shape, words.oursInUnions));
  return { write: encode, read: decode };
};

/** An order's type lacks its status, which is then kept as an unknown key. */
export const bytefoldKeepingOne: Entrant = (workload) => {
  const object: typeof words.ours.object = ({ status: _, ...fields }) => t.object(fields);
  const { encode, decode } = codec(schemaOf(workload.shape, { ...words.ours, object }), { unknownKeys: "keep" });
  return { write: encode, read: decode };
};

export const bytefoldText: Entrant = ({ shape }) => {
  const type = schemaOf(shape, words.ours);
  return { write: (value) => bytefoldJson.dumps(value, type), read: (text) => bytefoldJson.loads(text, type) };
};

function ordersOf({ orders, values }: Workload, Class: TypeLike = Order): { type: any; values: unknown[] } {
  const type = orders === "list" ? [Class] : Class;
  return { type, values: values.map(codec(type, { jit: false }).deserialize) };
}

export const bytefoldClasses =
  (Class: TypeLike): Entrant =>
  (workload) => {
    const { type, values } = ordersOf(workload, Class);
    const { encode, decode } = codec(type, { naming: "snake_case" });
    return { write: encode, read: decode, values };
  };

export const bytefoldTrees: Entrant = (workload) => {
  const { type, values } = ordersOf(workload);
  const { serialize, deserialize } = codec(type);
  return { write: serialize, read: deserialize, values };
};

export const bytefoldTreesWithoutJit: Entrant = (workload) => {
  const { type, values } = ordersOf(workload);
  const { serialize, deserialize } = codec(type, { jit: false });
  return { write: serialize, read: deserialize, values };
};

export const byHand: Entrant = (workload) => {
  const { values } = ordersOf(workload);
  if (workload.orders === "single") return { write: orderToTree, read: orderFromTree, values };
  return { write: (orders) => orders.map(orderToTree), read: (trees) => trees.map(orderFromTree), values };
};

export const classTransformer: Entrant = (workload) => ({
  write: instanceToPlain,
  read: transformerReader(),
  values: ordersOf(workload).values,
  addsFields: true,
});

function packr(options: object): Contender {
  if (!isNativeAccelerationEnabled) throw new Error("msgpackr's native add-on is missing, which would flatter us");
  const instance = new Packr({ int64AsType: "number", ...options });
  return { write: (value) => instance.pack(value), read: (bytes) => instance.unpack(bytes) };
}

export const msgpackr: Entrant = () => packr({ useRecords: false });
export const msgpackrSmallest: Entrant = () => packr({ useRecords: false, variableMapSize: true });
export const msgpackrRecords: Entrant = () => packr({ structures: [], maxSharedStructures: 64 });

/** For a library that has no Dates, they are converted as its users would. */
const convertingDates =
  (inner: Entrant): Entrant =>
  (workload) => {
    const { write, read } = inner(workload.undated ?? workload);
    if (!workload.undated) return { write, read };
    return {
      write: (order) => write({ ...order, placedAt: order.placedAt.getTime() }),
      read(bytes) {
        const order: any = read(bytes);
        order.placedAt = new Date(order.placedAt);
        return order;
      },
    };
  };

export const jsonPack: Entrant = convertingDates(() => {
  const [encoder, decoder] = [new MsgPackEncoderFast(), new MsgPackDecoderFast()];
  return { write: (value) => encoder.encode(value), read: (bytes) => decoder.decode(bytes) };
});

export const jsonPackCbor: Entrant = convertingDates(() => {
  const [encoder, decoder] = [new CborEncoderFast(), new CborDecoderBase()];
  return { write: (value) => encoder.encode(value), read: (bytes) => decoder.decode(bytes) };
});

export const cborX: Entrant = () => {
  if (!cborXPackage.isNativeAccelerationEnabled)
    throw new Error("cbor-x's native add-on is missing, which would flatter us");
  const instance = new cborXPackage.Encoder({ useRecords: false, int64AsNumber: true } as object);
  return { write: (value) => instance.encode(value), read: (bytes) => instance.decode(bytes) };
};

/** It generates only a writer. */
export const jsonType: Entrant = convertingDates((workload) => {
  const generated = MsgPackCodegen.get(schemaOf(workload.shape, words.jsonType));
  const encoder = new MsgPackEncoder();
  const write = (value: unknown): Uint8Array => {
    generated(value, encoder);
    return encoder.writer.flush();
  };
  return { write, read: msgpackLibrary(workload).read };
});

export const msgpackLibrary: Entrant = () => {
  const [encoder, decoder] = [new Encoder(), new Decoder()];
  return { write: (value) => encoder.encode(value), read: (bytes) => decoder.decode(bytes) };
};

export const avro: Entrant = ({ shape }) => {
  const type = avsc.Type.forSchema(schemaOf(shape, words.avro()) as avsc.Schema);
  return { write: (value) => type.toBuffer(value), read: (bytes) => type.fromBuffer(bytes), addsFields: true };
};

export const fury: Entrant = ({ shape }) => {
  const { serialize, deserialize } = new (Fury as any).default().registerSerializer(schemaOf(shape, words.fury()));
  return { write: serialize, read: deserialize, addsFields: true };
};

const overText = (write: (value: unknown) => string, read: (text: string) => unknown): Contender => ({
  write: (value) => Buffer.from(write(value)),
  read: (bytes) => read(bytes.toString()),
});

export const nativeJson: Entrant = () => overText(JSON.stringify, JSON.parse);
export const nativeJsonText: Entrant = () => ({ write: JSON.stringify, read: JSON.parse });
export const jsYamlPackage: Entrant = () => overText(jsYaml.dump, jsYaml.load);

export const suryText: Entrant = ({ shape }) => {
  const schema: any = schemaOf(shape, words.sury);
  return {
    write: S.encodeOrThrow(schema, S.jsonString) as any,
    read: S.decodeOrThrow(S.jsonString, schema) as any,
    addsFields: true,
  };
};

export const sury: Entrant = (workload) => {
  const { write, read } = suryText(workload);
  return { ...overText(write as (value: unknown) => string, read), addsFields: true };
};

export const gzipped =
  (inner: Entrant): Entrant =>
  (workload) => {
    const { write, read } = inner(workload);
    return {
      write: (value) => gzipSync(write(value) as Buffer, { level: 6 }),
      read: (bytes) => read(gunzipSync(bytes)),
    };
  };

function sortKeys(value: any): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(sortKeys);
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, sortKeys(value[key])]),
  );
}

/** Reads what Python writes with `sort_keys`. */
export const ofSortedKeys =
  (inner: Entrant): Entrant =>
  (workload) => {
    const encoder = new Encoder();
    return { write: (value) => Buffer.from(encoder.encode(sortKeys(value))), read: inner(workload).read };
  };
