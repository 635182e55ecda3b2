import { concat } from "../../../compression/concat.js";

// The method of Liao, Petri, Moffat and Wirth (2016): a dictionary is made of the stretches of the samples that
// cover the most of their common short runs, and a run counts only until it is covered.

const HASH_BITS = 20;
/** How often each part of the samples is searched. More is slower, and comes nearer to the best choice overall. */
const PASSES = 4;

/** The samples as one text, in which each position has the hash of the run of bytes that starts there. */
export class Runs {
  private readonly text: Uint8Array;
  private readonly hashes: Uint32Array;
  /** For each hash, how many samples have it. Hash 0 stands for a run that crosses a sample's end. */
  private readonly counts = new Uint32Array(1 << HASH_BITS);

  constructor(
    samples: readonly Uint8Array[],
    private readonly runLength: number,
  ) {
    this.text = concat([...samples]);
    this.hashes = new Uint32Array(this.text.length);
    const lastSeenIn = new Uint32Array(this.counts.length);
    let start = 0;
    for (const sample of samples) {
      for (let at = 0; at + runLength <= sample.length; at++) {
        let mixed = 0;
        for (let byte = 0; byte < runLength; byte++)
          mixed = Math.imul(mixed + (sample[at + byte] as number) + 1, 0x9e3779b1);
        const hash = mixed >>> (32 - HASH_BITS) || 1;
        this.hashes[start + at] = hash;
        if (lastSeenIn[hash] !== start + 1) this.counts[hash] = (this.counts[hash] as number) + 1;
        lastSeenIn[hash] = start + 1;
      }
      start += sample.length;
    }
  }

  /** A dictionary of at most `size` bytes. The best stretch comes last, where deflate's references to it are shortest. */
  cover(size: number, stretchLength: number): Uint8Array {
    const { text, hashes, runLength } = this;
    const worth = this.counts.slice();
    const inWindow = new Uint16Array(worth.length);
    const parts = Math.max(1, Math.floor(Math.min(size / stretchLength / PASSES, text.length / stretchLength / 10)));
    const dictionary = new Uint8Array(size);
    let room = size;
    for (let part = 0, spent = 0; room > 0 && spent < parts; part = (part + 1) % parts) {
      const [from, to] = [part, part + 1].map((edge) => Math.floor((edge * text.length) / parts)) as [number, number];
      const runs = bestWindow(hashes.subarray(from, to), stretchLength - runLength + 1, worth, inWindow);
      spent = runs ? 0 : spent + 1;
      if (!runs) continue;
      const [first, last] = [from + runs.first, from + runs.last];
      for (let at = first; at <= last; at++) worth[hashes[at] as number] = 0;
      const stretch = text.subarray(first, Math.min(last + runLength, first + room));
      room -= stretch.length;
      dictionary.set(stretch, room);
    }
    return dictionary.slice(room);
  }
}

/** The window of runs that is worth the most, less its worthless ends. A run that it holds twice counts once. */
function bestWindow(
  hashes: Uint32Array,
  width: number,
  worth: Uint32Array,
  inWindow: Uint16Array,
): { first: number; last: number } | undefined {
  let [sum, best, last] = [0, 0, 0];
  for (let at = 0; at < hashes.length + width; at++) {
    if (at >= width) {
      const leaving = hashes[at - width] as number;
      inWindow[leaving] = (inWindow[leaving] as number) - 1;
      if (inWindow[leaving] === 0) sum -= worth[leaving] as number;
    }
    if (at >= hashes.length) continue;
    const entering = hashes[at] as number;
    if (inWindow[entering] === 0) sum += worth[entering] as number;
    inWindow[entering] = (inWindow[entering] as number) + 1;
    if (sum > best) [best, last] = [sum, at];
  }
  if (best === 0) return undefined;
  let first = Math.max(0, last - width + 1);
  while (worth[hashes[first] as number] === 0) first++;
  return { first, last };
}
