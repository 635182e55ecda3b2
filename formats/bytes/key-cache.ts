import { readUtf8 } from "./utf8.js";

const SLOTS = 2048;
const WORDS_PER_SLOT = 8;
export const LONGEST_CACHED_KEY = WORDS_PER_SLOT * 4;

/**
 * Recently read keys, with their bytes as words, which are quick to compare. A string that has been a
 * property name once is quick to use as one again.
 */
export class KeyCache {
  private readonly keys: string[] = new Array(SLOTS).fill("");
  private readonly lengths = new Uint8Array(SLOTS);
  private readonly words = new Int32Array(SLOTS * WORDS_PER_SLOT);

  /** Takes a key of at least one byte. Returns undefined for invalid UTF-8. */
  read(bytes: Uint8Array, view: DataView, start: number, length: number): string | undefined {
    const end = start + length;
    // The last word overlaps the one before it, and is all that a short key has.
    const last =
      length >= 4
        ? view.getInt32(end - 4, true)
        : (bytes[start] as number) |
          ((bytes[start + (length >> 1)] as number) << 8) |
          ((bytes[end - 1] as number) << 16);
    const first = length > 4 ? view.getInt32(start, true) : 0;
    const slot = Math.imul(Math.imul(first + length, 0x85ebca6b) ^ last, 0x9e3779b1) >>> 21;
    const { words } = this;
    const base = slot * WORDS_PER_SLOT;
    if (this.lengths[slot] === length && words[base] === last) {
      let at = start;
      for (let word = base + 1; at < end - 4 && words[word] === view.getInt32(at, true); word++) at += 4;
      if (at >= end - 4) return this.keys[slot];
    }
    return this.add(bytes, view, start, length, slot, last);
  }

  private add(
    bytes: Uint8Array,
    view: DataView,
    start: number,
    length: number,
    slot: number,
    last: number,
  ): string | undefined {
    const key = readUtf8(bytes, start, start + length);
    if (key === undefined) return undefined;
    let word = slot * WORDS_PER_SLOT;
    this.words[word] = last;
    for (let at = start; at < start + length - 4; at += 4) this.words[++word] = view.getInt32(at, true);
    this.lengths[slot] = length;
    // The engine's own copy of the name compares and looks up by identity.
    this.keys[slot] = Object.keys({ [key]: 0 })[0] as string;
    return key;
  }
}
