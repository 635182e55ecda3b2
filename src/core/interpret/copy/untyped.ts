import { builtinTag, copyScalar, isBytes, isDate, isPlainObject } from "../../../../formats/tree.js";
import { mayHidePrivateState } from "../../classes/hidden-state.js";
import { hostGlobal } from "../../errors/errors.js";
import type { AnyPlan } from "../../plan/plan.js";
import { isMap, isSet } from "../../types/collections.js";
import { isUrl } from "../../types/texts.js";
import type { Step } from "../run.js";
import type { Steps } from "../steps.js";
import { mapItems, mapValues } from "../steps.js";

/** Copies a value by what it is, and keeps that: a Set stays a Set, and an instance keeps its class. */
export function untypedCopier(plan: AnyPlan, copiers: Steps): Step {
  const copy: Step = (value, run, depth) => {
    if (typeof value !== "object" || value === null) return value;
    return run.open(plan, value, depth) ? run.close(copyObject(value, run, depth)) : undefined;
  };

  const copyObject: Step = (input, run, depth) => {
    const value = input as Record<string, unknown>;
    const prototype: object | null = Object.getPrototypeOf(value);
    const declared = prototype ? plan.planOfInstances(prototype) : undefined;
    if (declared && declared.kind !== "any") return copiers(declared)(value, run, depth);
    if (Array.isArray(input)) return mapItems(input, copy, run, depth);
    if (isSet(input)) return new Set(mapItems([...input], copy, run, depth));
    if (isMap(input)) return new Map(mapItems([...input], copy, run, depth) as [unknown, unknown][]);
    if (isUrl(input)) return new URL(input.href);
    if (isPlainObject(input)) return mapValues(value, copy, run, depth);
    if (builtinTag(value) !== "Object")
      return isBytes(input) || isDate(input) ? copyScalar(input) : hostGlobal("structuredClone")(input);
    if (mayHidePrivateState(value))
      return run.fail("type", "an instance with private fields cannot be copied; give a function", depth);
    return Object.setPrototypeOf(mapValues(value, copy, run, depth), prototype);
  };
  return copy;
}
