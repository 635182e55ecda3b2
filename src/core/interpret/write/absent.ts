import { isPlainObject } from "../../../../formats/tree.js";
import { UNKNOWN } from "../../plan/absence.js";
import type { FieldPlan, ObjectPlan } from "../../plan/plan.js";
import { propertyOf } from "../../support/properties.js";
import { NO_LIMITS, Run } from "../run.js";
import type { Reference } from "../steps.js";

/** Says whether a field that the writer would leave out is read back as it was. */
export interface AbsenceTests {
  staysUnset(object: object): boolean;
  mayOmitNull(object: object): boolean;
}

/** Undefined for a field in which no class puts anything. */
export function absenceTests(
  plan: ObjectPlan,
  { name, initial }: FieldPlan,
  { copiers }: Reference,
): AbsenceTests | undefined {
  if (!initial) return undefined;
  // A `construct` function gets copies, since it may change or keep what it is given.
  const rebuildFrom = (object: object): object | undefined => {
    const run = new Run("reading", { ...NO_LIMITS, maxDepth: DEEPEST_REBUILT });
    const copy = run.walk((_, __, depth) => {
      const fields = plan.fields.map((field) => [
        field.name,
        field.name === name ? undefined : propertyOf(object, field.name),
      ]);
      return copiers(plan)(Object.fromEntries(fields), run, depth);
    }, undefined);
    return run.issues.length === 0 ? (copy as object) : undefined;
  };
  const filling = (object: object): unknown => {
    const known = initial.value();
    return known === UNKNOWN ? initial.value(() => rebuildFrom(object)) : known;
  };
  return {
    staysUnset(object) {
      const value = filling(object);
      // A plain object that stands for the class, and says nothing of the field, asks for the initializer.
      return value === undefined || value === UNKNOWN || (isPlainObject(object) && !(name in object));
    },
    mayOmitNull: (object) => (filling(object) ?? null) === null,
  };
}

/** This ends the copying of a value that contains itself. */
const DEEPEST_REBUILT = 1000;
