// What every format's entry offers again, so that a program needs no other.

export { BytefoldError, DecodeError, DefinitionError, EncodeError } from "../errors/errors.js";
export type { DefaultedType, Infer, OptionalType, Type } from "../types/type.js";
export { field, serializable } from "./decorators.js";
export type { ModelClass, ModelInstance } from "./model.js";
export { t } from "./t.js";
