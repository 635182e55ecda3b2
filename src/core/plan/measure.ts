import { isPlainObject } from "../../../formats/tree.js";
import type { Descriptor } from "../types/descriptor.js";
import { withoutChecks } from "./kinds.js";
import type { Plan } from "./plan.js";
import { memberOfValue } from "./union-choices.js";

// The one definition of what `min` and `max` measure.

/** A number itself; a decimal's text; a length; a time; a place in a type's own order; or whichever of these fits the value in hand. */
export type Measure = "value" | "decimal" | "size" | "time" | "order" | "varies";

/** What a type's bounds measure, as far as the type shows without being planned. */
export function measureOf(type: Descriptor): Measure | undefined {
  switch (type.kind) {
    case "scalar":
      if (type.name === "boolean" || type.name === "date") return type.name === "date" ? "time" : undefined;
      return type.name === "string" || type.name === "bytes" ? "size" : "value";
    case "custom": {
      const { measure, name, compare } = type.conversion;
      if (compare) return "order";
      if (measure) return measure === "nothing" ? undefined : measure;
      return name ? "size" : "varies";
    }
    case "modified":
      return measureOf(type.inner);
    case "class":
      return type.stated ? undefined : "varies";
    case "enum":
    case "object":
      return undefined;
    case "union":
    case "lazy":
      return "varies";
    default:
      return "size";
  }
}

/** Strings are measured in code points, as JSON Schema and most other languages do. */
function codePoints(text: string): number {
  let count = text.length;
  for (let at = 0; at < text.length; at++) if ((text.codePointAt(at) as number) > 0xffff) count--;
  return count;
}

/** A number stands for itself. A key whose value is undefined is not written, and does not count. */
export function sizeOf(value: unknown): number | bigint {
  if (typeof value === "string") return codePoints(value);
  if (typeof value === "number" || typeof value === "bigint") return value;
  if (Array.isArray(value)) return value.length;
  if (isPlainObject(value)) return Object.values(value).filter((item) => item !== undefined).length;
  const { length, size } = (value ?? {}) as { length?: number; size?: number };
  return length ?? size ?? Number.NaN;
}

function writesDecimal(plan: Plan): boolean {
  const core = withoutChecks(plan);
  return core.kind === "custom" && (core.conversion.measure === "decimal" || writesDecimal(core.wire));
}

/** What a bound is compared with: a decimal as its text, and undefined for a member of a union that has no measure. */
export function amountOf(plan: Plan, value: unknown): number | bigint | string | undefined {
  switch (plan.kind) {
    case "scalar":
      return plan.name === "boolean" || plan.name === "date" ? undefined : sizeOf(value);
    case "enum":
      return typeof value === "number" ? value : undefined;
    case "object":
      return undefined;
    case "union": {
      const member = memberOfValue(plan.dispatch, value);
      return member && amountOf(member, value);
    }
    case "checked":
      return amountOf(plan.inner, value);
    case "custom": {
      const { conversion, wire } = plan;
      if (conversion.measure) return conversion.measure === "decimal" ? (value as string) : undefined;
      const isNumeric = typeof value === "number" || typeof value === "bigint";
      return !isNumeric && writesDecimal(wire) ? amountOf(wire, conversion.encode(value)) : sizeOf(value);
    }
    default:
      return sizeOf(value);
  }
}
