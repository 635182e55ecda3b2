import { isPlainObject, narrowInteger, settle, spelled } from "../../../formats/tree.js";
import { nullMeansAbsent, wirePlan } from "../../plan/kinds.js";
import type { ArrayPlan, Plan, RecordPlan, TuplePlan } from "../../plan/plan.js";
import { treeCopier } from "../copy.js";
import { defaultMaker } from "../defaults.js";
import { cachedSteps, eachEntry, eachItem, type Step, type Steps } from "../run.js";
import { tupleStep } from "../tuple.js";
import { unionReader } from "../union.js";
import { numberOf } from "./coerce.js";
import { objectReader } from "./object.js";
import { enumReader, scalarReader } from "./scalar.js";

/** The reference from trees to values. It is the same for every format, since it reads every wire form. */
export const readers: Steps = cachedSteps(readerOf);

const copySettled = treeCopier(settle);

function readerOf(plan: Plan, steps: Steps): Step {
  switch (plan.kind) {
    case "scalar":
    case "enum": {
      const read = plan.kind === "scalar" ? scalarReader(plan) : enumReader(plan);
      return (tree, run, depth) => {
        const value = read(tree, run.isFresh);
        return value === undefined ? run.mismatch(plan, tree, depth) : value;
      };
    }
    case "array":
      return arrayReader(plan, steps);
    case "tuple":
      return tupleStep(plan, steps);
    case "record":
      return recordReader(plan, steps(plan.value));
    case "object":
      return objectReader(plan, steps);
    case "union":
      return unionReader(plan, steps);
    case "custom":
      return then(steps(plan.wire), (wire, run, depth) => {
        try {
          return plan.conversion.decode(wire);
        } catch (error) {
          return run.threw(error, depth);
        }
      });
    case "checked":
      return then(steps(plan.inner), (value, run, depth) => {
        run.check(plan.rules, value, depth);
        return value;
      });
    case "any":
      return (tree, run, depth) => {
        if (tree === undefined) return run.mismatch(plan, tree, depth);
        return run.isFresh ? tree : copySettled(tree, run, depth);
      };
    case "nullable": {
      const inner = steps(plan.inner);
      return (tree, run, depth) => (tree === null ? null : inner(tree, run, depth));
    }
    case "optional": {
      const inner = steps(plan.inner);
      const takesNull = nullMeansAbsent(plan);
      const makeDefault = plan.default && defaultMaker(plan.default, plan.inner, steps);
      return (tree, run, depth) =>
        tree === undefined || (tree === null && takesNull) ? makeDefault?.() : inner(tree, run, depth);
    }
  }
}

/** Runs `second` on the result of `first`, unless that failed. */
function then(first: Step, second: Step): Step {
  return (tree, run, depth) => {
    const issues = run.issues.length;
    const value = first(tree, run, depth);
    return run.issues.length > issues ? undefined : second(value, run, depth);
  };
}

function arrayReader(plan: ArrayPlan, steps: Steps): Step {
  const item = steps(plan.item);
  const readMap = plan.readsMaps && plan.item.kind === "tuple" ? pairsReader(plan.item, steps) : undefined;
  return (tree, run, depth) => {
    if (Array.isArray(tree)) return eachItem(tree, item, run, depth);
    return readMap && isPlainObject(tree) ? readMap(tree, run, depth) : run.mismatch(plan, tree, depth);
  };
}

/** A map's keys are text; the key type says what that text stands for. */
function keyTree(text: string): unknown {
  if (text === "true" || text === "false") return spelled(text, text === "true", true);
  const number = /^-?\d+$/.test(text) ? narrowInteger(BigInt(text)) : numberOf(text);
  return number === undefined ? text : spelled(text, number, true);
}

function pairsReader({ items }: TuplePlan, steps: Steps): Step {
  const [readKey, readValue] = items.map(steps) as [Step, Step];
  const keepsText = wirePlan(items[0] as Plan).kind === "any";
  return (tree, run, depth) => {
    run.enter(depth);
    return Object.entries(tree as object).map(([key, value]) => {
      run.path[depth] = key;
      return [readKey(keepsText ? key : keyTree(key), run, depth + 1), readValue(value, run, depth + 1)];
    });
  };
}

function recordReader(plan: RecordPlan, read: Step): Step {
  return (tree, run, depth) =>
    isPlainObject(tree) ? eachEntry(tree, read, run, depth) : run.mismatch(plan, tree, depth);
}
