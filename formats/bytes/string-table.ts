import { viewOf } from "./buffer.js";

interface Entry {
  readonly index: number;
  readonly bytes: Uint8Array;
  /** The whole four-byte words of `bytes`. */
  readonly words: Int32Array;
  readonly next: Entry | undefined;
}

const BUCKETS = 32;

/** Recognises known strings in their encoded form, which spares decoding them. */
export class StringTable {
  readonly indexes: Map<string, number>;
  /** By the second byte: in both JSON and short MessagePack strings, that is the first character. */
  private readonly buckets: (Entry | undefined)[] = new Array(BUCKETS).fill(undefined);

  constructor(
    readonly strings: readonly string[],
    encode: (text: string) => Uint8Array,
  ) {
    this.indexes = new Map(strings.map((text, index) => [text, index]));
    strings.map(encode).forEach((bytes, index) => {
      const view = viewOf(bytes);
      const words = new Int32Array(bytes.length >> 2).map((_, word) => view.getInt32(word * 4, true));
      const bucket = (bytes[1] ?? 0) % BUCKETS;
      this.buckets[bucket] = { index, bytes, words, next: this.buckets[bucket] };
    });
  }

  /** Steps the cursor over the known string that it stands at and returns its index, or -1. */
  take(cursor: { bytes: Uint8Array; view: DataView; pos: number; end: number }): number {
    const { bytes, view, pos, end } = cursor;
    if (pos + 1 >= end) return -1;
    candidates: for (let entry = this.buckets[(bytes[pos + 1] as number) % BUCKETS]; entry; entry = entry.next) {
      const { words, bytes: wanted } = entry;
      if (pos + wanted.length > end) continue;
      for (let word = 0; word < words.length; word++) {
        if (view.getInt32(pos + word * 4, true) !== words[word]) continue candidates;
      }
      for (let at = words.length * 4; at < wanted.length; at++) {
        if (bytes[pos + at] !== wanted[at]) continue candidates;
      }
      cursor.pos = pos + wanted.length;
      return entry.index;
    }
    return -1;
  }
}
