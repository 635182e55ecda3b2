// What every format's entry offers again, so that a program needs no other.
// The helper types are here because inferred types mention them, and a user's declaration file must name them.

export type { Tree } from "../../../formats/tree.js";
export type { Bytes, BytesLike } from "../coding/bytes.js";
export type { Dumps, Loads } from "../coding/calls/format-functions.js";
export type { FormatOptions } from "../coding/options.js";
export { BytefoldError, DecodeError, DefinitionError, EncodeError } from "../errors/errors.js";
export type { JsonSchema } from "../schema/keywords.js";
export type { Literal } from "../types/descriptor.js";
export type { TypedArrayClass } from "../types/numeric-arrays.js";
export type { ClassOptions, PlainObjectOptions } from "../types/options.js";
export type {
  ClassOf,
  DefaultedType,
  FieldTypes,
  Flat,
  Given,
  Infer,
  InferFields,
  Json,
  Marked,
  OptionalType,
  StandardProps,
  Type,
  TypeLike,
} from "../types/type.js";
export { field, serializable } from "./decorators.js";
export type { DataOf } from "./derive.js";
export type { ModelClass, ModelFunction, ModelInstance } from "./model.js";
export { t } from "./t.js";
