import { json } from "../../formats/json/index.js";
import { parseJsonText } from "../../formats/json/parse.js";
import type { Tree } from "../../formats/tree.js";
import type { BytesLike } from "../core/coding/bytes.js";
import { type Dumps, formatCalls, type Loads } from "../core/coding/calls/format-functions.js";
import { textFunctions } from "../core/coding/calls/text-functions.js";
import type { FormatOptions } from "../core/coding/options.js";
import { type ModelFunction, modelFunction } from "../core/declare/model.js";

export { json } from "../../formats/json/index.js";
export * from "../core/declare/index.js";

const calls = formatCalls(json);
const functions = textFunctions(calls, parseJsonText);

/** Checks a value against its type, if one is given, and writes it as JSON text. */
export const dumps: Dumps<string> = functions.dumps;

/** Reads JSON text or bytes as a checked value of a type, or as plain data. */
export const loads: Loads<string | BytesLike> = functions.loads;

/** Turns a value into a plain tree, in the forms that JSON holds. */
export const serialize: Dumps<Tree> = calls.serialize;

/** Checks a plain tree against a type and turns it into that type's value. */
export const deserialize: Loads<unknown> = calls.deserialize;

/** Declares a class without decorators. Its `encode` and `decode` write and read the bytes of JSON. */
export const Model: ModelFunction<FormatOptions> = /* @__PURE__ */ modelFunction(calls);
