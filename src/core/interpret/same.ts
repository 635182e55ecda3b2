import { EVERYTHING } from "../../../formats/format.js";
import { isBytes, isDate } from "../../../formats/tree.js";
import { memoizeUntilRedeclared } from "../classes/declarations.js";
import { DefinitionError } from "../errors/errors.js";
import type { Plan } from "../plan/plan.js";
import { planOf } from "../plan/planner.js";
import { remembered } from "../support/remembered.js";
import type { Descriptor } from "../types/descriptor.js";
import { ANY } from "../types/shorthands.js";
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

/** Counts the objects that it opens, and refuses those past a number. */
class CountingRun extends Run {
  override verifiesRoundTrip = false;
  count = 0;

  constructor(private readonly most: number) {
    super("writing", NO_LIMITS);
  }

  override open(plan: Plan, value: unknown, depth: number): boolean {
    if (++this.count > this.most) this.fail("limit", "the value is the larger one", depth);
    return super.open(plan, value, depth);
  }
}

/**
 * Two values are the same if they are written the same, and any parts that cannot be written are refused alike. The first
 * may come from the input, whose references could expand without end, so not much more of it is written than of the other.
 */
export function isSame(one: unknown, other: unknown, plan: Plan, { writers }: Interpreter, outer?: Run): boolean {
  if (Object.is(one, other)) return true;
  const written = (value: unknown, run: Run): unknown => {
    const tree = run.walk(writers(EVERYTHING)(plan), value);
    if (outer) outer.values += run.values;
    return [tree, run.issues];
  };
  const counted = new CountingRun(Number.POSITIVE_INFINITY);
  const expected = written(other, counted);
  return isSameTree(written(one, new CountingRun(counted.count * 4 + 100)), expected);
}

const plans = memoizeUntilRedeclared(() => new WeakMap<Descriptor, Plan>());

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
