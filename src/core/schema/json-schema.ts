import { pipelineFor } from "../coding/calls/functions.js";
import type { Options } from "../coding/pipeline.js";
import { CODEC_RULES } from "../coding/pipeline.js";
import { checkOptions, TEXT } from "../types/check-options.js";
import { descriptorOf } from "../types/shorthands.js";
import type { TypeLike } from "../types/type.js";
import { schemaOfPlan } from "./from-plan.js";
import type { JsonSchema } from "./keywords.js";

/** Options of `toJsonSchema`. */
interface SchemaOptions extends Options {
  /** The draft to write. Default `"draft-2020-12"`. */
  readonly target?: "draft-2020-12" | "draft-07";
}

interface OpenApiOptions extends Options {
  readonly target: SchemaOptions["target"] | "openapi-3.0";
}

/** With the target `"openapi-3.0"`, a schema object of OpenAPI 3.0 that accepts what the type writes as JSON. */
export function toJsonSchema(type: TypeLike, options: OpenApiOptions): JsonSchema;
/** A JSON Schema that accepts what the type writes as JSON under these options. */
export function toJsonSchema(type: TypeLike, options?: SchemaOptions): JsonSchema;
export function toJsonSchema(type: TypeLike, options: SchemaOptions | OpenApiOptions = {}): JsonSchema {
  descriptorOf(type);
  const { target, ...codecOptions } = checkOptions(options, { target: TEXT, ...CODEC_RULES });
  return schemaOfPlan(pipelineFor(type, codecOptions).trees.plan, target);
}
