import { viewOf } from "../../../formats/bytes/buffer.js";
import { LONGEST_MATCH, type Symbols } from "./symbols.js";

/** As far back as deflate can refer. */
export const REACH = 32 * 1024;
/** Deflate allows 3, but such a match seldom takes fewer bits than its bytes. */
const SHORTEST_MATCH = 4;
const HASH_BITS = 14;

/** Finds what a message repeats of itself and of a dictionary, which is indexed only once. */
export class Matcher {
  /** The dictionary, and from `start` the message. */
  private readonly window: Uint8Array;
  private readonly words: DataView;
  private readonly start: number;
  /** For each hash of four bytes, its last place. A place has 16 bits, and 0 stands for none. */
  private readonly latest = new Uint16Array(1 << HASH_BITS);
  private readonly latestInDictionary: Uint16Array;
  /** For each place, the one before it with the same hash. */
  private readonly earlier: Uint16Array;
  /** That of the last match found. */
  private distance = 0;

  constructor(dictionary: Uint8Array, largestMessage: number) {
    this.start = dictionary.length;
    this.window = new Uint8Array(this.start + largestMessage);
    this.window.set(dictionary);
    this.words = viewOf(this.window);
    this.earlier = new Uint16Array(this.window.length);
    this.link(0, this.start);
    this.latestInDictionary = this.latest.slice();
  }

  /** Adds the message's literals and matches. `tries` bounds the places that are compared for each. */
  split(message: Uint8Array, tries: number, symbols: Symbols): void {
    const { window, start } = this;
    const end = start + message.length;
    window.set(message, start);
    this.latest.set(this.latestInDictionary);
    this.link(Math.max(0, start - SHORTEST_MATCH + 1), end);
    for (let at = start; at < end; ) {
      let length = this.matchAt(at, end, SHORTEST_MATCH - 1, tries);
      // A literal is worth its bits if a longer match starts after it.
      while (length > 0) {
        const longer = this.matchAt(at + 1, end, length, tries);
        if (longer === 0) break;
        symbols.add(window[at++] as number);
        length = longer;
      }
      if (length > 0) symbols.addMatch(length, this.distance);
      else symbols.add(window[at] as number);
      at += length || 1;
    }
  }

  private link(from: number, end: number): void {
    const { words, latest, earlier } = this;
    for (let at = from; at <= end - SHORTEST_MATCH; at++) {
      const hash = Math.imul(words.getInt32(at, true), 0x1e35a7bd) >>> (32 - HASH_BITS);
      earlier[at] = latest[hash] as number;
      latest[hash] = at;
    }
  }

  /** The length of the longest match, or 0 if there is none longer than `toBeat`. */
  private matchAt(at: number, end: number, toBeat: number, tries: number): number {
    const { window, words, earlier } = this;
    const most = Math.min(LONGEST_MATCH, end - at);
    const farthest = Math.max(1, at - REACH);
    let best = toBeat;
    // A longer match must also have the four bytes that end just past the best one. Those are rarer than its
    // first four, so it is their links that are followed.
    let place = at + best - 3;
    for (let left = tries; left > 0 && best < most; left--) {
      place = earlier[place] as number;
      const from = place - best + 3;
      if (from < farthest) break;
      let length = 0;
      while (length + 4 <= most && words.getInt32(from + length, true) === words.getInt32(at + length, true))
        length += 4;
      if (length + 3 <= best) continue;
      while (length < most && window[from + length] === window[at + length]) length++;
      if (length <= best) continue;
      best = length;
      place = at + best - 3;
      this.distance = at - from;
    }
    return best > toBeat ? best : 0;
  }
}
