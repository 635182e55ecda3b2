import { Model, t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, onBothPaths } from "../../../support/helpers.js";

onBothPaths("a default", ({ make }) => {
  class Declared extends Model({ id: t.int }) {}
  class Undeclared {
    list = [1];
  }
  const untyped = () => ({
    set: new Set([new Date(0)]),
    map: new Map([[1n, /a/]]),
    nothing: null,
    url: new URL("https://example.com/"),
    declared: new Declared({ id: 1 }),
    undeclared: new Undeclared(),
  });
  const { map, ...writable } = untyped();

  test.each([
    ["a record", t.record(t.any), writable],
    ["a list", t.array(t.any), [writable]],
    ["a Map", t.map(t.string, t.any), new Map([["a", writable]])],
    ["an object", t.object({ a: t.any, b: t.int.nullable().optional() }), { a: writable, b: null }],
    ["a union", t.union([t.int, t.tuple([t.any])]), [writable]],
    ["t.any", t.any, untyped()],
  ])("keeps what it is made of, within %s", (_, type, value) => {
    const reader = make(t.object({ a: type.default(value) }), { omitNull: true });
    const [first, second] = [reader.deserialize({}).a, reader.deserialize({}).a];
    expect(first).toStrictEqual(value);
    expect(first).not.toBe(second);
  });

  test("shares no untyped part", () => {
    const { a } = make(t.object({ a: t.record(t.any).default(writable) })).deserialize({});
    for (const key of ["set", "url", "declared", "undeclared"]) expect(a[key]).not.toBe(writable[key]);
    expect(a.undeclared.list).not.toBe(writable.undeclared.list);
  });
});

everywhere("types", ({ read }) => {
  test("a default is never shared", () => {
    const type = t.object({
      list: t.array(t.object({ at: t.date })).default([{ at: new Date(1) }]),
      any: t.any.default({ deep: [] }),
    });
    const [first, second] = [read(type, {}), read(type, {})];
    first.list[0].at.setTime(9);
    first.any.deep.push(1);
    expect(second).toEqual({ list: [{ at: new Date(1) }], any: { deep: [] } });
    expect(read(type, {})).toEqual(second);
  });
});
