import type { CheckedPlan, Plan } from "../plan/plan.js";
import { type JsonSchema, NON_FINITE } from "./keywords.js";

type Keywords = readonly [type: string, min: string, max: string];

/** None where the wire form is not what is measured, as for bytes, bigints and most custom types. */
function keywordsFor(plan: Plan): Keywords | undefined {
  const isCollection = plan.kind === "custom" && plan.conversion.holds;
  if (plan.kind === "array" || plan.kind === "tuple" || isCollection) return ["array", "minItems", "maxItems"];
  if (plan.kind === "record") return ["object", "minProperties", "maxProperties"];
  if (plan.kind !== "scalar") return undefined;
  if (plan.name === "string") return ["string", "minLength", "maxLength"];
  if (plan.name === "int") return ["integer", "minimum", "maximum"];
  return plan.name === "number" ? ["number", "minimum", "maximum"] : undefined;
}

/** Adds `min` and `max` to the schema of what they bound. A `check` has no JSON Schema. */
export function withBounds(schema: JsonSchema, { inner, rules }: CheckedPlan): JsonSchema {
  const keywords = keywordsFor(inner);
  if (!keywords) return schema;
  const [type, minKeyword, maxKeyword] = keywords;
  const isCount = minKeyword !== "minimum";
  const min = Math.max(...rules.flatMap(({ min }) => (min === undefined ? [] : Number(min))));
  const max = Math.min(...rules.flatMap(({ max }) => (max === undefined ? [] : Number(max))));
  const bounds: JsonSchema = { type };
  if (Number.isFinite(min)) bounds[minKeyword] = isCount ? Math.max(Math.ceil(min), 0) : min;
  if (Number.isFinite(max)) bounds[maxKeyword] = isCount ? Math.max(Math.floor(max), 0) : max;
  if (type !== "number") return { ...schema, ...bounds };

  const boundRules = rules.filter((rule) => (rule.min ?? rule.max) !== undefined);
  const nonFinite = NON_FINITE.filter((text) => boundRules.every(({ holds }) => holds(Number(text))));
  return nonFinite.length > 0 ? { anyOf: [bounds, { enum: nonFinite }] } : bounds;
}
