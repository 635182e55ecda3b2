import { EVERYTHING } from "../../../formats/format.js";
import { memoizeUntilRedeclared } from "../classes/declarations.js";
import { TreeStage } from "../coding/stages/tree-stage.js";
import { BytefoldError, DefinitionError } from "../errors/errors.js";
import { interpreter } from "../features/interpreter.js";
import { boundedInRepeats } from "../interpret/expansion.js";
import { descriptorOf } from "../types/shorthands.js";
import type { Infer, StandardProps, TypeLike } from "../types/type.js";

/** A Standard Schema whose input and output are both values. */
export interface ValueSchema<T> {
  readonly "~standard": Pick<StandardProps<T>, "version" | "vendor" | "validate"> & {
    readonly types?: { readonly input: T; readonly output: T };
  };
}

/** A Standard Schema that checks a value as the program holds it, and gives a copy that has only what the type declares. */
export function valueSchema<S extends TypeLike>(type: S): ValueSchema<Infer<S>> {
  const descriptor = descriptorOf(type);
  const steps = memoizeUntilRedeclared(() => {
    const trees = new TreeStage(descriptor, {});
    return {
      mayBeAbsent: trees.plan.kind === "optional",
      check: trees.interpreted("writing", boundedInRepeats(interpreter.writers(EVERYTHING))),
      copy: trees.interpreted<Infer<S>>("writing", boundedInRepeats(interpreter.copiers)),
    };
  });
  const validate: StandardProps<Infer<S>>["validate"] = (value) => {
    const { mayBeAbsent, check, copy } = steps();
    try {
      if (value !== undefined || !mayBeAbsent) check(value);
      return { value: copy(value) };
    } catch (error) {
      if (error instanceof BytefoldError && !(error instanceof DefinitionError)) return { issues: error.issues };
      throw error;
    }
  };
  return { "~standard": { version: 1, vendor: "bytefold", validate } };
}
