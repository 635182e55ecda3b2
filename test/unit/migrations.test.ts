import { codec, deserialize, t } from "bytefold";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { everywhere, failure, onBothPaths, utf8 } from "../support/helpers.js";

const lifted = (fields, ...steps) =>
  t.object(fields, {
    version: steps.length + 1,
    migrations: Object.fromEntries(steps.map((step, at) => [at + 1, step])),
  });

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

everywhere("each migration gets a tree of its own", ({ read }) => {
  const addOne = (tree) => {
    tree.a.b.c.d.count++;
    return { count: tree.a.b.c.d.count };
  };
  const deep = () => ({ a: { b: { c: { d: { count: 1 } } } } });
  const Inner = lifted({ count: t.int }, addOne);
  const twice = ({ address }) => ({ billing: address, shipping: address });
  const expected = { billing: { count: 2 }, shipping: { count: 2 } };

  test("where an outer one returns a part twice", () => {
    expect(read(lifted({ billing: Inner, shipping: Inner }, twice), { address: deep() })).toEqual(expected);
  });

  test("where the step before it does", () => {
    const both = ({ billing, shipping }) => ({ billing: addOne(billing), shipping: addOne(shipping) });
    const Count = t.object({ count: t.int });
    expect(read(lifted({ billing: Count, shipping: Count }, twice, both), { address: deep() })).toEqual(expected);
  });

  test("where an outer one returns a constant, which the result does not share either", () => {
    const constant = { inner: deep(), data: { list: [] }, at: new Date(0) };
    const value = read(
      lifted({ inner: Inner, data: t.any, at: t.date }, () => constant),
      {},
    );
    expect([value.inner, constant.inner]).toEqual([{ count: 2 }, deep()]);
    expect([value.data === constant.data, value.at === constant.at]).toEqual([false, false]);
  });
});

test("nested migrations each get a whole copy, however deep they are", () => {
  const Node = lifted({ next: t.lazy(() => Node).optional(), data: [t.int] }, (tree) => tree);
  const copies = new Set();
  const Watched = lifted({ next: t.lazy(() => Watched).optional(), data: [t.int] }, (tree) => {
    for (let at = tree; at; at = Object.getOwnPropertyDescriptor(at, "next")?.value) copies.add(at);
    return tree;
  });
  const tree = Array.from({ length: 200 }).reduce((next) => ({ next, data: [1] }), { data: [] });
  expect(deserialize(tree, Watched)).toEqual(tree);
  expect(copies.size).toBe((201 * 202) / 2);
  expect(codec(Node, { coding: "yaml" }).decode(utf8(JSON.stringify(tree)))).toEqual(tree);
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

everywhere("a migration's own copy", ({ make, read }) => {
  const deep = (leaf) => ({ a: { b: { c: { d: [leaf] } } } });

  test("stays as it was when later messages are read", () => {
    const kept = [];
    const type = lifted({}, (tree) => kept.push(tree.part) && {});
    for (const word of ["first", "later"]) read(type, { part: deep(Array(4e5).fill(word)) });
    expect(kept.map((part) => part.a.b.c.d[0].at(-1))).toEqual(["first", "later"]);
  });

  test("is not the caller's tree, also after the call", () => {
    const [tree, kept] = [deep(1), []];
    make(lifted({}, (copy) => kept.push(copy) && {})).deserialize(tree);
    kept[0].a.b.c.d.push(2);
    expect(tree).toEqual(deep(1));
  });

  test("holds plain scalars, wherever it is put", () => {
    const type = lifted({ all: t.any }, (tree) => ({ all: new Map([["tree", tree]]) }));
    expect(read(type, deep(1.5)).all.get("tree")).toStrictEqual(deep(1.5));
  });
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
