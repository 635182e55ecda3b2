import { compareDecimals, DECIMAL } from "../types/decimal.js";
import type { Bound, Modifier } from "../types/descriptor.js";
import type { Measure } from "./measure.js";
import { amountOf, sizeOf } from "./measure.js";
import type { Plan, Rule } from "./plan.js";

/** A modifier, with what its bound measured before a converter replaced the type. */
export type Placed = Modifier & { readonly measure?: Measure | undefined };

/** Why the bound cannot be used, if it cannot. */
export function boundProblem(bound: unknown, measure: Measure | undefined): string | undefined {
  if (!measure) return "min and max fit only numbers, bigints, decimals, strings and collections; use check";
  const isNumeric = typeof bound === "bigint" || (typeof bound === "number" && !Number.isNaN(bound));
  const isDecimal = DECIMAL.test(String(bound));
  if (measure === "decimal") return isDecimal ? undefined : "min and max take a finite decimal";
  return isNumeric || (measure === "varies" && isDecimal) ? undefined : "min and max take a number or a bigint";
}

/** Negative, zero or positive; NaN where there is no order. */
function compare(amount: number | bigint | string, bound: Bound): number {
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

export function ruleOf(modifier: Placed, measure: Measure | undefined, plan: Plan): Rule | undefined {
  const { min, max, check } = modifier;
  if (check) return { holds: check.predicate, message: () => check.message };
  const bound = min ?? max;
  if (bound === undefined || !measure) return undefined;
  const side = min === undefined ? "max" : "min";
  const wasDecimal = modifier.measure === "decimal";
  const amount = (value: unknown): ReturnType<typeof amountOf> =>
    wasDecimal && typeof value === "string" ? value : amountOf(plan, value);
  const holds = (value: unknown): boolean => {
    const found = amount(value);
    return found === undefined || (side === "min" ? 1 : -1) * compare(found, bound) >= 0;
  };
  const message = (value: unknown): string => {
    const isNumeric = typeof amount(value) === "string" || typeof value === "number" || typeof value === "bigint";
    return `expected ${isNumeric ? "" : "a length of "}at ${side === "min" ? "least" : "most"} ${bound}`;
  };
  const quick = wasDecimal ? undefined : quickTest(side, bound as number, measure);
  return { holds: quick ?? holds, message, [side]: bound };
}
