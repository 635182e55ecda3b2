import { deepStrictEqual } from "node:assert";
import { codec, encode } from "bytefold";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { choices, damaged, samples } from "../support/arbitraries.js";
import { FORMATS } from "../support/helpers.js";
import { outcomeOf } from "../support/outcome.js";

const RUNS = {
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 400),
  endOnFailure: true,
};

function bothPaths(type, options) {
  const [compiled, reference] = [true, false].map((jit) => codec(type, { ...options, jit }));
  expect([compiled.compiled, reference.compiled]).toEqual([true, false]);
  return (method, input) => {
    const outcome = outcomeOf(() => compiled[method](input));
    const expected = outcomeOf(() => reference[method](input));
    const text = ({ ok, value, text }) => (ok && method === "encode" ? value.toString("hex") : text);
    expect(text(outcome)).toBe(text(expected));
    return outcome;
  };
}

const succeeded = (outcome) => {
  if (!outcome.ok) throw outcome.error;
  return outcome.value;
};

describe.each([...FORMATS, "tree"])("%s", (format) => {
  const coding = format === "tree" ? "json" : format;
  const [write, read] = format === "tree" ? ["serialize", "deserialize"] : ["encode", "decode"];

  test("both paths write the same, and read the value back", () => {
    const property = fc.property(samples, ({ type, options, value }) => {
      const agreed = bothPaths(type, { ...options, coding });
      const data = succeeded(agreed(write, value));
      const again = succeeded(agreed(read, data));
      // omitNull turns an optional null into absence, so there only the data is sure to come back.
      if (!options.omitNull) deepStrictEqual(again, value);
      deepStrictEqual(succeeded(agreed(write, again)), data);
    });
    fc.assert(property, RUNS);
  });

  test("both paths treat a damaged value alike, and what encodes decodes", () => {
    const property = fc.property(
      samples,
      choices,
      fc.constantFrom(256, 256, 1, 2, 3),
      ({ type, options, value }, where, maxDepth) => {
        const agreed = bothPaths(type, { ...options, coding, limits: { maxDepth } });
        const outcome = agreed(write, damaged(value, where));
        if (!outcome.ok) return;
        const back = agreed(read, outcome.value);
        // The custom types of the cases may write what they refuse to read.
        if (back.error?.code !== "custom") succeeded(back);
      },
    );
    fc.assert(property, RUNS);
  });

  test("both paths treat damaged data alike", () => {
    const property = fc.property(
      samples,
      choices,
      fc.constantFrom(256, 256, 1, 2, 3),
      ({ type, options, value }, where, maxDepth) => {
        const tree = damaged(codec(type, { ...options, jit: false }).serialize(value), where);
        const data = format === "tree" ? { ok: true, value: tree } : outcomeOf(() => encode(tree, { coding }));
        fc.pre(data.ok);
        bothPaths(type, { ...options, coding, limits: { maxDepth } })(read, data.value);
      },
    );
    fc.assert(property, RUNS);
  });
});
