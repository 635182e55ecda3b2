import { inspect, isDeepStrictEqual } from "node:util";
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

const isMap = (value) =>
  value instanceof Map || (value && typeof value === "object" && (value.constructor ?? Object) === Object);
const entriesOf = (map) => (map instanceof Map ? map : new Map(Object.entries(map)));
const isList = (value) => Array.isArray(value) || value instanceof Set;

/**
 * Whether what was read still says what was written. A safe change may drop or add a key, move between kinds of list or
 * of map, read a value as its text or as a wider number, and read null as absence.
 */
function says(read, written) {
  if (written == null || read === undefined) return written === undefined || read == null;
  if (isMap(written) && isMap(read))
    return [...entriesOf(written)].every(
      ([key, item]) => !entriesOf(read).has(key) || says(entriesOf(read).get(key), item),
    );
  if (isList(written) && isList(read))
    return read instanceof Set
      ? [...written].every((item) => [...read].some((one) => says(one, item)))
      : [...written].every((item, at) => says(read[at], item));
  // In array layout an object is the list of its fields.
  if ((isMap(written) || isList(written)) && (isMap(read) || isList(read))) return true;
  if (written instanceof Int16Array && read instanceof Uint8Array) return Buffer.from(written.buffer).equals(read);
  if (typeof written === "number" && typeof read === "string") return Object.is(Number(read), written);
  const mayBeText =
    Object(read) !== read && (Object(written) !== written || written instanceof URL || written.calendarId);
  return isDeepStrictEqual(read, written) || (Boolean(mayBeText) && String(read) === String(written));
}

test("where nothing is reported, what one type writes is read by the other, unaltered, in every format", () => {
  const seen = { safe: 0, breaking: 0 };
  const codecs = (type) => FORMATS.map((coding) => codec(type, { coding, jit: false }));
  function check([writer, values], [reader], mayDiffer) {
    const isSafe = breakingChanges(writer, reader).length === 0;
    seen[isSafe ? "safe" : "breaking"]++;
    const readers = codecs(reader);
    for (const value of isSafe ? fc.sample(values, { seed: 1, numRuns: 12 }) : []) {
      for (const [index, { encode, decode }] of codecs(writer).entries()) {
        try {
          const [own, read] = [decode(encode(value)), readers[index].decode(encode(value))];
          expect(
            mayDiffer || says(read, value) || says(read, own),
            `${FORMATS[index]}: ${inspect({ value, read }, { depth: 9, breakLength: 1 / 0, compact: true })}`,
          ).toBe(true);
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
      // An untyped fallback, and keys that are kept for newer code, are meant to give the wire form.
      const passesOn = /"hasFallback":true|"keep"/.test(JSON.stringify(sketches));
      // An alias lets a value move to another property.
      const [before, after] = sketches.map((one) => `${JSON.stringify(one).match(/"\w+","mode":"aliased"/g)}`);
      const mayDiffer = passesOn || before !== after;
      check(...both, mayDiffer);
      check(...both.reverse(), mayDiffer);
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
