type Convert<I, O> = (input: I) => O;

/**
 * How many operations are starting over on the reference. A custom type may call `encode`; if such a
 * call tried its fast path again, an error deep inside would cost twice as much at every level.
 */
let startingOver = 0;

/** One direction of a codec: the fast path where there is one, and the reference for all that it refuses. */
export class Operation<I, O> {
  /** Null once compiling has been refused or ruled out. */
  private fast: Convert<I, O> | null | undefined;

  constructor(
    private readonly reference: Convert<I, O>,
    private readonly compile: (() => Convert<I, O>) | undefined,
  ) {}

  /** Compiles, if that has not been tried, and says whether generated code runs. */
  prepare(): boolean {
    if (this.fast === undefined) {
      try {
        this.fast = this.compile?.() ?? null;
      } catch {
        // The host forbids generated code, always or by now.
        this.fast = null;
      }
    }
    return this.fast !== null;
  }

  run(input: I): O {
    if (!this.prepare() || startingOver > 0) return this.reference(input);
    try {
      return (this.fast as Convert<I, O>)(input);
    } catch {
      startingOver++;
    }
    try {
      return this.reference(input);
    } finally {
      startingOver--;
    }
  }
}
