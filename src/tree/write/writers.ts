import type { Native } from "../../../formats/format.js";
import { isPlainObject } from "../../../formats/tree.js";
import { nullMeansAbsent } from "../../plan/kinds.js";
import type { CustomPlan, Plan } from "../../plan/plan.js";
import { remembered } from "../../support/remembered.js";
import { cachedSteps, eachItem, type Step, type Steps } from "../run.js";
import { tupleStep } from "../tuple.js";
import { unionWriter } from "../union.js";
import { LONE_SURROGATE } from "../wording.js";
import { anyWriter } from "./any.js";
import { mapWriter } from "./map.js";
import { objectWriter } from "./object.js";
import { scalarWriter } from "./scalar.js";

/** What the trees of `serialize` hold: the same as JSON's. */
export const PLAIN_TREE: Native = { loneSurrogates: true };

const byNative = new WeakMap<Native, Steps>();

/** The reference from values to the trees of a format. */
export function writersFor(native: Native): Steps {
  return remembered(byNative, native, () =>
    cachedSteps((plan, steps) => {
      const write = writerOf(plan, native, steps);
      return plan.recursive ? (value, run, depth) => run.withoutCycle(plan, write, value, depth) : write;
    }),
  );
}

function writerOf(plan: Plan, native: Native, steps: Steps): Step {
  switch (plan.kind) {
    case "scalar": {
      const write = scalarWriter(plan, native);
      return (value, run, depth) =>
        write(value) ??
        (plan.name === "string" && typeof value === "string"
          ? run.fail("type", LONE_SURROGATE, depth)
          : run.mismatch(plan, value, depth));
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
    case "object":
      return objectWriter(plan, steps);
    case "union":
      return unionWriter(plan, steps);
    case "custom":
      return customWriter(plan, steps(plan.wire));
    case "any":
      return anyWriter(plan, native, steps);
    case "nullable": {
      const inner = steps(plan.inner);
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
