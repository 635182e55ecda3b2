import { parseDate } from "../../../formats/dates.js";
import { isDate } from "../../../formats/tree.js";
import { compareDecimals, DECIMAL } from "../types/decimal.js";
import type { Conversion, CustomDescriptor, Descriptor, Modifier } from "../types/descriptor.js";
import { unmodified } from "../types/shorthands.js";
import type { Measure } from "./measure.js";
import { amountOf, measureOf, sizeOf } from "./measure.js";
import type { CustomPlan, Plan, Rule } from "./plan.js";

/** A modifier, with what its bound measured before a converter replaced the type. */
export type MeasuredModifier = Modifier & { readonly measure?: Measure | undefined };

const timeOf = (bound: unknown): number | undefined =>
  (isDate(bound) ? bound : typeof bound === "string" ? parseDate(bound) : undefined)?.getTime();

function boundProblem(bound: unknown, measure: Measure | undefined): string | undefined {
  if (!measure)
    return "min and max fit only numbers, bigints, decimals, dates, times, strings and collections; use check";
  const isTime = !Number.isNaN(timeOf(bound) ?? Number.NaN);
  if (measure === "time") return isTime ? undefined : "min and max of a date take a Date or ISO 8601 text";
  const isNumeric = typeof bound === "bigint" || (typeof bound === "number" && !Number.isNaN(bound));
  const isDecimal = DECIMAL.test(String(bound));
  if (measure === "decimal") return isDecimal ? undefined : "min and max take a finite decimal";
  return isNumeric || (measure === "varies" && (isDecimal || isTime))
    ? undefined
    : "min and max take a number or a bigint";
}

/** Whether the type's values may be of this scalar, as far as it shows without being planned. */
function mayHold(type: Descriptor, scalar: "string" | "number"): boolean {
  if (type.kind === "scalar") return type.name === scalar || (type.name === "int" && scalar === "number");
  return ["custom", "union", "lazy", "any", "enum"].includes(type.kind);
}

/** Why the modifier cannot be used on the type, if it cannot. */
export function modifierProblem(modifier: Modifier, type: Descriptor): string | undefined {
  const about = modifier.check?.about;
  if (about && !mayHold(unmodified(type), about))
    return about === "string" ? "pattern fits only strings" : "finite fits only numbers";
  if (!("min" in modifier || "max" in modifier)) return undefined;
  const [bound, measure] = [modifier.min ?? modifier.max, measureOf(type)];
  return measure === "order" ? orderProblem(bound, type) : boundProblem(bound, measure);
}

function orderProblem(bound: unknown, type: Descriptor): string | undefined {
  const { conversion } = unmodified(type) as CustomDescriptor;
  try {
    if (conversion.is?.(typeof bound === "string" ? conversion.decode(bound) : bound)) return undefined;
  } catch {
    // The text is not one of the type's.
  }
  return `min and max take a ${conversion.name} or its text`;
}

function orderRule(side: "min" | "max", text: string, { compare, decode }: Conversion): Rule {
  const bound = decode(text);
  return {
    holds: (value) => (side === "min" ? 1 : -1) * (compare?.(value, bound) as number) >= 0,
    message: () => `expected at ${side === "min" ? "least" : "most"} ${text}`,
    texts: { [side]: String(bound) },
  };
}

export function withExemptions(rules: readonly Rule[], modifiers: readonly Modifier[]): readonly Rule[] {
  const admitters = modifiers.filter(({ admits }) => admits);
  if (admitters.length === 0) return rules;
  return rules.map((rule) => ({
    ...rule,
    holds: (value) => rule.holds(value) || admitters.some(({ admits }) => admits?.(value)),
    exceptions: () =>
      admitters.flatMap(({ admitted }) => admitted?.() ?? []).filter((one) => one != null && !rule.holds(one)),
  }));
}

/** A bound that is a time is about dates alone, and so lets the other members of a union through. */
function timeRule(side: "min" | "max", time: number): Rule {
  return {
    holds: (value) => !isDate(value) || (side === "min" ? value.getTime() >= time : value.getTime() <= time),
    message: () => `expected a date no ${side === "min" ? "earlier" : "later"} than ${new Date(time).toISOString()}`,
    times: { [side]: time },
  };
}

/** Negative, zero or positive; NaN where there is no order. */
export function compareAmounts(amount: number | bigint | string, bound: number | bigint | string): number {
  const hasText = typeof amount === "string" || typeof bound === "string";
  if (hasText && DECIMAL.test(String(amount)) && DECIMAL.test(String(bound)))
    return compareDecimals(String(amount), String(bound));
  const [left, right] = hasText ? [Number(amount), Number(bound)] : [amount, bound];
  return left < right ? -1 : left > right ? 1 : left >= right ? 0 : Number.NaN;
}

/** The tests for the usual types, which need not look at the plan. */
function quickTest(side: "min" | "max", limit: number, measure: Measure): Rule["holds"] | undefined {
  if (measure === "value") {
    return side === "min" ? (value) => (value as number) >= limit : (value) => (value as number) <= limit;
  }
  if (measure !== "size") return undefined;
  // A code point is one or two code units, so a string's length mostly settles it without counting.
  return side === "min"
    ? (value) => (typeof value === "string" && value.length / 2 >= limit) || sizeOf(value) >= limit
    : (value) => (typeof value === "string" && value.length <= limit) || sizeOf(value) <= limit;
}

export function ruleOf(modifier: MeasuredModifier, measure: Measure | undefined, plan: Plan): Rule | undefined {
  const { min, max, check } = modifier;
  if (check) return { holds: check.predicate, message: () => check.message, check };
  const bound = min ?? max;
  if (bound === undefined || !measure) return undefined;
  const side = min === undefined ? "max" : "min";
  if (measure === "order") return orderRule(side, String(bound), (plan as CustomPlan).conversion);
  if (isDate(bound) || timeOf(bound) !== undefined) return timeRule(side, timeOf(bound) as number);
  const wasDecimal = modifier.measure === "decimal";
  const amount = (value: unknown): ReturnType<typeof amountOf> =>
    wasDecimal && typeof value === "string" ? value : amountOf(plan, value);
  const holds = (value: unknown): boolean => {
    const found = amount(value);
    return found === undefined || (side === "min" ? 1 : -1) * compareAmounts(found, bound) >= 0;
  };
  const message = (value: unknown): string => {
    const isNumeric = typeof amount(value) === "string" || typeof value === "number" || typeof value === "bigint";
    return `expected ${isNumeric ? "" : "a length of "}at ${side === "min" ? "least" : "most"} ${bound}`;
  };
  const quick = wasDecimal ? undefined : quickTest(side, bound as number, measure);
  return { holds: quick ?? holds, message, [side]: bound };
}
