import type { Construct } from "../classes/construct.js";
import { blankInstance, isGetterOnly } from "../classes/construct.js";
import type { Class, Modifier } from "../types/descriptor.js";
import type { Absence, Default, Initial, Plan } from "./plan.js";

/** A plan, and the modifiers that its parent has to handle. */
export interface Resolved {
  readonly plan: Plan;
  readonly optional: boolean | "keyed";
  readonly default?: Default | undefined;
  readonly modifiers: readonly Modifier[];
}

/** The object that a field stands in, and the settings there. */
export interface FieldOwner {
  readonly class: Class | undefined;
  readonly construct: Construct | undefined;
  /** Whether the object is a plain one, and only borrows the class's initializers. */
  readonly isDerived: boolean;
  readonly restated?: readonly string[] | undefined;
  readonly skipsMissing: boolean;
  readonly omitsNulls: boolean;
}

export function tryReadProperty(instance: object | undefined, name: string): unknown {
  try {
    const value = (instance as Record<string, unknown> | undefined)?.[name];
    return typeof value === "function" ? undefined : value;
  } catch {
    // A getter may refuse to be read before it is set.
    return undefined;
  }
}

/** The initial value of a field where no blank instance can be made. */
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
    // The constructor may itself encode an instance, which would look again without end.
    if (found !== UNKNOWN || isLooking) return found;
    isLooking = true;
    try {
      const instance = blank();
      if (instance) found = tryReadProperty(instance, name);
    } finally {
      isLooking = false;
    }
    return found;
  };
  return {
    value,
    fresh: () => tryReadProperty(blank(), name),
    constantValue: () => (value() === tryReadProperty(blank(), name) ? found : undefined),
    isSetOn: (instance) => typeof construct === "string" && tryReadProperty(instance, name) !== undefined,
  };
}

/** Decides what an absent field decodes to: its default, or else what its class puts there, or else nothing. */
export function absenceOf(name: string, field: Pick<Resolved, "optional" | "default">, owner: FieldOwner): Absence {
  const { class: target, construct, omitsNulls } = owner;
  const isRequired = !field.optional && field.default === undefined;
  const mayBeAbsent = !isRequired || owner.skipsMissing;
  const isComputed = !!target && typeof construct === "string" && isGetterOnly(target, name);
  const initial = target && construct && !field.default && !isComputed ? initialOf(name, target, construct) : undefined;

  // A null is left out only if the absent field decodes to null or stays unset. A `construct` function is not asked.
  const known = omitsNulls && typeof construct === "string" ? initial?.value() : undefined;
  const whenAbsent = field.default ? field.default.value : known;
  const isNull = whenAbsent === null && (mayBeAbsent || construct === "new");
  const omitNull = omitsNulls && (isNull || (whenAbsent === undefined && mayBeAbsent));
  const borrowed =
    owner.isDerived && initial ? { value: initial.fresh, onlyIfValid: owner.restated?.includes(name) } : undefined;
  return {
    default: field.default ?? borrowed,
    initial,
    isRequired,
    mayBeAbsent,
    isSkipped: isRequired && owner.skipsMissing,
    omitNull,
    isComputed: isComputed && !owner.isDerived,
  };
}
