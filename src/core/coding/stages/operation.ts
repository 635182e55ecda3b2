import { OutOfMemory } from "../../../../formats/memory/guard.js";
import { DecodeError } from "../../errors/errors.js";
import { fromOwnFault } from "./faults.js";

type Convert<I, O> = (input: I) => O;
/** Runs the interpreter, and adds the values that it has been through to the count, if it is given one. */
export type Interpret<I, O> = (input: I, work?: { values: number }) => O;

/**
 * How many operations are starting over on the interpreter. A custom type may call `encode`; if such a
 * call tried its generated code again, an error deep inside would cost twice as much at every level.
 */
let startingOver = 0;

/** A page reports each blocked `eval` as a violation of its policy, so there is no second try. */
let isEvalForbidden = false;

/** So many values repay compiling: new code is slower than the interpreter for its first few thousand uses. */
export const VALUES_WORTH_COMPILING = 250_000;

/** A rough count of an input's values, where its size shows without a walk. */
function valuesIn(input: unknown): number {
  if (Array.isArray(input)) return input.length * 2;
  return ArrayBuffer.isView(input) ? input.byteLength / 16 : 0;
}

/** An operation, or two run one after the other. */
export interface Runnable<I, O> {
  prepare(): boolean;
  run(input: I): O;
}

/** One direction of a codec: the interpreter at first, then generated code and the interpreter for all that it refuses. */
export class Operation<I, O> {
  /** Null once compiling has been refused or ruled out. */
  private fast: Convert<I, O> | null | undefined = undefined;
  private readonly work = { values: 0 };

  constructor(
    private readonly interpreter: Interpret<I, O>,
    private readonly compile: (() => Convert<I, O>) | undefined,
    private readonly valuesNeeded: number = VALUES_WORTH_COMPILING,
  ) {}

  /** Compiles, if that has not been tried, and says whether generated code runs. */
  prepare(): boolean {
    if (this.fast === undefined) {
      try {
        this.fast = (!isEvalForbidden && this.compile?.()) || null;
      } catch (error) {
        this.stopCompiling(error);
      }
    }
    return this.fast !== null;
  }

  run(input: I): O {
    if (this.fast === undefined && this.isWorthCompiling(input)) this.prepare();
    if (!this.fast || startingOver > 0) return this.interpret(input);
    try {
      return this.fast(input);
    } catch (thrown) {
      if (thrown instanceof OutOfMemory) throw fromOwnFault(DecodeError, thrown);
      return this.startOver(input, thrown);
    }
  }

  private interpret(input: I): O {
    this.work.values++;
    return this.interpreter(input, this.work);
  }

  // These three are public for the tests, since starting over would hide a fault of the generator.

  isWorthCompiling(input: I): boolean {
    return this.work.values + valuesIn(input) >= this.valuesNeeded;
  }

  /** Compiling has failed. If the host forbids it, no other operation tries. */
  stopCompiling(reason: unknown): void {
    isEvalForbidden ||= (reason as Error | null)?.name === "EvalError";
    this.fast = null;
  }

  startOver(input: I, _reason: unknown): O {
    startingOver++;
    try {
      return this.interpreter(input);
    } finally {
      startingOver--;
    }
  }
}
