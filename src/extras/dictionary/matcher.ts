import { viewOf } from "../../../formats/bytes/buffer.js";
import { LONGEST_MATCH, type Symbols } from "./symbols.js";

/** As far back as deflate can refer. */
export const REACH = 32 * 1024;
/** Deflate allows 3, but such a match seldom takes fewer bits than its bytes. */
const SHORTEST_MATCH = 4;
const HASH_BITS = 15;
/** A place so far back that nothing reaches it. */
const NOWHERE = -REACH - 1;

/** Finds what a message repeats of itself and of a dictionary, which is indexed only once. */
export class Matcher {
  /** The dictionary, and from `start` the message. */
  private readonly window: Uint8Array;
  private readonly words: DataView;
  private readonly start: number;
  /** For each hash of four bytes, its last place in the dictionary. */
  private readonly latest = new Int32Array(1 << HASH_BITS).fill(NOWHERE);
  /** For each place, the one before it with the same hash. */
  private readonly earlier: Int32Array;
  /** That of the last match found. */
  private distance = 0;

  constructor(dictionary: Uint8Array, largestMessage: number) {
    this.start = dictionary.length;
    this.window = new Uint8Array(this.start + largestMessage);
    this.window.set(dictionary);
    this.words = viewOf(this.window);
    this.earlier = new Int32Array(this.window.length).fill(NOWHERE);
    this.link(0, this.start);
  }

  /** Adds the message's literals and matches. `tries` bounds the places that are compared for each. */
  split(message: Uint8Array, tries: number, symbols: Symbols): void {
    const { window, start } = this;
    const end = start + message.length;
    window.set(message, start);
    this.link(start, end);
    this.forget(start, end);
    for (let at = start; at < end; ) {
      let length = this.matchAt(at, end, SHORTEST_MATCH - 1, tries);
      // A literal is worth its bits if a longer match starts after it.
      while (length > 0) {
        const longer = this.matchAt(at + 1, end, length, tries >> 1);
        if (longer === 0) break;
        symbols.add(window[at++] as number);
        length = longer;
      }
      if (length > 0) symbols.addMatch(length, this.distance);
      else symbols.add(window[at] as number);
      at += length || 1;
    }
  }

  private hashAt(at: number): number {
    return Math.imul(this.words.getInt32(at, true), 0x9e3779b1) >>> (32 - HASH_BITS);
  }

  private link(from: number, end: number): void {
    const { latest, earlier } = this;
    for (let at = from; at <= end - SHORTEST_MATCH; at++) {
      const hash = this.hashAt(at);
      earlier[at] = latest[hash] as number;
      latest[hash] = at;
    }
  }

  /** Puts `latest` back as it was, so that no message bears on the next. The links stay. */
  private forget(from: number, end: number): void {
    const { latest, earlier } = this;
    for (let at = end - SHORTEST_MATCH; at >= from; at--) latest[this.hashAt(at)] = earlier[at] as number;
  }

  /** The length of the longest match, or 0 if there is none longer than `toBeat`. */
  private matchAt(at: number, end: number, toBeat: number, tries: number): number {
    const { window, words, earlier } = this;
    const most = Math.min(LONGEST_MATCH, end - at);
    let best = toBeat;
    let from = at;
    for (let left = tries; left > 0 && best < most; left--) {
      from = earlier[from] as number;
      if (at - from > REACH) break;
      // Most places fail at the bytes that would make them the best.
      if (words.getInt32(from + best - 3, true) !== words.getInt32(at + best - 3, true)) continue;
      let length = 0;
      while (length + 4 <= most && words.getInt32(from + length, true) === words.getInt32(at + length, true))
        length += 4;
      while (length < most && window[from + length] === window[at + length]) length++;
      if (length <= best) continue;
      best = length;
      this.distance = at - from;
    }
    return best > toBeat ? best : 0;
  }
}
