import { DecodeError } from "../core/errors/errors.js";
import { withPatience } from "./source.js";

export interface Lookahead<T> {
  /** Undefined where there is none. */
  readonly first: T | undefined;
  readonly all: AsyncIterable<T>;
  /** Whether a second one follows, or an error. With `isImpatient`, one that is slow to come counts as none. */
  hasSecond(isImpatient: boolean): Promise<boolean>;
}

/** Takes the first record, and lets the caller learn whether it is the only one. */
export async function lookAhead<T>(records: AsyncGenerator<T, void, undefined>): Promise<Lookahead<T>> {
  const first = await records.next();
  const second = records.next();
  const isMore = second.then(
    ({ done }) => !done,
    () => true,
  );
  async function* all(): AsyncIterable<T> {
    if (!first.done) yield first.value;
    const next = await second;
    if (!next.done) yield next.value;
    yield* records;
  }
  return {
    first: first.value ?? undefined,
    all: all(),
    hasSecond: async (isImpatient) => (await withPatience(isMore, isImpatient)) === true,
  };
}

export const emptyInput = (): DecodeError => new DecodeError("the input is empty");
