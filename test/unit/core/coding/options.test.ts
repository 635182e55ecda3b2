import { codec, encode, Model, serialize, t } from "bytefold";
import * as json from "bytefold/json";
import { fromMessage } from "bytefold/queue";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";
import { Item, item } from "../../../support/shared-types.js";

test("level and indent are used", () => {
  const text = "a".repeat(1000);
  expect(encode(text, { coding: "json+gzip", level: 0 }).length).toBeGreaterThan(1000);
  expect(encode(text, { coding: "json+gzip" }).length).toBeLessThan(100);
  expect(json.dumps(item, Item, { indent: 2 })).toBe(JSON.stringify(item, null, 2));
  expect(json.dumps({ a: [1n, {}], b: [] }, { indent: 2 })).toBe(JSON.stringify({ a: [1, {}], b: [] }, null, 2));
});

test("options that change between calls are seen", () => {
  const options = { coding: "json", limits: { maxDepth: 5 } };
  expect(String(encode([[]], options))).toBe("[[]]");
  options.limits.maxDepth = 1;
  expect(failure(() => encode([[]], options)).code).toBe("limit");
});

test("inherited options count for their own call, and for no other", () => {
  const Positive = t.int.min(1);
  const lax = Object.create({ validate: false });
  expect(serialize(0, Positive, lax)).toBe(0);
  expect(failure(() => serialize(0, Positive)).code).toBe("constraint");
  expect(fromMessage({ body: encode(0), contentType: "application/msgpack" }, Positive, lax)).toBe(0);
  expect(failure(() => serialize([[]], { limits: Object.create({ maxDepth: 1 }) })).code).toBe("limit");
  expect(serialize([[]], { limits: {} })).toEqual([[]]);
  expect(failure(() => serialize(0, Positive, Object.create({ validat: false }))).message).toMatch(/unknown option/);
});

test.each([
  [{ codeing: "json" }, /unknown option "codeing"/],
  [{ coding: "xml" }, /unknown coding "xml"/],
  [{ coding: {} }, /coding is malformed/],
  [{ coding: null }, /coding is malformed/],
  [{ coding: "json+gzip", level: 10 }, /"level" takes a whole number from 0 to 9/],
  [{ indent: -1 }, /"indent" takes/],
  [{ naming: "snake" }, /"naming" takes/],
  [{ limits: { maxDepth: Number.NaN } }, /"maxDepth" takes/],
  [{ limits: { depth: 1 } }, /unknown option "depth"/],
])("the options %o are refused", (options, message) => {
  expect(failure(() => codec(t.int, options))).toMatchObject({
    name: "DefinitionError",
    message: expect.stringMatching(message),
  });
});

everywhere("options", ({ make, roundTrip, read, written }) => {
  test("validate: false still checks kinds", () => {
    expect(failure(() => read(t.int.min(1), "x", { validate: false })).code).toBe("type");
    expect(failure(() => read(t.uuid, "x", { validate: false })).code).toBe("type");
  });

  test("array layout goes by position, and new fields go last", () => {
    const Old = t.object({ a: t.int }, { layout: "array" });
    const New = t.object({ a: t.int, b: t.int.default(2) }, { layout: "array" });
    expect(written(New, { a: 1, b: 3 })).toEqual([1, 3]);
    expect(make(New).decode(make(Old).encode({ a: 1 }))).toEqual({ a: 1, b: 2 });
    expect(read(Old, [1, 3])).toEqual({ a: 1 });
    expect(failure(() => read(Old, [1, 3], { unknownKeys: "reject" })).code).toBe("unknown_key");
    expect(failure(() => read(New, []))).toMatchObject({ code: "missing", path: ["a"] });
  });

  test("array layout keeps absent and null apart", () => {
    const type = t.object({ a: t.int.nullable().optional(), b: t.record(t.int).nullable().optional(), c: t.int });
    for (const value of [{ c: 1 }, { a: null, b: null, c: 1 }, { a: 0, b: {}, c: 1 }]) {
      expect(roundTrip(type, value, { layout: "array" })).toStrictEqual(value);
    }
    const open = make(t.object({ a: t.any.optional(), b: t.int.optional() }), { layout: "array" });
    expect(open.decode(open.encode({}))).toStrictEqual({});
    expect(failure(() => open.encode({ b: 1 })).path).toEqual(["a"]);
  });

  test("dates: iso writes strings", () => {
    expect(written(t.tuple([t.date, t.any]), [new Date(0), new Date(0)], { dates: "iso" })).toEqual(
      Array(2).fill("1970-01-01T00:00:00.000Z"),
    );
  });

  test("converters replace types and classes, for one codec", () => {
    class Id extends Model({ n: t.int }) {}
    class Foreign {}
    const converters = [
      [Date, t.custom(t.int, { encode: Number, decode: (time) => new Date(time) })],
      [Id, t.custom(t.int, { encode: ({ n }) => n, decode: (n) => new Id({ n }) })],
      [Foreign, t.custom(t.null, { encode: () => null, decode: () => new Foreign() })],
      [t.string, t.custom(t.string, { encode: (text) => `<${text}`, decode: (text) => text.slice(1) })],
    ];
    const type = t.object({ at: t.date.optional(), ids: [Id], foreign: Foreign, text: t.string, day: t.isoDate });
    const value = { at: new Date(5), ids: [new Id({ n: 1 })], foreign: new Foreign(), text: "a", day: "2024-01-01" };
    expect(written(type, value, { converters })).toEqual({
      at: 5,
      ids: [1],
      foreign: null,
      text: "<a",
      day: "2024-01-01",
    });
    expect(roundTrip(type, value, { converters })).toStrictEqual(value);
    expect(written(t.any, [new Date(5), new Id({ n: 1 })], { converters })).toEqual([5, 1]);
    expect(written(Id, new Id({ n: 1 }))).toEqual({ n: 1 });
  });
});
