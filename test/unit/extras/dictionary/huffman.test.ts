import { expect, test } from "vitest";
import { fitLengths } from "../../../../src/extras/dictionary/huffman.js";

function lengthsFor(counts, longest) {
  const lengths = new Uint8Array(counts.length).fill(9);
  fitLengths(Int32Array.from(counts), 0, counts.length, longest, lengths);
  return [...lengths];
}

test.each([
  { counts: [1, 8, 0, 2, 1, 4], lengths: [4, 1, 0, 3, 4, 2] },
  { counts: [0, 0, 0], lengths: [1, 1, 0] },
  { counts: [5, 0, 0], lengths: [1, 1, 0] },
  { counts: [0, 0, 5], lengths: [1, 0, 1] },
])("the counts $counts get the lengths $lengths", ({ counts, lengths }) => {
  expect(lengthsFor(counts, 15)).toEqual(lengths);
});

test.each([7, 15])("counts that ask for a deeper tree get a complete code of at most %i bits", (longest) => {
  const counts = Array.from({ length: 19 }, (_, symbol) => 2 ** symbol);
  const lengths = lengthsFor(counts, longest);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(longest);
  expect(lengths.reduce((sum, length) => sum + 2 ** -length, 0)).toBe(1);
});
