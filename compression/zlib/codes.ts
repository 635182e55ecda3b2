// The Huffman codes of RFC 1951.

export const END_OF_BLOCK = 256;
/** A block's header has a code of its own, whose lengths it lists in this order. */
export const LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** For each pattern of its longest code's bits: the symbol times 16 plus the code's length, or 0 for no code. */
export type Code = Uint16Array;

/** Undefined unless the lengths use each pattern once. A code of one symbol or none may leave some over. */
export function codeOf(lengths: Uint8Array, mayBeSingle?: boolean): Code | undefined {
  const counts = new Array(16).fill(0);
  for (let symbol = 0; symbol < lengths.length; symbol++) counts[lengths[symbol] as number]++;
  const longest = Math.max(counts.findLastIndex(Boolean), 1);
  const next = [0, 0];
  for (let length = 1; length <= longest; length++) next.push(((next[length] as number) + counts[length]) * 2);
  const spare = (2 << longest) - (next[longest + 1] as number);
  if (spare < 0 || (spare > 0 && !(mayBeSingle && longest === 1))) return undefined;

  const table = new Uint16Array(1 << longest);
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    const length = lengths[symbol] as number;
    if (length === 0) continue;
    let reversed = 0;
    for (let bit = 0, code = (next[length] as number)++; bit < length; bit++)
      reversed = (reversed << 1) | ((code >> bit) & 1);
    for (let at = reversed; at < table.length; at += 1 << length) table[at] = symbol * 16 + length;
  }
  return table;
}

let fixed: [Code, Code] | undefined;

/** The codes of a block that brings none: for literals and lengths, and for distances. */
export function fixedCodes(): [Code, Code] {
  fixed ??= [
    codeOf(new Uint8Array(288).fill(8).fill(9, 144, 256).fill(7, 256, 280)) as Code,
    codeOf(new Uint8Array(32).fill(5)) as Code,
  ];
  return fixed;
}
