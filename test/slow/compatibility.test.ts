import { codec, DefinitionError, EncodeError } from "bytefold";
import { breakingChanges, shapeOf } from "bytefold/compatibility";
import fc from "fast-check";
import { expect, test } from "vitest";
import { samples } from "../support/arbitraries.js";
import { built, sketcher } from "../support/changing-types.js";
import { FORMATS } from "../support/helpers.js";

test("every type is compatible with its own shape, which is plain JSON", () => {
  const property = fc.property(samples, ({ type, options }) => {
    const shape = shapeOf(type, options);
    expect(JSON.parse(JSON.stringify(shape))).toStrictEqual(shape);
    expect(breakingChanges(shape, shapeOf(type, options))).toEqual([]);
  });
  fc.assert(property, { seed: 1, numRuns: Number(process.env.PROPERTY_RUNS ?? 2000) });
});

test("where nothing is reported, what one type writes is read by the other in every format", () => {
  const seen = { safe: 0, breaking: 0 };
  const codecs = (type) => FORMATS.map((coding) => codec(type, { coding, jit: false }));
  function check([writer, values], [reader]) {
    const isSafe = breakingChanges(writer, reader).length === 0;
    seen[isSafe ? "safe" : "breaking"]++;
    const readers = codecs(reader);
    for (const value of isSafe ? fc.sample(values, { seed: 1, numRuns: 12 }) : []) {
      for (const [index, { encode }] of codecs(writer).entries()) {
        try {
          readers[index].decode(encode(value));
        } catch (error) {
          // Such as NaN beside a string in JSON, which no type writes.
          if (!(error instanceof EncodeError)) throw error;
        }
      }
    }
  }
  const pairs = fc.infiniteStream(fc.noBias(fc.nat())).map((numbers) => {
    const { sketch, changed } = sketcher((list) => list[numbers.next().value % list.length]);
    const before = sketch(2);
    return [before, changed(before)];
  });
  const property = fc.property(fc.noShrink(pairs), (sketches) => {
    try {
      const both = sketches.map(built);
      check(...both);
      check(...both.reverse());
    } catch (error) {
      if (!(error instanceof DefinitionError)) throw error;
    }
  });
  fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 1),
    numRuns: Number(process.env.PROPERTY_RUNS ?? 800),
  });
  expect(Math.min(seen.safe, seen.breaking)).toBeGreaterThan(300);
});
