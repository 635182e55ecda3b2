import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { choices, damaged } from "../support/damage.js";
import { FORMATS } from "../support/helpers.js";
import { shown } from "../support/outcome.js";
import { allowRestarts } from "../support/watch-generator.js";
import { EXCEPTIONS } from "./exceptions.js";
import { libraryOf } from "./library.js";
import { RELEASES } from "./releases.js";

const RUNS = { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns: Number(process.env.PROPERTY_RUNS ?? 1500) };

const today = await libraryOf();
const releases = [];
for (const commit of RELEASES) releases.push([commit, await libraryOf(commit)]);

function attempt(work) {
  try {
    const value = work();
    return { ok: true, value, text: shown(value) };
  } catch (error) {
    return { ok: false, text: error.message };
  }
}

const clearedInstances = ({ fieldsOf, leaves, classShapes, instances, settings }) =>
  fc.tuple(fieldsOf(leaves), classShapes, settings).chain(([fields, shape, options]) => {
    const { name, type, values } = instances(fields, {}, shape, true);
    return values.map((value) => ({ name, type, options, value }));
  });

const KINDS = {
  "values that fit": ({ samples }) => samples,
  "instances with cleared fields": clearedInstances,
  "changed values": ({ samples }) =>
    fc.tuple(samples, choices).map(([sample, where]) => ({ ...sample, value: damaged(sample.value, where) })),
};

describe.each(releases)("%s", (commit, release) => {
  test.each(Object.keys(KINDS))("what it wrote of %s is read the same, and still written", (kind) => {
    allowRestarts();
    const [olds, news] = [release, today].map((library) => fc.sample(KINDS[kind](library), RUNS));
    const breaks = [];
    let compared = 0;
    olds.forEach((old, index) => {
      const { name, type, options, value } = news[index];
      const settings = { coding: FORMATS[index % FORMATS.length], jit: index % 2 === 0 };
      const before = attempt(() => release.codec(old.type, { ...old.options, ...settings }));
      const bytes = attempt(() => before.value.encode(old.value));
      const read = attempt(() => before.value.decode(bytes.value));
      if (!bytes.ok || !read.ok) return;
      compared++;
      const now = () => today.codec(type, { ...options, ...settings });
      const expectSame = (step, was, is) => {
        const found = {
          commit,
          step,
          name,
          options: { ...options, ...settings },
          value: shown(value),
          was: was.text,
          is: is.text,
        };
        if (was.text !== is.text && !EXCEPTIONS.some(({ covers }) => covers(found))) breaks.push(found);
      };
      expectSame(
        "decode",
        read,
        attempt(() => now().decode(bytes.value)),
      );
      if (read.text !== shown(old.value)) return;
      expectSame(
        "encode",
        attempt(() => bytes.value.toString("hex")),
        attempt(() => now().encode(value).toString("hex")),
      );
    });
    expect(breaks.slice(0, 1)).toEqual([]);
    expect(compared).toBeGreaterThan(RUNS.numRuns / 20);
  });
});
