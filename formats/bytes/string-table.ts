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
  /** By the second byte: in both JSON and short MessagePack strings, that is the first character. */
  private buckets: (Entry | undefined)[] | undefined = undefined;
  private indexes: Map<string, number> | undefined = undefined;

  /** Does no work yet: keys that come in declared order never need a table. */
  constructor(
    readonly strings: readonly string[],
    private readonly encode: (text: string) => Uint8Array,
  ) {}

  indexOf(text: string): number {
    this.indexes ??= new Map(this.strings.map((known, index) => [known, index]));
    return this.indexes.get(text) ?? -1;
  }

  private fillBuckets(): (Entry | undefined)[] {
    const buckets: (Entry | undefined)[] = new Array(BUCKETS).fill(undefined);
    this.strings.map(this.encode).forEach((bytes, index) => {
      const view = viewOf(bytes);
      const words = new Int32Array(bytes.length >> 2).map((_, word) => view.getInt32(word * 4, true));
      const bucket = (bytes[1] ?? 0) % BUCKETS;
      // A copy, since a small result would hold on to the whole of Node's pool.
      buckets[bucket] = { index, bytes: new Uint8Array(bytes), words, next: buckets[bucket] };
    });
    return buckets;
  }

  /** Steps the cursor over the known string that it stands at and returns its index, or -1. */
  take(cursor: { bytes: Uint8Array; view: DataView; pos: number; end: number }): number {
    const { bytes, view, pos, end } = cursor;
    if (pos + 1 >= end) return -1;
    this.buckets ??= this.fillBuckets();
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
