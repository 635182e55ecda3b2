/** A string that is known ahead, with its bytes in one format as little-endian words. */
export interface Constant {
  readonly text: string;
  /** The count of bytes. It is 0 where they are not kept. */
  readonly length: number;
  readonly words: readonly number[];
  /** The bits of the last word that count. */
  readonly mask: number;
}

/** A constant is written with no check of the position, so it must be short. */
const LONGEST = 128;

export function constantOf(text: string, given: readonly number[] = []): Constant {
  const bytes = given.length > LONGEST ? [] : given;
  const words: number[] = [];
  for (let at = 0; at < bytes.length; at++)
    words[at >> 2] = (words[at >> 2] ?? 0) | ((bytes[at] as number) << (at * 8));
  return { text, length: bytes.length, words, mask: (-1 >>> (-bytes.length * 8)) | 0 };
}
