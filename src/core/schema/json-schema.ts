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

/** A JSON Schema that accepts what the type writes as JSON under these options. */
export function toJsonSchema(type: TypeLike, options: SchemaOptions = {}): JsonSchema {
  descriptorOf(type);
  const { target, ...codecOptions } = checkOptions(options, { target: TEXT, ...CODEC_RULES });
  return schemaOfPlan(pipelineFor(type, codecOptions).trees.plan, target);
}
