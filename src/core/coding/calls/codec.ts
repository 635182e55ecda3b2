import type { Tree } from "../../../../formats/tree.js";
import { DecodeError } from "../../errors/errors.js";
import { descriptorOf } from "../../types/shorthands.js";
import type { Given, Infer, TypeLike } from "../../types/type.js";
import type { Bytes, BytesLike } from "../bytes.js";
import { type Options, Pipeline } from "../pipeline.js";

/** One type's conversions, with the options resolved once. Its functions need no `this`. */
export interface Codec<T> {
  /** Turns a value into a plain tree. */
  readonly serialize: (value: T | Given<T>) => Tree;
  /** Turns a plain tree into a value. */
  readonly deserialize: (tree: unknown) => T;
  /** Turns a value into bytes. */
  readonly encode: (value: T | Given<T>) => Bytes;
  /** Turns bytes into a value. */
  readonly decode: (bytes: BytesLike) => T;
  /** As `encode`, but compresses off the event loop. The value is read at the call. */
  readonly encodeAsync: (value: T | Given<T>) => Promise<Bytes>;
  /** As `decode`, but inflates off the event loop. The bytes are read at the call. */
  readonly decodeAsync: (bytes: BytesLike) => Promise<T>;
  /** As `decode`, but returns the error. */
  readonly safeDecode: (bytes: BytesLike) => { ok: true; value: T } | { ok: false; error: DecodeError };
  /** As `deserialize`, but returns the error. */
  readonly safeDeserialize: (tree: unknown) => { ok: true; value: T } | { ok: false; error: DecodeError };
  /**
   * Whether generated code runs; the results are the same either way. Each direction is compiled once it has done
   * enough work, or when this is read: read it early on a host that allows generated code only at start-up.
   */
  readonly compiled: boolean;
}

function safely<I, T>(read: (input: I) => T): (input: I) => { ok: true; value: T } | { ok: false; error: DecodeError } {
  return (input) => {
    try {
      return { ok: true, value: read(input) };
    } catch (error) {
      if (error instanceof DecodeError) return { ok: false, error };
      throw error;
    }
  };
}

/** Resolves a type and its options once. A faulty type throws a DefinitionError here. */
export function codec<S extends TypeLike>(type: S, options: Options = {}): Codec<Infer<S>> {
  const pipeline = new Pipeline(descriptorOf(type), options);
  const decode = (bytes: BytesLike): Infer<S> => pipeline.decode(bytes) as Infer<S>;
  const deserialize = (tree: unknown): Infer<S> => pipeline.deserializer.run(tree) as Infer<S>;
  return {
    serialize: (value) => pipeline.serializer.run(value),
    deserialize,
    encode: (value) => pipeline.encode(value),
    decode,
    encodeAsync: (value) => pipeline.encodeAsync(value),
    decodeAsync: (bytes) => pipeline.decodeAsync(bytes) as Promise<Infer<S>>,
    safeDecode: safely(decode),
    safeDeserialize: safely(deserialize),
    get compiled() {
      return pipeline.prepare();
    },
  };
}
