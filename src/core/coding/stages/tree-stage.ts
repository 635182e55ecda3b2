import { tooManyValues } from "../../../../formats/fault.js";
import type { Native } from "../../../../formats/format.js";
import type { Tree } from "../../../../formats/tree.js";
import { countValues } from "../../../../formats/tree.js";
import { compileTreeReader, compileTreeWriter } from "../../compile/index.js";
import { DecodeError, EncodeError } from "../../errors/errors.js";
import { interpreter } from "../../interpret/interpreter.js";
import { Run } from "../../interpret/run.js";
import type { Ownership, Steps } from "../../interpret/steps.js";
import type { Plan } from "../../plan/plan.js";
import { planOf } from "../../plan/planner.js";
import type { Descriptor } from "../../types/descriptor.js";
import { type Limits, limitsOf, mayGenerateCode, type TreeOptions } from "../options.js";
import { fromOwnFault } from "./faults.js";
import type { Direction } from "./operation.js";
import { Operation, runGuarded } from "./operation.js";

/** The first stage: one type's values to trees and back. */
export class TreeStage {
  readonly plan: Plan;
  readonly readsDigits: boolean;
  readonly coerces: boolean;
  readonly limits: Limits;
  readonly jit: boolean;

  constructor(type: Descriptor, options: TreeOptions) {
    ({ plan: this.plan, readsDigits: this.readsDigits, coerces: this.coerces } = planOf(type, options));
    this.limits = limitsOf(options);
    this.jit = mayGenerateCode(options);
  }

  writeByInterpreter(value: unknown, native: Native): Tree {
    return this.walk("writing", interpreter.writers(native), value) as Tree;
  }

  readByInterpreter(tree: unknown, ownership: Ownership): unknown {
    return this.walk("reading", interpreter.readers[ownership], tree);
  }

  writer(native: Native): Operation<unknown, Tree> {
    const compile = (): ((value: unknown) => Tree) => {
      const write = compileTreeWriter(this.plan, native, this.limits);
      return (value) => write(undefined, value, 0) as Tree;
    };
    return new Operation((value) => this.writeByInterpreter(value, native), this.jit ? compile : undefined);
  }

  reader(ownership: Ownership): Direction<unknown, unknown> {
    const compile = (): ((tree: unknown) => unknown) => compileTreeReader(this.plan, this.limits, ownership);
    const reader = new Operation((tree) => this.readByInterpreter(tree, ownership), this.jit ? compile : undefined);
    const { maxValues } = this.limits;
    // Our formats count as they read, and only they give a tree away.
    const most = ownership === "owned" ? undefined : maxValues;
    const run = (tree: unknown): unknown => {
      if (most !== undefined && countValues(tree, most) > most) throw fromOwnFault(DecodeError, tooManyValues(most));
      return runGuarded(reader, tree);
    };
    return { prepare: () => reader.prepare(), run };
  }

  private walk(direction: Run["direction"], steps: Steps, input: unknown): unknown {
    const Class = direction === "reading" ? DecodeError : EncodeError;
    const run = new Run(direction, this.limits);
    try {
      const output = run.walk(steps(this.plan), input);
      if (run.issues.length === 0) return output;
    } catch (error) {
      throw fromOwnFault(Class, error);
    }
    throw run.error(Class);
  }
}
