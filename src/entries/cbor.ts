import { cbor } from "../../formats/cbor/index.js";
import type { Tree } from "../../formats/tree.js";
import type { Bytes, BytesLike } from "../core/coding/bytes.js";
import { type Dumps, formatCalls, type Loads } from "../core/coding/calls/format-functions.js";
import type { FormatOptions } from "../core/coding/options.js";
import { type ModelFunction, modelFunction } from "../core/declare/model.js";

export { cbor } from "../../formats/cbor/index.js";
export * from "../core/declare/index.js";

const calls = formatCalls(cbor);

/** Checks a value against its type, if one is given, and writes it as CBOR. */
export const dumps = calls.encode as Dumps<Bytes>;

/** Reads CBOR as a checked value of a type, or as plain data. */
export const loads = calls.decode as Loads<BytesLike>;

/** Turns a value into a plain tree, in the forms that JSON holds. */
export const serialize: Dumps<Tree> = calls.serialize;

/** Checks a plain tree against a type and turns it into that type's value. */
export const deserialize: Loads<unknown> = calls.deserialize;

/** Declares a class without decorators. Its `encode` and `decode` write and read the bytes of CBOR. */
export const Model: ModelFunction<FormatOptions> = /* @__PURE__ */ modelFunction(calls);
