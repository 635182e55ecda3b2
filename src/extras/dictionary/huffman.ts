import { ALPHABET } from "./symbols.js";

// A tree's nodes are its leaves, from the lightest, and then its branches in the order in which they are made.
/** Each leaf's count, above the 9 bits of its symbol. */
const leaves = /* @__PURE__ */ new Int32Array(ALPHABET);
const weights = /* @__PURE__ */ new Int32Array(2 * ALPHABET);
const parents = /* @__PURE__ */ new Int32Array(2 * ALPHABET);
const depths = /* @__PURE__ */ new Int32Array(2 * ALPHABET);

/** Huffman's method, for leaves whose counts are halved `halvings` times. Returns the greatest depth. */
function growTree(size: number, halvings: number): number {
  for (let leaf = 0; leaf < size; leaf++) weights[leaf] = Math.max(1, (leaves[leaf] as number) >> (9 + halvings));
  const root = 2 * size - 2;
  for (let made = size, leaf = 0, branch = size; made <= root; made++) {
    let weight = 0;
    for (let side = 0; side < 2; side++) {
      const isLeaf = leaf < size && (branch === made || (weights[leaf] as number) <= (weights[branch] as number));
      const child = isLeaf ? leaf++ : branch++;
      weight += weights[child] as number;
      parents[child] = made;
    }
    weights[made] = weight;
  }
  depths[root] = 0;
  for (let node = root - 1; node >= 0; node--) depths[node] = (depths[parents[node] as number] as number) + 1;
  return depths[0] as number;
}

/** Gives the symbols in a range the lengths of a complete code that suits their counts, with none above `longest`. */
export function fitLengths(counts: Int32Array, from: number, to: number, longest: number, lengths: Uint8Array): void {
  let size = 0;
  for (let symbol = from; symbol < to; symbol++) {
    lengths[symbol] = 0;
    if (counts[symbol] !== 0) leaves[size++] = ((counts[symbol] as number) << 9) | symbol;
  }
  // A complete code has at least two symbols.
  for (let symbol = from; size < 2; symbol++) if (counts[symbol] === 0) leaves[size++] = symbol;
  leaves.subarray(0, size).sort();
  // Counts that are more alike give a flatter tree.
  for (let halvings = 0; growTree(size, halvings) > longest; ) halvings++;
  for (let leaf = 0; leaf < size; leaf++) lengths[(leaves[leaf] as number) & 511] = depths[leaf] as number;
}
