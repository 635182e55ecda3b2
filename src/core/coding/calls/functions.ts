import type { Tree } from "../../../../formats/tree.js";
import type { Given, Infer, TypeLike } from "../../types/type.js";
import type { Bytes, BytesLike } from "../bytes.js";
import { type Options, Pipeline } from "../pipeline.js";
import { cachedByCall } from "./call-cache.js";

export const pipelineFor = cachedByCall((type, options: Options) => new Pipeline(type, options));

/** Turns a value into a plain tree, in the forms that JSON holds. */
export function serialize<S extends TypeLike>(value: Infer<S>, type: S, options?: Options): Tree;
/** Turns an untyped value into a plain tree. */
export function serialize(value: unknown, options?: Options): Tree;
export function serialize(value: unknown, type: undefined, options?: Options): Tree;
/** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function serialize<S extends TypeLike>(value: Given<Infer<S>>, type: S, options?: Options): Tree;
export function serialize(value: unknown, type?: unknown, options?: Options): Tree {
  return pipelineFor(type, options).serializer.run(value);
}

/** Checks a plain tree against a type and turns it into that type's value. */
export function deserialize<S extends TypeLike>(tree: unknown, type: S, options?: Options): Infer<S>;
/** Copies a plain tree. */
export function deserialize(tree: unknown, options?: Options): unknown;
export function deserialize(tree: unknown, type: undefined, options?: Options): unknown;
export function deserialize(tree: unknown, type?: unknown, options?: Options): unknown {
  return pipelineFor(type, options).deserializer.run(tree);
}

/** Checks a value against a type and turns it into bytes: MessagePack, unless `coding` says otherwise. */
export function encode<S extends TypeLike>(value: Infer<S>, type: S, options?: Options): Bytes;
/** Turns an untyped value into bytes. */
export function encode(value: unknown, options?: Options): Bytes;
export function encode(value: unknown, type: undefined, options?: Options): Bytes;
/** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function encode<S extends TypeLike>(value: Given<Infer<S>>, type: S, options?: Options): Bytes;
export function encode(value: unknown, type?: unknown, options?: Options): Bytes {
  return pipelineFor(type, options).encode(value);
}

/** Turns bytes into a checked value of a type. The value shares no memory with the bytes. */
export function decode<S extends TypeLike>(bytes: BytesLike, type: S, options?: Options): Infer<S>;
/** Turns bytes into plain data. */
export function decode(bytes: BytesLike, options?: Options): unknown;
export function decode(bytes: BytesLike, type: undefined, options?: Options): unknown;
export function decode(bytes: BytesLike, type?: unknown, options?: Options): unknown {
  return pipelineFor(type, options).decode(bytes);
}

/** As `encode`, but compresses off the event loop. The value is read at the call. */
export function encodeAsync<S extends TypeLike>(value: Infer<S>, type: S, options?: Options): Promise<Bytes>;
/** The same, for an untyped value. */
export function encodeAsync(value: unknown, options?: Options): Promise<Bytes>;
export function encodeAsync(value: unknown, type: undefined, options?: Options): Promise<Bytes>;
/** The same, for a read-only value. It stands last since TypeScript 7 explains a wrong call by the last signature. */
export function encodeAsync<S extends TypeLike>(value: Given<Infer<S>>, type: S, options?: Options): Promise<Bytes>;
export async function encodeAsync(value: unknown, type?: unknown, options?: Options): Promise<Bytes> {
  return pipelineFor(type, options).encodeAsync(value);
}

/** As `decode`, but inflates off the event loop. The bytes are read at the call. */
export function decodeAsync<S extends TypeLike>(bytes: BytesLike, type: S, options?: Options): Promise<Infer<S>>;
/** The same, for plain data. */
export function decodeAsync(bytes: BytesLike, options?: Options): Promise<unknown>;
export function decodeAsync(bytes: BytesLike, type: undefined, options?: Options): Promise<unknown>;
export async function decodeAsync(bytes: BytesLike, type?: unknown, options?: Options): Promise<unknown> {
  return pipelineFor(type, options).decodeAsync(bytes);
}
