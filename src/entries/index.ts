import { decode, deserialize, encode, serialize } from "../core/coding/calls/functions.js";
import type { Options } from "../core/coding/pipeline.js";
import type { ModelFunction } from "../core/declare/model.js";
import { modelFunction } from "../core/declare/model.js";

export type { Compression } from "../../compression/compression.js";
export type { Format } from "../../formats/format.js";
export { fromTree, toTree } from "../core/classes/hooks.js";
export { type Codec, codec } from "../core/coding/calls/codec.js";
export { decode, decodeAsync, deserialize, encode, encodeAsync, serialize } from "../core/coding/calls/functions.js";
export { ByteCoding } from "../core/coding/codings/byte-coding.js";
export { detectCoding } from "../core/coding/detect/coding.js";
export type { Options } from "../core/coding/pipeline.js";
export * from "../core/declare/index.js";
export { type ValueSchema, valueSchema } from "../core/declare/value-schema.js";
export { toJsonSchema } from "../core/schema/json-schema.js";

/** Declares a class without decorators: `class Bar extends Model({ count: t.int }) {}`. */
export const Model: ModelFunction<Options> = /* @__PURE__ */ modelFunction({ encode, decode, serialize, deserialize });
