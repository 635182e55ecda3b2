import { isBytes, isDate } from "../../../formats/tree.js";
import { whileClassesStand } from "../classes/declarations.js";
import { DefinitionError } from "../errors/errors.js";
import type { Plan } from "../plan/plan.js";
import { planOf } from "../plan/planner.js";
import { remembered } from "../support/remembered.js";
import type { Descriptor } from "../types/descriptor.js";
import { ANY } from "../types/shorthands.js";
import { EVERYTHING } from "./natives.js";
import { NO_LIMITS, Run } from "./run.js";
import type { Interpreter } from "./steps.js";

function isSameTree(one: unknown, other: unknown): boolean {
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return Object.is(one, other);
  if (isDate(one) || isDate(other)) return isDate(one) && isDate(other) && +one === +other;
  if (isBytes(one)) return isBytes(other) && one.length === other.length && one.every((byte, at) => byte === other[at]);
  const keys = Object.keys(one) as (keyof object)[];
  return (
    Array.isArray(one) === Array.isArray(other) &&
    keys.length === Object.keys(other).length &&
    keys.every((key) => isSameTree(one[key], other[key]))
  );
}

/** Two values are the same if they are written the same, and any parts that cannot be written are refused alike. */
export function isSame(one: unknown, other: unknown, plan: Plan, { writers }: Interpreter): boolean {
  const written = (value: unknown): unknown => {
    const run = new Run("writing", NO_LIMITS);
    run.rehearses = false;
    return [run.walk(writers(EVERYTHING)(plan), value), run.issues];
  };
  return Object.is(one, other) || isSameTree(written(one), written(other));
}

const plans = whileClassesStand(() => new WeakMap<Descriptor, Plan>());

/** A type that needs a call's converters to be one at all is taken as untyped. */
export function planAlone(type: Descriptor = ANY): Plan {
  return remembered(plans(), type, () => {
    try {
      return planOf(type, {}).plan;
    } catch (error) {
      if (error instanceof DefinitionError) return planAlone();
      throw error;
    }
  });
}
