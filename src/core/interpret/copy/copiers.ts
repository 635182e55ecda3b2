import { isPlainObject } from "../../../../formats/tree.js";
import { EncodeError } from "../../errors/errors.js";
import type { CustomPlan, Plan } from "../../plan/plan.js";
import { memberOfValue } from "../../plan/union-choices.js";
import { propertyOf } from "../../support/properties.js";
import { EVERYTHING } from "../natives.js";
import { othersOf } from "../other-keys.js";
import { assembler } from "../read/assemble.js";
import type { Step } from "../run.js";
import { Run } from "../run.js";
import type { Interpreter } from "../steps.js";
import { eachEntry, eachItem } from "../steps.js";
import { tupleStep } from "../tuple.js";
import { copyScalar } from "./scalar.js";
import { untypedCopier } from "./untyped.js";

/** The step that copies a plan's values. They have been checked, or a failure is of no matter. */
export function copierOf(plan: Plan, interpreter: Interpreter): Step {
  const { copiers } = interpreter;
  switch (plan.kind) {
    case "scalar":
    case "enum":
      return copyScalar;
    case "array":
      return (list, run, depth) => eachItem(list as unknown[], copiers(plan.item), run, depth);
    case "tuple":
      return tupleStep(plan, copiers);
    case "record":
      return (record, run, depth) => eachEntry(record as Record<string, unknown>, copiers(plan.value), run, depth);
    case "object": {
      const assemble = assembler(
        plan,
        ({ name }) =>
          (object) =>
            propertyOf(object, name),
        copiers,
        interpreter,
      );
      return (object, run, depth) => {
        run.enter(depth);
        const copy = assemble(object, run, depth) as Record<string, unknown> | undefined;
        if (!plan.rest || !isPlainObject(copy)) return copy;
        return {
          ...copy,
          ...eachEntry(othersOf(plan, object as Record<string, unknown>), copiers(plan.rest.plan), run, depth),
        };
      };
    }
    case "union":
      return (value, run, depth) => copiers(memberOfValue(plan.dispatch, value) as Plan)(value, run, depth);
    case "custom":
      return customCopier(plan, interpreter);
    case "any":
      return untypedCopier(plan, copiers);
    case "checked":
      return copiers(plan.inner);
    case "nullable":
      return (value, run, depth) => (value === null ? null : copiers(plan.inner)(value, run, depth));
    case "optional":
      return (value, run, depth) =>
        (value === undefined ? interpreter.readers.borrowed(plan) : copiers(plan.inner))(value, run, depth);
  }
}

function customCopier(plan: CustomPlan, { copiers, readers, writers }: Interpreter): Step {
  const { conversion, wire } = plan;
  if (conversion.holds)
    return (value, run, depth) => conversion.decode(copiers(wire)(conversion.encode(value), run, depth));
  // Only the conversion knows what the value is made of.
  return (value, run, depth) => {
    const writing = new Run("writing", run.limits);
    const tree = writing.walk(writers(EVERYTHING)(plan), value);
    if (writing.issues.length > 0) throw writing.error(EncodeError);
    return readers.borrowed(plan)(tree, run, depth);
  };
}
