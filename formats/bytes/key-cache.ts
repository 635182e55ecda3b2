import { readUtf8 } from "./utf8.js";

export const SLOTS = 2048;
const WORDS_PER_SLOT = 8;
export const LONGEST_CACHED_KEY = WORDS_PER_SLOT * 4;

/** The last word overlaps the one before it, and is all that a short key has. */
function lastWord(bytes: Uint8Array, view: DataView, start: number, end: number): number {
  if (end - start >= 4) return view.getInt32(end - 4, true);
  return (
    (bytes[start] as number) |
    ((bytes[start + ((end - start) >> 1)] as number) << 8) |
    ((bytes[end - 1] as number) << 16)
  );
}

/**
 * Recently read keys, with their bytes as words, which are quick to compare. A string that has been a
 * property name once is quick to use as one again.
 */
export class KeyCache {
  private readonly keys: string[] = new Array(SLOTS).fill("");
  readonly lengths = new Uint8Array(SLOTS);
  private readonly words = new Int32Array(SLOTS * WORDS_PER_SLOT);
  /** The slot of the key that was last read. */
  slot = 0;

  /** Takes a key of at least one byte. Returns undefined for invalid UTF-8. */
  read(bytes: Uint8Array, view: DataView, start: number, length: number): string | undefined {
    const end = start + length;
    const last = lastWord(bytes, view, start, end);
    const first = length > 4 ? view.getInt32(start, true) : 0;
    // Long keys often differ only in their middle.
    const middle = length > 8 ? view.getInt32(start + (length >> 1) - 2, true) : 0;
    const slot = Math.imul(Math.imul(first + length + Math.imul(middle, 31), 0x85ebca6b) ^ last, 0x9e3779b1) >>> 21;
    this.slot = slot;
    return this.lengths[slot] === length && this.holds(slot, view, start, end, last)
      ? this.keys[slot]
      : this.add(bytes, view, start, length, slot, last);
  }

  /** The slot's key, if its bytes are those at `start`. They must lie within the input. */
  keyAt(slot: number, bytes: Uint8Array, view: DataView, start: number): string | undefined {
    const end = start + (this.lengths[slot] as number);
    return this.holds(slot, view, start, end, lastWord(bytes, view, start, end)) ? this.keys[slot] : undefined;
  }

  private holds(slot: number, view: DataView, start: number, end: number, last: number): boolean {
    const { words } = this;
    let word = slot * WORDS_PER_SLOT;
    if (words[word] !== last) return false;
    for (let at = start; at < end - 4; at += 4) if (words[++word] !== view.getInt32(at, true)) return false;
    return true;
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
    // V8's own copy of the name compares and looks up by identity.
    this.keys[slot] = Object.keys({ [key]: 0 })[0] as string;
    return key;
  }
}
