import { compareDecimals, DECIMAL } from "../types/decimal.js";
import type { Bound, Descriptor, Modifier } from "../types/descriptor.js";
import type { Rule } from "./plan.js";

type Measure = "value" | "decimal" | "size";

/** What `min` and `max` measure on a type that has no modifiers or references left. */
export function measureOf(type: Descriptor): Measure | undefined {
  switch (type.kind) {
    case "scalar":
      if (type.name === "boolean" || type.name === "date") return undefined;
      return type.name === "string" || type.name === "bytes" ? "size" : "value";
    case "custom":
      return type.conversion.measure === "nothing" ? undefined : (type.conversion.measure ?? "size");
    case "enum":
    case "object":
      return undefined;
    default:
      return "size";
  }
}

/** Why the bound cannot be used, if it cannot. */
export function boundProblem(bound: unknown, measure: Measure | undefined): string | undefined {
  if (!measure) return "min and max fit only numbers, bigints, decimals, strings and collections; use check";
  const isNumeric = typeof bound === "bigint" || (typeof bound === "number" && !Number.isNaN(bound));
  if (measure === "decimal") return DECIMAL.test(String(bound)) ? undefined : "min and max take a finite decimal";
  return isNumeric ? undefined : "min and max take a number or a bigint";
}

/** Strings are measured in code points, as JSON Schema and most other languages do. */
function codePoints(text: string): number {
  let count = text.length;
  for (let at = 0; at < text.length; at++) if ((text.codePointAt(at) as number) > 0xffff) count--;
  return count;
}

/** A number stands for itself, which serves unions and custom types. */
function sizeOf(value: unknown): number | bigint {
  if (typeof value === "string") return codePoints(value);
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (typeof value !== "object" || value === null) return Number.NaN;
  const { length, size } = value as { length?: number; size?: number };
  return value.constructor === Object || !Object.getPrototypeOf(value)
    ? Object.keys(value).length
    : (length ?? size ?? Number.NaN);
}

function testOf(side: "min" | "max", bound: Bound, measure: Measure): Rule["holds"] {
  if (measure === "decimal") {
    const sign = side === "min" ? 1 : -1;
    return (value) => sign * compareDecimals(value as string, String(bound)) >= 0;
  }
  const limit = bound as number;
  if (measure === "value") {
    return side === "min" ? (value) => (value as number) >= limit : (value) => (value as number) <= limit;
  }
  // A code point is one or two code units, so a string's length mostly settles it without counting.
  return side === "min"
    ? (value) => (typeof value === "string" && value.length / 2 >= limit) || sizeOf(value) >= limit
    : (value) => (typeof value === "string" && value.length <= limit) || sizeOf(value) <= limit;
}

export function ruleOf({ min, max, check }: Modifier, measure: Measure | undefined): Rule | undefined {
  if (check) return { holds: check.predicate, message: () => check.message };
  const bound = min ?? max;
  if (bound === undefined || !measure) return undefined;
  const side = min === undefined ? "max" : "min";
  const message = (value: unknown): string => {
    const isNumeric = measure === "decimal" || typeof value === "number" || typeof value === "bigint";
    return `expected ${isNumeric ? "" : "a length of "}at ${side === "min" ? "least" : "most"} ${bound}`;
  };
  return { holds: testOf(side, bound, measure), message, [side]: bound };
}
