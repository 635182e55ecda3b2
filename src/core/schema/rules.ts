import type { CheckedPlan, Plan, Rule } from "../plan/plan.js";
import type { JsonSchema } from "./keywords.js";
import { NON_FINITE } from "./keywords.js";

type Sized = readonly [type: string, min: string, max: string];

/** None where the wire form is not what is measured, as for bytes, bigints and most custom types. */
function sizedAs(plan: Plan): Sized | undefined {
  const isCollection = plan.kind === "custom" && plan.conversion.holds;
  if (plan.kind === "array" || plan.kind === "tuple" || isCollection) return ["array", "minItems", "maxItems"];
  if (plan.kind === "record") return ["object", "minProperties", "maxProperties"];
  const isText =
    plan.kind === "custom"
      ? plan.conversion.schema && !plan.conversion.measure
      : plan.kind === "scalar" && plan.name === "string";
  if (isText) return ["string", "minLength", "maxLength"];
  if (plan.kind !== "scalar") return undefined;
  if (plan.name === "int") return ["integer", "minimum", "maximum"];
  return plan.name === "number" ? ["number", "minimum", "maximum"] : undefined;
}

function bounds([type, minKeyword, maxKeyword]: Sized, rules: readonly Rule[]): JsonSchema {
  const isCount = minKeyword !== "minimum";
  const min = Math.max(...rules.flatMap(({ min }) => (min === undefined ? [] : Number(min))));
  const max = Math.min(...rules.flatMap(({ max }) => (max === undefined ? [] : Number(max))));
  const keywords: JsonSchema = { type };
  if (Number.isFinite(min)) keywords[minKeyword] = isCount ? Math.max(Math.ceil(min), 0) : min;
  if (Number.isFinite(max)) keywords[maxKeyword] = isCount ? Math.max(Math.floor(max), 0) : max;
  return keywords;
}

/** Adds the rules that have keywords to the schema of what they are about. A `check` of the user's has none. */
export function withRules(schema: JsonSchema, { inner, rules }: CheckedPlan, isDraft7: boolean): JsonSchema {
  const sized = sizedAs(inner);
  if (!sized || rules.length === 0) return schema;
  const [type] = sized;
  const isNumber = type === "number";
  // Draft 7 ignores the rules that stand beside a reference.
  const base = isNumber ? {} : isDraft7 && "$ref" in schema ? { allOf: [schema] } : schema;
  const result: JsonSchema = { ...base, ...bounds(sized, rules) };
  for (const { keywords, about = type } of rules.flatMap(({ check }) => check ?? [])) {
    if (!keywords || about !== type) continue;
    const clashes = Object.keys(keywords).some((keyword) => keyword in result);
    Object.assign(result, clashes ? { allOf: [...((result.allOf as unknown[]) ?? []), keywords] } : keywords);
  }
  if (!isNumber) return result;

  const known = rules.filter(({ check }) => !check || check.about || check.keywords);
  const nonFinite = NON_FINITE.filter((text) => known.every(({ holds }) => holds(Number(text))));
  return nonFinite.length > 0 ? { anyOf: [result, { enum: nonFinite }] } : result;
}
