import type { WireKeys } from "../wire-keys.js";

const BUCKETS = 32;

/** Known strings with their bytes in one format, so that they need be neither encoded nor decoded. */
export class StringTable {
  /** By the second byte: in JSON and in the short strings of the binary formats, that is the first character. */
  private buckets: number[][] | undefined = undefined;
  private indexes: Map<string, number> | undefined = undefined;

  /**
   * `words` is one list, to be close together in memory. At a string's index stands where its part starts: the count
   * of its bytes, which is 0 if they are not kept, and then those as little-endian words. A table for trees has none.
   */
  constructor(
    readonly strings: readonly string[],
    readonly words: readonly number[],
    readonly wireKeys?: WireKeys,
  ) {}

  indexOf(text: string): number {
    this.indexes ??= new Map(this.strings.map((known, index) => [known, index]));
    return this.indexes.get(text) ?? -1;
  }

  /** The indexes of the strings that may have this second byte. */
  candidates(byte: number): readonly number[] {
    this.buckets ??= this.fillBuckets();
    return this.buckets[byte & (BUCKETS - 1)] as number[];
  }

  private fillBuckets(): number[][] {
    const { strings, words } = this;
    const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
    for (let index = 0; index < strings.length; index++)
      buckets[((words[(words[index] as number) + 1] ?? 0) >> 8) & (BUCKETS - 1)]?.push(index);
    return buckets;
  }
}
