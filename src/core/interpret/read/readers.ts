import { isMsgpackrUndefined } from "../../../../formats/msgpack/msgpackr.js";
import { isPlainObject, narrowInteger, settle, spelled } from "../../../../formats/tree.js";
import { nullMeansAbsent, wirePlan } from "../../plan/kinds.js";
import type { ArrayPlan, Plan, RecordPlan, TuplePlan } from "../../plan/plan.js";
import { copyScalar } from "../copy/scalar.js";
import { defaultMaker } from "../defaults.js";
import { exceedsDigits, withinDigits } from "../digits.js";
import type { Step } from "../run.js";
import type { Interpreter, Ownership, Steps } from "../steps.js";
import { chained, eachEntry, eachItem } from "../steps.js";
import { tupleStep } from "../tuple.js";
import { unionReader } from "../union.js";
import { numberOf, orEmptyMap } from "./coerce.js";
import { objectReader } from "./object.js";
import { enumReader, scalarReader } from "./scalar.js";

const copySettled: Step = (tree, run, depth) => {
  if (Array.isArray(tree)) return eachItem(tree, copySettled, run, depth);
  return isPlainObject(tree) ? eachEntry(tree, copySettled, run, depth) : copyScalar(settle(tree));
};

/** The step from a plan's trees to its values. */
export function readerOf(plan: Plan, ownership: Ownership, interpreter: Interpreter): Step {
  const steps = interpreter.readers[ownership];
  const isOwned = ownership === "owned";
  switch (plan.kind) {
    case "scalar":
    case "enum": {
      const read = plan.kind === "scalar" ? scalarReader(plan) : enumReader(plan);
      const step: Step = (tree, run, depth) => {
        const value = read(tree, isOwned);
        return value === undefined ? run.mismatch(plan, tree, depth) : value;
      };
      return plan.kind === "scalar" && plan.name === "bigint" ? withinDigits(step) : step;
    }
    case "array":
      return arrayReader(plan, steps);
    case "tuple":
      return tupleStep(plan, steps);
    case "record":
      return recordReader(plan, steps(plan.value));
    case "object":
      return objectReader(plan, ownership, interpreter);
    case "union":
      return unionReader(plan, steps);
    case "custom":
      return chained(steps(plan.wire), (wire, run, depth) => {
        try {
          return plan.conversion.decode(wire);
        } catch (error) {
          return run.threw(error, depth);
        }
      });
    case "checked":
      return chained(steps(plan.inner), (value, run, depth) => {
        run.check(plan.rules, value, depth);
        return value;
      });
    case "any":
      return (tree, run, depth) => {
        if (tree === undefined) return run.mismatch(plan, tree, depth);
        return isOwned ? tree : copySettled(tree, run, depth);
      };
    case "nullable": {
      const inner = steps(plan.inner);
      return (tree, run, depth) => (tree === null ? null : inner(tree, run, depth));
    }
    case "optional": {
      const inner = steps(plan.inner);
      const takesNull = nullMeansAbsent(plan);
      const makeDefault = plan.default && defaultMaker(plan.default, plan.inner, interpreter);
      return (tree, run, depth) =>
        tree === undefined || (tree === null && takesNull) || isMsgpackrUndefined(tree)
          ? makeDefault?.()
          : inner(tree, run, depth);
    }
  }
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
function keyTree(text: string, maxDigits: number): unknown {
  if (exceedsDigits(text, maxDigits)) return text;
  if (text === "true" || text === "false") return spelled(text, text === "true", true);
  const number = /^-?\d+$/.test(text) ? narrowInteger(BigInt(text)) : numberOf(text);
  return number === undefined ? text : spelled(text, number, true);
}

function pairsReader({ items }: TuplePlan, steps: Steps): Step {
  const [readKey, readValue] = items.map(steps) as [Step, Step];
  const keepsText = wirePlan(items[0] as Plan).kind === "any";
  return (tree, run, depth) => {
    const readPair: Step = (key) => {
      const value = (tree as Record<string, unknown>)[key as string];
      run.path[depth] = key as string;
      return [
        readKey(keepsText ? key : keyTree(key as string, run.limits.maxDigits), run, depth + 1),
        readValue(value, run, depth + 1),
      ];
    };
    return eachItem(Object.keys(tree as object), readPair, run, depth);
  };
}

function recordReader(plan: RecordPlan, read: Step): Step {
  return (given, run, depth) => {
    const tree = orEmptyMap(given, plan.coerce);
    return isPlainObject(tree) ? eachEntry(tree, read, run, depth) : run.mismatch(plan, tree, depth);
  };
}
