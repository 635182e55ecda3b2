import { EVERYTHING } from "../../../formats/format.js";
import { isPlainObject } from "../../../formats/tree.js";
import { DefinitionError, EncodeError } from "../errors/errors.js";
import { UNKNOWN } from "../plan/absence.js";
import { withoutChecks } from "../plan/kinds.js";
import type { Default, FieldPlan, Plan } from "../plan/plan.js";
import type { Step } from "./run.js";
import { NO_LIMITS, Run } from "./run.js";
import type { Interpreter } from "./steps.js";

function walk(direction: Run["direction"], step: Step, input: unknown): unknown {
  const run = new Run(direction, NO_LIMITS);
  const output = run.walk(step, input);
  if (run.issues.length === 0) return output;
  const cause = run.error(EncodeError);
  throw new DefinitionError(`a default does not fit its type: ${cause.message}`, { cause });
}

/** Writes a value apart from any call, and gives undefined if it does not fit. */
export function treeIfValid(write: Step, value: unknown): { readonly tree: unknown } | undefined {
  const run = new Run("writing", NO_LIMITS);
  const tree = run.walk(write, value);
  return run.issues.length === 0 ? { tree } : undefined;
}

/** Makes a default that no two results share. An object is copied through its type, which knows its class. */
export function defaultMaker(
  { value, onlyIfValid }: Default,
  plan: Plan,
  { copiers, writers }: Interpreter,
): () => unknown {
  const ifFits = (made: unknown): unknown =>
    made !== undefined && treeIfValid(writers(EVERYTHING)(plan), made) ? made : undefined;
  if (typeof value === "function") return onlyIfValid ? () => ifFits(value()) : () => value();
  if (typeof value !== "object" || value === null) return () => value;
  const core = withoutChecks(plan.kind === "nullable" ? plan.inner : plan);
  let isChecked = false;
  return () => {
    if (!isChecked && core.kind !== "any") walk("writing", writers(EVERYTHING)(core), value);
    isChecked = true;
    return walk("reading", copiers(core), value);
  };
}

/** What a class puts in a field that is absent, as far as that is known without a value. */
export function initialValue({ default: fallback, initial, plan }: FieldPlan, interpreter: Interpreter): unknown {
  return fallback?.onlyIfValid ? defaultMaker(fallback, plan, interpreter)() : initial?.value();
}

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
