import { type Constant, constantOf } from "./constant.js";

const BUCKETS = 32;

/** Known strings, which a reader recognises in their encoded form and so need not decode. */
export class StringTable {
  readonly constants: readonly Constant[];
  /** By the second byte: in both JSON and short MessagePack strings, that is the first character. */
  private buckets: number[][] | undefined = undefined;
  private indexes: Map<string, number> | undefined = undefined;

  /** A table for trees has nothing to `encode`. */
  constructor(
    readonly strings: readonly string[],
    encode?: (text: string) => readonly number[],
  ) {
    this.constants = strings.map((text) => constantOf(text, encode?.(text)));
  }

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
    const buckets = Array.from({ length: BUCKETS }, (): number[] => []);
    this.constants.forEach(({ words: [first = 0] }, index) => {
      buckets[(first >> 8) & (BUCKETS - 1)]?.push(index);
    });
    return buckets;
  }
}
