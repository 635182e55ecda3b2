import type { ByteReader } from "../bytes/reader.js";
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
  /** Whether records that `Framing.readUsual` takes may now pass it by. To be asked only right after a record. */
  readonly mayBeBypassed?: boolean;
}

/** How one format keeps many values in a file. */
export interface Framing {
  readonly isText: boolean;
  readonly before: Uint8Array;
  readonly after: Uint8Array;
  /** Tells a reader that a record is whole, where it would otherwise learn that only from the next one. */
  readonly end: Uint8Array;
  splitter(options: ReadOptions): Splitter;
  /** Reads a record with no splitter, and steps over what ends it. Throws unless it is as we write it, which in text is one line. */
  readUsual?<T>(reader: ByteReader, read: (reader: ByteReader) => T): T;
}

/** Only measures values that say where they end; the reader checks each record. */
export abstract class CountingSplitter implements Splitter {
  readonly wasBlank = false;
  readonly mayBeBypassed = true;
  protected pos = 0;
  protected itemsLeft = 1;
  /** For each open item of no stated length, how many were left outside it. */
  protected readonly outer: number[] = [];

  /** Steps over a scalar, or the head of anything else. Returns false if that is not all there yet. */
  protected abstract stepOverHead(bytes: Uint8Array): boolean;

  next(pending: Uint8Array, isLast: boolean): number {
    const isOpen = (): boolean => this.itemsLeft > 0 || this.outer.length > 0;
    while (isOpen() && this.pos < pending.length && this.stepOverHead(pending));
    const isWhole = !isOpen() && this.pos <= pending.length;
    if (!isWhole && !isLast) return -1;
    const length = isWhole ? this.pos : pending.length;
    this.pos = 0;
    this.itemsLeft = 1;
    if (this.outer.length > 0) this.outer.length = 0;
    return length;
  }
}

/** For a format whose values say where they end, so that nothing stands between them. */
export function binarySequence(splitter: Framing["splitter"]): Framing {
  const nothing = new Uint8Array(0);
  return {
    isText: false,
    before: nothing,
    after: nothing,
    end: nothing,
    splitter,
    readUsual: (reader, read) => read(reader),
  };
}
