import { field, Model, t } from "bytefold";
import { describe, expect, test } from "vitest";
import { failure } from "../../../support/helpers.js";

describe("Model", () => {
  class Bar extends Model({ count: t.int, tags: t.array(t.string).default([]) }) {
    get double() {
      return this.count * 2;
    }
  }

  test("is built from named fields, with defaults of its own", () => {
    const bar = new Bar({ count: 2 });
    expect([bar.double, bar.tags]).toEqual([4, []]);
    expect(bar.tags).not.toBe(new Bar({ count: 2 }).tags);
  });

  test("does not take what every object inherits for a given field", () => {
    class Odd extends Model({ valueOf: t.int.default(1), toString: t.int.optional() }) {}
    expect(Object.entries(new Odd({}))).toEqual([["valueOf", 1]]);
  });

  test("encodes and decodes itself", () => {
    const bar = new Bar({ count: 2, tags: ["a"] });
    expect(Bar.decode(bar.encode({ coding: "yaml" }), { coding: "yaml" })).toStrictEqual(bar);
    expect(bar.serialize()).toStrictEqual({ count: 2, tags: ["a"] });
    expect(Bar.deserialize({ count: 1 })).toStrictEqual(new Bar({ count: 1 }));
    expect(failure(() => Bar.deserialize({})).code).toBe("missing");
  });

  test("may contain itself, under any option", () => {
    class Tree extends Model(
      { children: t.array(t.lazy(() => Tree)).default([]), label: t.string.nullable().default(null) },
      { omitNull: true },
    ) {}
    expect(new Tree({ children: [new Tree()] }).serialize()).toEqual({ children: [{ children: [] }] });
  });

  test("may have a field that only a converter makes a type", () => {
    class Foreign {}
    class Holder extends Model({ item: Foreign, count: t.int.default(1) }) {}
    const converters = [[Foreign, t.custom(t.null, { encode: () => null, decode: () => new Foreign() })]];
    expect(Holder.deserialize({ item: null }, { converters })).toStrictEqual(new Holder({ item: new Foreign() }));
  });

  test("is extended by decorators", () => {
    class Baz extends Bar {
      @field(t.string) label = "x";
    }
    expect(Baz.deserialize({ count: 1 }).serialize()).toEqual({ count: 1, tags: [], label: "x" });
  });
});
