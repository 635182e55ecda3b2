import { isPlainObject, propertyOf } from "../../../../formats/tree.js";
import { UNKNOWN, valueIn } from "../../plan/absence.js";
import type { FieldPlan, ObjectPlan } from "../../plan/plan.js";
import { initialValue } from "../defaults.js";
import { NO_LIMITS, Run } from "../run.js";
import type { Interpreter } from "../steps.js";

/** Says whether a field that the writer would leave out is read back as it was. */
export interface AbsenceTests {
  staysUnset(object: object): boolean;
  mayOmitNull(object: object): boolean;
}

/** Undefined for a field in which no class puts anything. */
export function absenceTests(plan: ObjectPlan, field: FieldPlan, interpreter: Interpreter): AbsenceTests | undefined {
  const { name, initial, isSkipped } = field;
  if (!initial) return undefined;
  // A `construct` function gets copies, since it may change or keep what it is given.
  const rebuildFrom = (object: object): object | undefined => {
    const run = new Run("reading", { ...NO_LIMITS, maxDepth: DEEPEST_REBUILT });
    const copy = run.walk((_, __, depth) => {
      const fields = plan.fields.map((one) => [one.name, one === field ? undefined : propertyOf(object, one.name)]);
      return interpreter.copiers(plan)(Object.fromEntries(fields), run, depth);
    }, undefined);
    return run.issues.length === 0 ? (copy as object) : undefined;
  };
  let isRebuilding = false;
  const filling = (object: object): unknown => {
    if (typeof plan.construct !== "function") return initialValue(field, interpreter);
    // Making an instance may write one, which must not start another.
    if (isRebuilding) return UNKNOWN;
    isRebuilding = true;
    try {
      const copy = rebuildFrom(object);
      return copy ? valueIn(copy, name) : UNKNOWN;
    } finally {
      isRebuilding = false;
    }
  };
  return {
    staysUnset(object) {
      // A plain object that stands for the class, and says nothing of the field, asks for the initializer.
      if (isSkipped || (isPlainObject(object) && !(name in object))) return true;
      const value = filling(object);
      return value === undefined || value === UNKNOWN;
    },
    mayOmitNull: (object) => (filling(object) ?? null) === null,
  };
}

/** This ends the copying of a value that contains itself. */
const DEEPEST_REBUILT = 1000;
