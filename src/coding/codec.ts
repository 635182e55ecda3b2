import type { Tree } from "../../formats/tree.js";
import { DecodeError } from "../errors.js";
import { descriptorOf } from "../types/shorthands.js";
import type { Infer, TypeLike } from "../types/type.js";
import type { Bytes } from "./bytes.js";
import type { BytesLike } from "./faults.js";
import { type Options, Pipeline } from "./pipeline.js";

/** One type's conversions, with the options resolved and the code compiled. Its functions need no `this`. */
export interface Codec<T> {
  /** Turns a value into a plain tree. */
  readonly serialize: (value: T) => Tree;
  /** Turns a plain tree into a value. */
  readonly deserialize: (tree: unknown) => T;
  /** Turns a value into bytes. */
  readonly encode: (value: T) => Bytes;
  /** Turns bytes into a value. */
  readonly decode: (bytes: BytesLike) => T;
  /** As `decode`, but returns the error. */
  readonly safeDecode: (bytes: BytesLike) => { ok: true; value: T } | { ok: false; error: DecodeError };
  /** Whether generated code runs. The results are the same either way. */
  readonly compiled: boolean;
}

/** Resolves a type and its options, and compiles them, once. A faulty type throws a DefinitionError here. */
export function codec<S extends TypeLike>(type: S, options: Options = {}): Codec<Infer<S>> {
  const pipeline = new Pipeline(descriptorOf(type), options);
  const decode = (bytes: BytesLike): Infer<S> => pipeline.decode(bytes) as Infer<S>;
  return {
    serialize: (value) => pipeline.serializer.run(value),
    deserialize: (tree) => pipeline.deserializer.run(tree) as Infer<S>,
    encode: (value) => pipeline.encode(value),
    decode,
    safeDecode(bytes) {
      try {
        return { ok: true, value: decode(bytes) };
      } catch (error) {
        if (error instanceof DecodeError) return { ok: false, error };
        throw error;
      }
    },
    // Now rather than on first use, since some hosts allow generated code only at start-up.
    compiled: pipeline.prepare(),
  };
}
