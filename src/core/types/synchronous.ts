import { DefinitionError } from "../errors/errors.js";

/** Wraps a function of the user's, which must not give a promise: that would count as true, or as a value. */
export function synchronous<I, O>(work: (input: I) => O, what: string): (input: I) => O {
  return (input) => {
    const result = work(input);
    if (typeof result !== "object" || typeof (result as { then?: unknown } | null)?.then !== "function") return result;
    // Nobody is left to hear of its failure, which would end the process.
    (result as unknown as Promise<unknown>).catch?.(() => undefined);
    throw new DefinitionError(
      `${what} returned a promise, but checks are synchronous, as all encoding and decoding is`,
    );
  };
}
