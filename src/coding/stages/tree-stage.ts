import type { Native } from "../../../formats/format.js";
import type { Tree } from "../../../formats/tree.js";
import { compileTreeReader, compileTreeWriter } from "../../compile/index.js";
import { DecodeError, EncodeError } from "../../errors/errors.js";
import type { Plan } from "../../plan/plan.js";
import { planOf } from "../../plan/planner.js";
import { readers } from "../../tree/read/readers.js";
import { Run } from "../../tree/run.js";
import { writersFor } from "../../tree/write/writers.js";
import type { Descriptor } from "../../types/descriptor.js";
import { type Limits, limitsOf, mayGenerateCode, type TreeOptions } from "../options.js";
import { Operation } from "./operation.js";

/** The first stage: one type's values to trees and back. */
export class TreeStage {
  readonly plan: Plan;
  readonly readsDigits: boolean;
  readonly limits: Limits;
  readonly jit: boolean;

  constructor(type: Descriptor, options: TreeOptions) {
    ({ plan: this.plan, readsDigits: this.readsDigits } = planOf(type, options));
    this.limits = limitsOf(options);
    this.jit = mayGenerateCode(options);
  }

  writeByReference(value: unknown, native: Native): Tree {
    const run = new Run("writing", this.limits.maxDepth);
    const tree = run.walk(writersFor(native)(this.plan), value);
    if (run.issues.length > 0) throw run.error(EncodeError);
    return tree as Tree;
  }

  readByReference(tree: unknown, isFresh: boolean): unknown {
    const run = new Run("reading", this.limits.maxDepth, isFresh);
    const value = run.walk(readers(this.plan), tree);
    if (run.issues.length > 0) throw run.error(DecodeError);
    return value;
  }

  writer(native: Native): Operation<unknown, Tree> {
    const compile = (): ((value: unknown) => Tree) => {
      const write = compileTreeWriter(this.plan, native, this.limits.maxDepth);
      return (value) => write(undefined, value, 0) as Tree;
    };
    return new Operation((value) => this.writeByReference(value, native), this.jit ? compile : undefined);
  }

  reader(isFresh: boolean): Operation<unknown, unknown> {
    const compile = (): ((tree: unknown) => unknown) => {
      const read = compileTreeReader(this.plan, this.limits.maxDepth, isFresh);
      return (tree) => read(tree, 0);
    };
    return new Operation((tree) => this.readByReference(tree, isFresh), this.jit ? compile : undefined);
  }
}
