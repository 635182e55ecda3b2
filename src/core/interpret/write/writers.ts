import type { Native } from "../../../../formats/format.js";
import { isPlainObject } from "../../../../formats/tree.js";
import { mayConvertToNull, mayMergeMembers, nullMeansAbsent } from "../../plan/kinds.js";
import type { CustomPlan, Plan } from "../../plan/plan.js";
import { copyScalar } from "../copy/scalar.js";
import { withinDigits } from "../digits.js";
import { writingOthers } from "../other-keys.js";
import type { Step } from "../run.js";
import type { Interpreter, Steps } from "../steps.js";
import { eachItem } from "../steps.js";
import { tupleStep } from "../tuple.js";
import { unionWriter } from "../union.js";
import { LONE_SURROGATE } from "../wording.js";
import { anyWriter } from "./any.js";
import { neverNull, rehearsed, withDistinctMembers } from "./kept.js";
import { mapWriter } from "./map.js";
import { objectWriter } from "./object.js";
import { scalarWriter } from "./scalar.js";

/** The step from a plan's values to the trees of a format. */
export function writerOf(plan: Plan, native: Native, steps: Steps, interpreter: Interpreter): Step {
  const plain = plainWriter(plan, native, steps, interpreter);
  const write = plan.rehearsal ? rehearsed(plan, plan.rehearsal, plain, interpreter) : plain;
  return plan.recursive ? (value, run, depth) => run.withoutCycle(plan, write, value, depth) : write;
}

function plainWriter(plan: Plan, native: Native, steps: Steps, interpreter: Interpreter): Step {
  switch (plan.kind) {
    case "scalar": {
      const write = scalarWriter(plan, native);
      // A conversion or a getter may reuse its bytes or its date before the tree is written.
      const step: Step = (value, run, depth) =>
        copyScalar(write(value)) ??
        (plan.name === "string" && typeof value === "string"
          ? run.fail("type", LONE_SURROGATE, depth)
          : run.mismatch(plan, value, depth));
      return plan.name === "bigint" ? withinDigits(step) : step;
    }
    case "enum": {
      const values = new Set<unknown>(plan.values);
      return (value, run, depth) => (values.has(value) ? (value === 0 ? 0 : value) : run.mismatch(plan, value, depth));
    }
    case "array": {
      const item = steps(plan.item);
      return (value, run, depth) =>
        Array.isArray(value) ? eachItem(value, item, run, depth) : run.mismatch(plan, value, depth);
    }
    case "tuple":
      return tupleStep(plan, steps);
    case "record": {
      const isOptional = plan.value.kind === "optional";
      const write = mapWriter(steps(plan.value), native, (item) => isOptional && item === undefined);
      return (value, run, depth) =>
        isPlainObject(value) ? write(value, run, depth) : run.mismatch(plan, value, depth);
    }
    case "object": {
      const write = objectWriter(plan, steps, interpreter);
      return plan.rest ? writingOthers(plan, write, steps(plan.rest.plan), native) : write;
    }
    case "union":
      return unionWriter(plan, steps);
    case "custom": {
      const write = customWriter(plan, steps(plan.wire));
      return mayMergeMembers(plan) ? withDistinctMembers(plan, native, write) : write;
    }
    case "any":
      return anyWriter(plan, native, steps);
    case "nullable": {
      const inner = mayConvertToNull(plan.inner) ? neverNull(steps(plan.inner)) : steps(plan.inner);
      return (value, run, depth) => (value === null ? null : inner(value, run, depth));
    }
    case "optional": {
      const inner = steps(plan.inner);
      return nullMeansAbsent(plan)
        ? (value, run, depth) => (value === undefined ? null : inner(value, run, depth))
        : inner;
    }
    case "checked": {
      const inner = steps(plan.inner);
      return (value, run, depth) => {
        const issues = run.issues.length;
        const tree = inner(value, run, depth);
        if (run.issues.length === issues) run.check(plan.rules, value, depth);
        return tree;
      };
    }
  }
}

function customWriter(plan: CustomPlan, write: Step): Step {
  const { conversion } = plan;
  return (value, run, depth) => {
    let wire: unknown;
    try {
      if (conversion.is && !conversion.is(value)) return run.mismatch(plan, value, depth);
      wire = conversion.encode(value);
    } catch (error) {
      return run.threw(error, depth);
    }
    return write(wire, run, depth);
  };
}
