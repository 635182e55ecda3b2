import { codec, t } from "bytefold";
import { loads } from "bytefold/yaml";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { failure, onBothPaths, utf8 } from "../../../../support/helpers.js";
import { lifted } from "../../../../support/shared-types.js";

onBothPaths("spellings through a migration", ({ make }) => {
  const json = (text, type) => make(type, { coding: "json" }).decode(utf8(text));
  const yaml = (text, type) => make(type, { coding: "yaml" }).decode(utf8(text));
  const [A, B] = ["1000000000000000.01", "1000000000000000.02"];
  const PAIR = { a: t.decimal, b: t.decimal };
  const pair = `{"a":${A},"b":${B}}`;

  describe.each([
    ["itself", (tree) => tree],
    ["a spread", (tree) => ({ ...tree })],
    ["a clone", (tree) => structuredClone(tree)],
    ["JSON", (tree) => JSON.parse(JSON.stringify(tree))],
  ])("that returns %s", (_, same) => {
    test("are what the unversioned type reads", () => {
      expect(json(pair, lifted(PAIR, same, same))).toEqual({ a: A, b: B });
      const fields = {
        release: t.string,
        count: t.int,
        deep: [[[[[t.string]]]]],
        on: t.boolean,
        word: t.string,
        loud: t.string,
      };
      const text = "release: 1.0\ncount: 1\ndeep: [[[[[1.00, 01, 1]]]]]\non: true\nword: True\nloud: TRUE";
      expect(yaml(text, lifted(fields, same))).toEqual(yaml(text, t.object(fields)));
      expect(failure(() => yaml("a: yes\nb: 'yes'", lifted({ a: t.boolean, b: t.boolean }, same))).path).toEqual(["b"]);
    });
  });

  test("follow a value that moves", () => {
    expect(
      json(
        pair,
        lifted(PAIR, ({ a, b }) => ({ a: b, b: a })),
      ),
    ).toEqual({ a: B, b: A });
    expect(
      json(
        pair,
        lifted(PAIR, (tree) => Object.assign(tree, { a: tree.b, b: tree.a })),
      ),
    ).toEqual({ a: B, b: A });
    const reverse = ({ list }) => ({ list: list.reverse() });
    expect(yaml("list: [1.0, 1, 1.00]", lifted({ list: [t.string] }, reverse))).toEqual({ list: ["1.00", "1", "1.0"] });
    const nest = ({ zip }) => ({ address: { zip } });
    const rename = ({ zip }) => ({ code: zip });
    expect(yaml("zip: 01234", lifted({ address: lifted({ code: t.string }, rename) }, nest))).toEqual({
      address: { code: "01234" },
    });
  });

  test("do not pass to a constant or a computed value", () => {
    expect(
      json(
        `{"a":${A}}`,
        lifted(PAIR, ({ a }) => ({ a, b: 1e15 })),
      ),
    ).toEqual({ a: A, b: "1000000000000000" });
    expect(
      yaml(
        "a: 1.10\nc: 0.55",
        lifted(PAIR, ({ a, c }) => ({ a, b: c * 2 })),
      ),
    ).toEqual({ a: "1.10", b: "1.1" });
  });

  test("are refused where they cannot be known, but only by a type that needs them", () => {
    const fussy = ({ a, b }) => (a === b ? { c: a } : {});
    expect(failure(() => json(pair, lifted({ c: t.decimal }, fussy))).message).toMatch(
      /spelling .* cannot be known at \$\.c/,
    );
    expect(yaml("a: 1.0\nb: 1.00", lifted({ c: t.number }, fussy))).toEqual({ c: 1 });
  });
});

test("spellings follow any shuffle of their fields", () => {
  const spellings = fc.array(
    fc.constantFrom("1", "1.0", "1.00", "01", "0x1", "1e0", "0", "0.0", "2.50", "2.5", "yes"),
    { minLength: 1, maxLength: 6 },
  );
  const cases = spellings.chain((texts) =>
    fc.tuple(fc.constant(texts), fc.array(fc.nat(texts.length - 1), { minLength: 1 })),
  );
  const property = fc.property(cases, ([texts, picks]) => {
    const type = lifted({ picked: [t.string] }, (tree) => ({ picked: picks.map((at) => tree[`k${at}`]) }));
    const text = texts.map((spelling, at) => `k${at}: ${spelling}`).join("\n");
    expect(codec(type, { coding: "yaml" }).decode(utf8(text)).picked).toEqual(picks.map((at) => texts[at]));
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

onBothPaths("a spelling that the runs of a migration disagree on", ({ make }) => {
  const yaml = (text, type) => make(type, { coding: "yaml" }).decode(utf8(text));
  const fields = { a: t.string, b: t.string };

  test("is unknown", () => {
    const swapping = lifted(fields, ({ a, b }) => (Number.isInteger(a) ? { a: b, b: a } : { a, b }));
    expect(failure(() => yaml("a: 007\nb: 7", swapping)).message).toMatch(/cannot be known/);
    const rounding = lifted({ a: t.decimal }, ({ a }) => ({ a: Math.round(a) }));
    expect(failure(() => yaml("a: 1000000000000000.00001", rounding)).message).toMatch(/cannot be known/);
  });

  test("is that of the one integer that could have given it", () => {
    const checking = lifted({ a: t.string }, ({ a }) => ({ a: Number.isInteger(a) ? a : 0 }));
    expect(yaml("a: 01234", checking)).toEqual({ a: "01234" });
  });

  test("is found by whole numbers, where the migration takes no others", () => {
    const swapping = lifted(fields, ({ a, b }) => (Number.isInteger(a) ? { a: b, b: a } : undefined));
    expect(yaml("a: 007\nb: 7", swapping)).toEqual({ a: "7", b: "007" });
  });
});

test("a migration sees plain YAML scalars, and their spelling survives it", () => {
  const migrations = { 1: ({ zip, on, count }) => ({ code: zip, on, count: count + 1 }) };
  const type = t.object({ code: t.string, on: t.boolean, count: t.int }, { version: 2, migrations });
  expect(loads("zip: 01234\non: yes\ncount: 1", type)).toEqual({ code: "01234", on: true, count: 2 });
});
