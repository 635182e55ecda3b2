import { codec, deserialize, t } from "bytefold";
import { describe, expect, test } from "vitest";
import { everywhere, failure, onBothPaths, utf8 } from "../../../../support/helpers.js";
import { lifted } from "../../../../support/shared-types.js";

onBothPaths("a version that is a bigint", ({ make }) => {
  test("is read", () => expect(make(t.object({})).deserialize({ $v: 1n })).toEqual({}));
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

const MIGRATIONS = {
  map: {
    1: ({ name }) => ({ names: [name] }),
    2: (tree) => ({ ...tree, count: tree.names.length }),
  },
  array: {
    1: ([name]) => [[name]],
    2: ([names]) => [names, names.length],
  },
};

everywhere("versions", ({ make, read, written }) => {
  describe.each(["map", "array"])("in %s layout", (layout) => {
    const V1 = t.object({ name: t.string }, { version: 1 });
    const V2 = t.object({ names: [t.string] }, { version: 2 });
    const V3 = t.object({ names: [t.string], count: t.int }, { version: 3, migrations: MIGRATIONS[layout] });
    const across = (writer, value, reader) =>
      make(reader, { layout, unknownKeys: "reject" }).decode(make(writer, { layout }).encode(value));

    test("the version is written first", () => {
      const tree = written(V3, { names: [], count: 0 }, { layout });
      expect(JSON.stringify(tree)).toBe(layout === "map" ? '{"$v":3,"names":[],"count":0}' : "[3,[],0]");
    });

    test("old bytes are lifted step by step", () => {
      expect(across(V1, { name: "a" }, V3)).toStrictEqual({ names: ["a"], count: 1 });
      expect(across(V2, { names: ["a", "b"] }, V3)).toStrictEqual({ names: ["a", "b"], count: 2 });
    });

    test("at any depth, within unions and within other migrations", () => {
      const Old = t.object({ items: [t.union({ user: V1 })] }, { version: 1 });
      const New = t.object({ items: [t.union({ user: V3 })] }, { version: 2, migrations: { 1: (tree) => tree } });
      expect(across(Old, { items: [{ type: "user", name: "a" }] }, New)).toEqual({
        items: [{ type: "user", names: ["a"], count: 1 }],
      });
    });

    test("new bytes with an old type are a clear error", () => {
      expect(failure(() => across([V3], [{ names: [], count: 0 }], [V2]))).toMatchObject({
        code: "version",
        message: "version 3 is newer than this type, which reads up to version 2 at $[0]",
      });
    });

    test("a version that has no migration is a clear error", () => {
      expect(failure(() => across(V1, { name: "a" }, V2)).message).toBe(
        "there is no migration from version 1 to 2 at $",
      );
    });
  });

  const Current = t.object({ a: t.int }, { version: 2, migrations: { 1: ({ b }) => ({ a: b.c }) } });

  test("a map without a version is version 1, and so is a type without one", () => {
    expect(read(Current, { b: { c: 1 } })).toEqual({ a: 1 });
    expect(read(Current, { a: 1, $v: 2 })).toEqual({ a: 1 });
    expect(read(t.object({ a: t.int }), { $v: 1, a: 1 })).toEqual({ a: 1 });
    expect(failure(() => read(t.object({ a: t.int }), { a: 1, $v: 2 })).code).toBe("version");
  });

  test.each([0, 1.5, "2", null])("%o is not a version", ($v) => {
    expect(failure(() => read(Current, { $v, a: 1 })).code).toBe("version");
  });

  test("a migration that throws or returns nothing is reported", () => {
    expect(failure(() => read([Current], [{}]))).toMatchObject({
      code: "custom",
      path: [0],
      cause: expect.any(TypeError),
    });
    const Silent = t.object({}, { version: 2, migrations: { 1: () => undefined } });
    expect(failure(() => read(Silent, {})).message).toMatch(
      /migration from version 1 to return an object, got undefined/,
    );
  });
});

test("a migration that changes its argument leaves the caller's tree alone", () => {
  const addOne = (tree) => {
    tree.list.push(1);
    return tree;
  };
  const tree = { list: [] };
  expect(deserialize(tree, t.object({ list: [t.int] }, { version: 2, migrations: { 1: addOne } }))).toEqual({
    list: [1],
  });
  expect(tree).toEqual({ list: [] });
});

test("a gap or stray key in the migrations is refused", () => {
  expect(failure(() => t.object({}, { version: 3, migrations: { 1: Object } })).message).toMatch(/none from version 2/);
  expect(failure(() => t.object({}, { version: 2, migrations: { 2: Object } })).message).toMatch(/lift from/);
});
