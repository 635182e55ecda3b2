import { DefinitionError } from "../errors/errors.js";

/** Passes on what a function of the user's gave, unless that is a promise, which would count as true or as a value. */
function notAwaited<T>(result: T, what: string): T {
  if (typeof result !== "object" || typeof (result as { then?: unknown } | null)?.then !== "function") return result;
  // Nobody is left to hear of its failure, which would end the process.
  (result as Promise<unknown>).catch?.(() => undefined);
  throw new DefinitionError(`${what} returned a promise, but checks are synchronous, as all encoding and decoding is`);
}

export function synchronous<I, O>(work: (input: I) => O, what: string): (input: I) => O {
  return (input) => notAwaited(work(input), what);
}
