import { tooManyValues } from "../../../../formats/fault.js";
import type { Native } from "../../../../formats/format.js";
import { guarded } from "../../../../formats/memory/guard.js";
import type { Tree } from "../../../../formats/tree.js";
import { countValues, USUAL_DEPTH } from "../../../../formats/tree.js";
import { compileTreeReader, compileTreeWriter } from "../../compile/index.js";
import { DecodeError, EncodeError } from "../../errors/errors.js";
import { interpreter } from "../../features/interpreter.js";
import { Run, type Step } from "../../interpret/run.js";
import type { Ownership, Steps } from "../../interpret/steps.js";
import type { Plan } from "../../plan/plan.js";
import type { FormatNeeds } from "../../plan/planner.js";
import { planOf } from "../../plan/planner.js";
import type { Descriptor } from "../../types/descriptor.js";
import { type Limits, limitsOf, mayGenerateCode, type TreeOptions } from "../options.js";
import { fromOwnFault } from "./faults.js";
import type { Interpret, Runnable } from "./operation.js";
import { Operation } from "./operation.js";

/** The first stage: one type's values to trees and back. */
export class TreeStage {
  readonly plan: Plan;
  readonly needs: FormatNeeds;
  readonly limits: Limits;
  private readonly jit: boolean;

  constructor(type: Descriptor, options: TreeOptions) {
    ({ plan: this.plan, needs: this.needs } = planOf(type, options));
    this.limits = limitsOf(options);
    this.jit = mayGenerateCode(options);
  }

  writer(native: Native): Operation<unknown, Tree> {
    const compile = (): ((value: unknown) => Tree) => compileTreeWriter(this.plan, native, this.limits);
    return this.operation(this.interpreted("writing", interpreter.writers(native)), compile);
  }

  reader(ownership: Ownership): Runnable<unknown, unknown> {
    const compile = (): ((tree: unknown) => unknown) => compileTreeReader(this.plan, this.limits, ownership);
    const interpret = this.interpreted("reading", interpreter.readers[ownership]);
    const operation = this.operation(interpret, compile);
    // A graph's reader may change its tree as it goes, so it must not start over.
    const reader = this.plan.startsGraph ? { run: interpret } : operation;
    const { maxValues } = this.limits;
    // Our formats count as they read, and only they give a tree away.
    const most = ownership === "owned" ? undefined : maxValues;
    const run = (tree: unknown): unknown => {
      if (most !== undefined && countValues(tree, most) > most) throw fromOwnFault(DecodeError, tooManyValues(most));
      return guarded(reader, tree);
    };
    return { prepare: () => operation.prepare(), run };
  }

  operation<I, O>(interpret: Interpret<I, O>, compile: () => (input: I) => O): Operation<I, O> {
    // Untyped data needs next to no code, and generated code takes less of the stack for deep data.
    const isUrgent = this.plan.kind === "any" || this.limits.maxDepth > USUAL_DEPTH;
    return new Operation(interpret, this.jit ? compile : undefined, isUrgent ? 0 : undefined);
  }

  /** Runs the interpreter from the root, and throws one error for all that it finds. */
  interpreted<O>(direction: Run["direction"], steps: Steps, limits: Limits = this.limits): Interpret<unknown, O> {
    const Class = direction === "reading" ? DecodeError : EncodeError;
    let step: Step | undefined;
    return (input, work) => {
      const run = new Run(direction, limits);
      try {
        step ??= steps(this.plan);
        const output = run.walk(step, input);
        if (work) work.values += run.values;
        if (run.issues.length === 0) return output as O;
      } catch (error) {
        throw fromOwnFault(Class, error);
      }
      throw run.error(Class);
    };
  }
}
