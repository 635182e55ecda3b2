import type { ReadOptions } from "../format.js";

/** Finds where records end in bytes that arrive piece by piece. It looks at each byte once. */
export interface Splitter {
  /**
   * `pending` starts at a record, and grows from call to call until that record's length is returned;
   * -1 asks for more. With `isLast` no more will come, and the result is never -1.
   */
  next(pending: Uint8Array, isLast: boolean): number;
  /** Whether the record just returned is only space or comments. */
  readonly wasBlank: boolean;
  /** Whole lines from an earlier record that are to be read before the one just returned. */
  readonly lead?: Uint8Array | undefined;
  /**
   * How to go on after a record with bad syntax, if the next can be found for sure. A splitter other than this
   * one starts again at the bad record.
   */
  recovery?(): Splitter | undefined;
}

/** How one format keeps many values in a file. */
export interface Framing {
  readonly isText: boolean;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  /** Tells a reader that a record is whole, where it would otherwise learn that only from the next one. */
  readonly end: Uint8Array;
  splitter(options: ReadOptions): Splitter;
}

/** For a format whose values say where they end, so that nothing stands between them. */
export function binarySequence(splitter: Framing["splitter"]): Framing {
  const nothing = new Uint8Array(0);
  return { isText: false, before: nothing, after: nothing, end: nothing, splitter };
}
