import { deepStrictEqual } from "node:assert";
import { codec, encode, t } from "bytefold";
import { cbor } from "bytefold/cbor";
import { json } from "bytefold/json";
import { msgpack } from "bytefold/msgpack";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { planOf } from "../../src/core/plan/planner.js";
import { descriptorOf } from "../../src/core/types/shorthands.js";
import { fieldsOf, leaves, samples, settings, shallow } from "../support/arbitraries.js";
import { classShapes, instances } from "../support/class-cases.js";
import { choices, damaged } from "../support/damage.js";
import { ALL_FORMATS, codingOf } from "../support/helpers.js";
import { withoutOmitted } from "../support/nulls.js";
import { outcomeOf } from "../support/outcome.js";
import { allowRestarts, compileWhen } from "../support/watch-generator.js";

const RUNS = {
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 400),
  endOnFailure: true,
};

function bothPaths(type, options) {
  const [compiled, interpreter] = [true, false].map((jit) => codec(type, { ...options, jit }));
  expect([compiled.compiled, interpreter.compiled]).toEqual([true, false]);
  // This one is interpreted for its first use in each direction, and then compiled.
  const crossing = codec(type, options);
  compileWhen(function () {
    return this.valuesInterpreted > 0;
  });
  return (method, input) => {
    const outcome = outcomeOf(() => compiled[method](input));
    const expected = outcomeOf(() => interpreter[method](input));
    const text = ({ ok, value, text }) => (ok && method === "encode" ? value.toString("hex") : text);
    const others = [1, 2].map(() => outcomeOf(() => crossing[method](input)));
    expect([outcome, ...others].map(text)).toEqual(Array(3).fill(text(expected)));
    return outcome;
  };
}

const succeeded = (outcome) => {
  if (!outcome.ok) throw outcome.error;
  return outcome.value;
};

describe.each([...ALL_FORMATS, "tree"])("%s", (format) => {
  const coding = format === "tree" ? "json" : codingOf(format);
  const [write, read] = format === "tree" ? ["serialize", "deserialize"] : ["encode", "decode"];

  test("both paths write the same, and read the value back", () => {
    const property = fc.property(samples, ({ type, options, value }) => {
      const agreed = bothPaths(type, { ...options, coding });
      const data = succeeded(agreed(write, value));
      const again = succeeded(agreed(read, data));
      deepStrictEqual(again, options.omitNull ? withoutOmitted(value, again) : value);
      deepStrictEqual(succeeded(agreed(write, again)), data);
    });
    fc.assert(property, RUNS);
  });

  test("with shared, a value that stands twice is read back as without it", () => {
    const property = fc.property(samples, ({ name, type, options, value }) => {
      fc.pre(!name.includes('"array"'));
      const agreed = bothPaths([type], { ...options, coding, layout: "map", shared: true });
      const again = succeeded(agreed(read, succeeded(agreed(write, [value, value]))));
      deepStrictEqual(again, options.omitNull ? withoutOmitted([value, value], again) : [value, value]);
    });
    fc.assert(property, RUNS);
  });

  test("an instance with a cleared field is kept or refused", () => {
    const counts = { kept: 0, refused: 0 };
    const cases = fc
      .tuple(fieldsOf(leaves), classShapes)
      // What a construct function puts in an absent field is its own affair.
      .map(([fields, shape]) => instances(fields, {}, shape, shape.style !== "function"))
      .chain(({ name, type, values }) =>
        values.map((value) => ({ type, value, [fc.toStringMethod]: () => `${name} ${fc.stringify(value)}` })),
      );
    const property = fc.property(cases, settings, ({ type, value }, options) => {
      const agreed = bothPaths(type, { ...options, coding });
      const outcome = agreed(write, value);
      counts[outcome.ok ? "kept" : "refused"]++;
      if (!outcome.ok)
        return void expect(outcome.error.message).toMatch(/would be read back with the value that its class/);
      const again = succeeded(agreed(read, outcome.value));
      deepStrictEqual(again, options.omitNull ? withoutOmitted(value, again) : value);
    });
    fc.assert(property, RUNS);
    expect(Math.min(counts.kept, counts.refused)).toBeGreaterThan(0);
  });

  test("fields that migrations move, share and change are read as the unversioned type reads them", () => {
    const cases = fieldsOf(shallow).chain(({ name, types, values }) =>
      values.map((value) => ({ types, value, [fc.toStringMethod]: () => `${name} ${fc.stringify(value)}` })),
    );
    const unwraps = fc.constantFrom(
      (tree) => tree.old,
      (tree) => ({ ...tree.old }),
      (tree) => structuredClone(tree.old),
      (tree) => Object.assign(tree, tree.old, { old: undefined }),
    );
    const property = fc.property(cases, unwraps, ({ types, value }, unwrap) => {
      const Inner = t.object(types, { version: 2, migrations: { 1: unwrap } });
      const migrations = { 1: ({ one }) => ({ first: one, second: one }), 2: (tree) => tree };
      const Outer = t.object({ first: Inner, second: Inner }, { version: 3, migrations });
      const data = codec(t.object({ one: t.object({ old: t.object(types) }) }), { coding })[write]({
        one: { old: value },
      });
      deepStrictEqual(succeeded(bothPaths(Outer, { coding })(read, data)), { first: value, second: value });
    });
    fc.assert(property, { ...RUNS, numRuns: RUNS.numRuns / 4 });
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

  test.runIf(format !== "yaml" && format !== "tree")("bytes are read as their tree is, in any order of keys", () => {
    allowRestarts();
    const reversed = (tree) => {
      if (Array.isArray(tree)) return tree.map(reversed);
      if (tree?.constructor !== Object) return tree;
      return Object.fromEntries(
        Object.entries(tree)
          .map(([key, item]) => [key, reversed(item)])
          .reverse(),
      );
    };
    const property = fc.property(samples, choices, fc.boolean(), ({ type, options, value }, where, isDamaged) => {
      const tree = reversed(codec(type, options).serialize(value));
      const data = outcomeOf(() => encode(isDamaged ? damaged(tree, where) : tree, { coding }));
      fc.pre(data.ok);
      // A format that is not ours is read whole, and its tree then by the type.
      const { decode, ...ours } = { json, msgpack, cbor }[format];
      const spellings = format === "cbor" || planOf(descriptorOf(type), options).readsDigits;
      const whole = { format: { ...ours, decode: (bytes, given) => decode(bytes, { ...given, spellings }) } };
      const expected = outcomeOf(() => codec(type, { ...options, coding: whole, jit: false }).decode(data.value));
      const outcome = bothPaths(type, { ...options, coding })(read, data.value);
      expect(outcome.ok ? outcome.text : outcome.error.issues).toEqual(
        expected.ok ? expected.text : expected.error.issues,
      );
    });
    fc.assert(property, RUNS);
  });

  test("both paths treat damaged data alike", () => {
    allowRestarts();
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
