import { isPlainObject } from "../../../../formats/tree.js";
import { UNKNOWN } from "../../plan/absence.js";
import type { FieldPlan } from "../../plan/plan.js";
import { initialValue } from "../defaults.js";
import type { Interpreter } from "../steps.js";

/** Says whether a field that is unset in an object would be read back so, rather than with a value from its class. */
export function unsetTest(field: FieldPlan, interpreter: Interpreter): ((object: object) => boolean) | undefined {
  if (!field.initial || field.isSkipped) return undefined;
  return (object) => {
    // A plain object that stands for the class, and says nothing of the field, asks for the initializer.
    if (isPlainObject(object) && !(field.name in object)) return true;
    const value = initialValue(field, interpreter);
    return value === undefined || value === UNKNOWN;
  };
}
