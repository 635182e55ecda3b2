import type { Construct } from "../classes/construct.js";
import { blankInstance, isGetterOnly } from "../classes/construct.js";
import type { Class } from "../types/descriptor.js";
import type { Absence, Default, Initial, Plan } from "./plan.js";

/** A type's plan, apart from the modifiers that matter to whatever holds it. */
export interface Resolved {
  readonly plan: Plan;
  readonly optional: boolean | "keyed";
  readonly default?: Default | undefined;
  readonly alias?: string | undefined;
}

/** The object that a field stands in, and the settings there. */
export interface Holder {
  readonly class: Class | undefined;
  readonly construct: Construct | undefined;
  /** Whether the object is a plain one, and only borrows the class's initializers. */
  readonly isDerived: boolean;
  readonly restated?: readonly string[] | undefined;
  readonly skipsMissing: boolean;
  readonly omitsNulls: boolean;
}

export function valueIn(instance: object | undefined, name: string): unknown {
  try {
    const value = (instance as Record<string, unknown> | undefined)?.[name];
    return typeof value === "function" ? undefined : value;
  } catch {
    // A getter may refuse to be read before it is set.
    return undefined;
  }
}

/** Stands for what a class puts in a field while that cannot be found out. */
export const UNKNOWN = Symbol("unknown");

function initialOf(name: string, target: Class, construct: Construct): Initial {
  const blank = (): object | undefined => {
    try {
      return typeof construct === "string" ? blankInstance(target, construct) : undefined;
    } catch {
      return undefined;
    }
  };
  let found: unknown = UNKNOWN;
  let isLooking = false;
  const value: Initial["value"] = () => {
    // Making an instance may write one, which must not start looking again.
    if (found !== UNKNOWN || isLooking) return found;
    isLooking = true;
    try {
      const instance = blank();
      if (instance) found = valueIn(instance, name);
    } finally {
      isLooking = false;
    }
    return found;
  };
  return {
    value,
    fresh: () => valueIn(blank(), name),
    steadyValue: () => (value() === valueIn(blank(), name) ? found : undefined),
    isIn: (instance) => typeof construct === "string" && valueIn(instance, name) !== undefined,
  };
}

/** Decides what an absent field decodes to: its default, or else what its class puts there, or else nothing. */
export function absenceOf(name: string, field: Pick<Resolved, "optional" | "default">, holder: Holder): Absence {
  const { class: target, construct, omitsNulls } = holder;
  const isRequired = !field.optional && field.default === undefined;
  const mayBeAbsent = !isRequired || holder.skipsMissing;
  const isComputed = !!target && typeof construct === "string" && isGetterOnly(target, name);
  const initial = target && construct && !field.default && !isComputed ? initialOf(name, target, construct) : undefined;

  // Leaving a null out must not bring something else back. What a `construct` function does is its own affair.
  const known = omitsNulls && typeof construct === "string" ? initial?.value() : undefined;
  const whenAbsent = field.default ? field.default.value : known;
  const isNull = whenAbsent === null && (mayBeAbsent || construct === "new");
  const omitNull = omitsNulls && (isNull || (whenAbsent === undefined && mayBeAbsent));
  const borrowed =
    holder.isDerived && initial ? { value: initial.fresh, mustFit: holder.restated?.includes(name) } : undefined;
  return {
    default: field.default ?? borrowed,
    initial,
    isRequired,
    mayBeAbsent,
    isSkipped: isRequired && holder.skipsMissing,
    omitNull,
    isComputed: isComputed && !holder.isDerived,
  };
}
