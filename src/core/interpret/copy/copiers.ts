import { EVERYTHING } from "../../../../formats/format.js";
import { copyScalar, isPlainObject, propertyOf } from "../../../../formats/tree.js";
import { EncodeError } from "../../errors/errors.js";
import type { CustomPlan, Dispatch, ObjectPlan, Plan } from "../../plan/plan.js";
import { memberOfValue } from "../../plan/union-choices.js";
import { OtherKeys } from "../other-keys.js";
import { Assembler } from "../read/assemble.js";
import type { Step } from "../run.js";
import { Fit, Run, within } from "../run.js";
import type { Interpreter } from "../steps.js";
import { mapItems, mapValues } from "../steps.js";
import { tryWriting, withOutcomes } from "../trials.js";
import { untypedCopier } from "./untyped.js";

/** The step that copies a plan's values. They have been checked, or a failure is of no matter. */
export function copierOf(plan: Plan, interpreter: Interpreter): Step {
  const { copiers } = interpreter;
  switch (plan.kind) {
    case "scalar":
    case "enum":
      return copyScalar;
    case "array":
      return (list, run, depth) => mapItems(list as unknown[], copiers(plan.item), run, depth);
    case "tuple":
      return (value, run, depth) => {
        const list = value as unknown[];
        // The optional items that are left off are filled in, as by reading.
        const whole = [...list, ...plan.items.slice(list.length).map(() => undefined)];
        const copyItem: Step = (item) =>
          copiers(plan.items[run.path[depth] as number] ?? (plan.rest as Plan))(item, run, depth + 1);
        const copy = mapItems(whole, copyItem, run, depth);
        while (plan.keepsLength && copy.length > list.length && copy.at(-1) === undefined) copy.pop();
        return copy;
      };
    case "record":
      return (record, run, depth) => mapValues(record as Record<string, unknown>, copiers(plan.value), run, depth);
    case "object":
      return objectCopier(plan, interpreter);
    case "union":
      return unionCopier(plan.dispatch, interpreter);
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

function unionCopier(dispatch: Dispatch, { copiers, writers }: Interpreter): Step {
  if (!dispatch.triesValues)
    return (value, run, depth) => copiers(memberOfValue(dispatch, value) as Plan)(value, run, depth);
  return (value, run, depth) =>
    withOutcomes(run, () => {
      const { member, fit } = tryWriting(dispatch, writers(EVERYTHING), value, run, depth);
      return copiers((fit < Fit.Misfit ? member : (dispatch.fallback ?? member)) as Plan)(value, run, depth);
    });
}

function objectCopier(plan: ObjectPlan, interpreter: Interpreter): Step {
  const { copiers } = interpreter;
  const assembler = new Assembler(plan, 0, copiers, interpreter);
  const otherKeys = plan.rest && new OtherKeys(plan);
  return (value, run, depth) => {
    const object = value as Record<string, unknown>;
    run.enter(depth);
    const before = run.issues.length;
    const values = plan.fields.map(({ name, key, plan, isComputed }) => {
      const item = propertyOf(object, name);
      run.path[depth] = key;
      return item === undefined || isComputed ? item : copiers(plan)(item, run, depth + 1);
    });
    const copy = assembler.make(values, run, depth, before);
    if (!plan.rest || !isPlainObject(copy)) return copy;
    return { ...copy, ...mapValues(otherKeys?.of(object) ?? {}, copiers(plan.rest.plan), run, depth) };
  };
}

function customCopier(plan: CustomPlan, interpreter: Interpreter): Step {
  const { copiers } = interpreter;
  const { conversion, wire } = plan;
  if (conversion.holds)
    return (value, run, depth) => conversion.decode(copiers(wire)(conversion.encode(value), run, depth));
  // Only the conversion knows what the value is made of.
  return copyThroughTree(plan, interpreter);
}

export function copyThroughTree(plan: Plan, { readers, writers }: Interpreter): Step {
  return (value, run, depth) => {
    const writing = new Run("writing", run.limits);
    const tree = writing.walk(writers(EVERYTHING)(plan), value);
    run.values += writing.values;
    if (writing.issues.length > 0) throw writing.error(EncodeError);
    return within(run, undefined, () => readers.borrowed(plan)(tree, run, depth));
  };
}
