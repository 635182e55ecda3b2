import { deserialize, t } from "bytefold";
import { loads } from "bytefold/yaml";
import { describe, expect, test } from "vitest";
import { everywhere, failure } from "../support/helpers.js";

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

test("a migration sees plain YAML scalars, and their spelling survives it", () => {
  const migrations = { 1: ({ zip, on, count }) => ({ code: zip, on, count: count + 1 }) };
  const type = t.object({ code: t.string, on: t.boolean, count: t.int }, { version: 2, migrations });
  expect(loads("zip: 01234\non: yes\ncount: 1", type)).toEqual({ code: "01234", on: true, count: 2 });
});

test("a gap or stray key in the migrations is refused", () => {
  expect(failure(() => t.object({}, { version: 3, migrations: { 1: Object } })).message).toMatch(/none from version 2/);
  expect(failure(() => t.object({}, { version: 2, migrations: { 2: Object } })).message).toMatch(/lift from/);
});
