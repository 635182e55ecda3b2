import { expect, test } from "vitest";
import { fuzzRound } from "../fuzz/fuzz.js";
import { allowRestarts } from "../support/watch-generator.js";

test("mutated payloads give a fitting value or our own error, alike on both paths", () => {
  allowRestarts();
  const counts = { decoded: 0, refused: 0 };
  for (let seed = 1; seed <= 60; seed++) fuzzRound(seed, counts);
  expect(counts.decoded).toBeGreaterThan(500);
  expect(counts.refused).toBeGreaterThan(500);
});
