import { decode, deserialize, encode, serialize } from "../coding/calls/functions.js";
import type { Options } from "../coding/pipeline.js";
import { type ModelFunction, modelFunction } from "./model.js";

/** Declares a class without decorators: `class Bar extends Model({ count: t.int }) {}`. */
export const Model: ModelFunction<Options> = /* @__PURE__ */ modelFunction({ encode, decode, serialize, deserialize });
