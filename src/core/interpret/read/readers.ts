import { copyScalar, isPlainObject, unwrapSpelling } from "../../../../formats/tree.js";
import { nullMeansAbsent } from "../../plan/kinds.js";
import type { EnumPlan, Plan, ScalarPlan } from "../../plan/plan.js";
import { defaultMaker } from "../defaults.js";
import type { Read } from "../nodes.js";
import { Fit, type Step } from "../run.js";
import type { ReadContext } from "../steps.js";
import { mapItems, mapValues } from "../steps.js";
import { arrayReader, recordReader, tupleReader } from "./collections.js";
import { objectReader } from "./object.js";
import type { ScalarReader } from "./scalar.js";
import { enumReader, scalarReader } from "./scalar.js";
import { unionReader } from "./union.js";

const copyUnwrapped: Step = (tree, run, depth) => {
  if (Array.isArray(tree)) return mapItems(tree, copyUnwrapped, run, depth);
  return isPlainObject(tree) ? mapValues(tree, copyUnwrapped, run, depth) : copyScalar(unwrapSpelling(tree));
};

export function leafReader(plan: ScalarPlan | EnumPlan, convert: ScalarReader): Read {
  const name = plan.kind === "scalar" ? plan.name : undefined;
  return (reader, run, depth) => {
    const tree = reader.readScalar(depth);
    if (name === "bigint") run.limitDigits(tree, depth);
    const value = convert(tree, reader.isOwned);
    if (run.fit !== undefined && convert(unwrapSpelling(tree), true) === undefined) run.lowerFitTo(Fit.Reshaped);
    return value === undefined ? run.mismatch(plan, tree, depth) : value;
  };
}

/** How a plan's values are read. */
export function readerOf(plan: Plan, context: ReadContext): Read {
  const { dialect, interpreter } = context;
  const nodeFor = interpreter.readNodes(dialect);
  switch (plan.kind) {
    case "scalar":
      return leafReader(plan, scalarReader(plan));
    case "enum":
      return leafReader(plan, enumReader(plan));
    case "array":
      return arrayReader(plan, nodeFor);
    case "tuple":
      return tupleReader(plan, nodeFor);
    case "record":
      return recordReader(plan, nodeFor(plan.value));
    case "object":
      return objectReader(plan, context);
    case "union":
      return unionReader(plan, context);
    case "custom": {
      const wire = nodeFor(plan.wire);
      return (reader, run, depth) => {
        const before = run.issues.length;
        const value = wire.work(reader, run, depth);
        try {
          return run.issues.length > before ? undefined : plan.conversion.decode(value);
        } catch (error) {
          return run.threw(error, depth);
        }
      };
    }
    case "checked": {
      const inner = nodeFor(plan.inner);
      const { rules } = plan;
      return (reader, run, depth) => {
        const before = run.issues.length;
        const value = inner.work(reader, run, depth);
        if (run.issues.length === before) run.check(rules, value, depth);
        return value;
      };
    }
    case "any":
      return (reader, run, depth) => {
        const tree = reader.tree(depth);
        // Of our formats, only CBOR has an undefined, which may be all of an untyped value.
        if (tree === undefined && (depth > 0 || !reader.isOwned)) return run.mismatch(plan, tree, depth);
        return reader.isOwned ? tree : copyUnwrapped(tree, run, depth);
      };
    case "nullable": {
      const inner = nodeFor(plan.inner);
      return (reader, run, depth) => (reader.takeNull() ? null : inner.work(reader, run, depth));
    }
    case "optional": {
      const inner = nodeFor(plan.inner);
      const takesNull = nullMeansAbsent(plan);
      const makeDefault = plan.default && defaultMaker(plan.default, plan.inner, interpreter);
      return (reader, run, depth) =>
        reader.takeUndefined() || (takesNull && reader.takeNull()) ? makeDefault?.() : inner.work(reader, run, depth);
    }
  }
}
