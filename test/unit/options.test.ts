import { codec, Model, serialize, t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../support/helpers.js";

test.each([
  ["snake_case", "user_id http_server line1 utf8_text _id first_name"],
  ["kebab-case", "user-id http-server line1 utf8-text _id first-name"],
  ["camelCase", "userID httpServer line1 utf8Text _id firstName"],
  [(name) => name.toUpperCase(), "USERID HTTPSERVER LINE1 UTF8TEXT _ID FIRST_NAME"],
])("naming %s", (naming, expected) => {
  const names = ["userID", "HTTPServer", "line1", "utf8Text", "_id", "first_name"];
  const fill = (value) => Object.fromEntries(names.map((name) => [name, value]));
  expect(Object.keys(serialize(fill(1), t.object(fill(t.int)), { naming })).join(" ")).toBe(expected);
});

test("two fields with one wire name are refused", () => {
  const type = t.object({ inner: t.object({ userId: t.int, user_id: t.int }) });
  expect(failure(() => codec(type, { naming: "snake_case" })).message).toBe(
    'fields "userId" and "user_id" have the same wire name "user_id" at $.inner.user_id',
  );
  expect(failure(() => codec(t.object({ a: t.int.alias("b"), b: t.int }))).name).toBe("DefinitionError");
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

everywhere("options", ({ coding, make, roundTrip, read, written }) => {
  test("naming reaches nested types until one sets its own, and spares record keys and aliases", () => {
    const Shared = t.object({ myKey: t.int });
    const type = t.object({
      firstOne: Shared,
      ownOne: t.object({ inOwn: Shared }, { naming: "kebab-case" }),
      byName: t.record(t.int),
      other: t.int.alias("otherName"),
    });
    const value = { firstOne: { myKey: 1 }, ownOne: { inOwn: { myKey: 2 } }, byName: { someKey: 3 }, other: 4 };
    const tree = {
      first_one: { my_key: 1 },
      own_one: { "in-own": { "my-key": 2 } },
      by_name: { someKey: 3 },
      otherName: 4,
    };
    expect(written(type, value, { naming: "snake_case" })).toEqual(tree);
    expect(read(type, tree, { naming: "snake_case" })).toEqual(value);
  });

  test("omitNull leaves out only nulls that no default would replace", () => {
    const maybe = t.int.nullable();
    class Row {
      withNull = null;
      withOne = 1;
    }
    const fields = {
      required: maybe,
      optional: maybe.optional(),
      nullDefault: maybe.default(null),
      oneDefault: maybe.default(1),
      withNull: maybe,
      withOne: maybe.optional(),
    };
    const value = Object.fromEntries(Object.keys(fields).map((name) => [name, null]));
    expect(Object.keys(written(t.class(Row, fields), value, { omitNull: true }))).toEqual([
      "required",
      "oneDefault",
      "withOne",
    ]);
    expect(written(t.record(maybe), { a: null }, { omitNull: true })).toEqual({ a: null });
    expect(failure(() => make(t.object({ a: t.int.optional() }), { omitNull: true }).encode({ a: null })).code).toBe(
      "type",
    );
  });

  test("unknown keys are ignored or rejected, the nearest setting winning", () => {
    const type = t.object({ a: t.object({}, { unknownKeys: "ignore" }) });
    const data = { x: [1, { y: 2 }], a: { z: 1 } };
    expect(read(type, data)).toStrictEqual({ a: {} });
    expect(failure(() => read(type, data, { unknownKeys: "reject" })).issues).toEqual([
      { code: "unknown_key", path: ["x"], message: "unknown key" },
    ]);
  });

  test("missing: skip leaves a field unset", () => {
    const type = t.object({ a: t.int, b: t.int.default(2) }, { missing: "skip" });
    expect(read(type, {})).toStrictEqual({ b: 2 });
    expect(roundTrip(type, { b: 3 })).toStrictEqual({ b: 3 });
  });

  test.each([
    [t.int, "12", 12],
    [t.int, "2.0", 2],
    [t.number, "1e-3", 0.001],
    [t.string, 12, "12"],
    [t.string, 2n ** 60n, "1152921504606846976"],
    [t.boolean, "false", false],
    [t.boolean, "No", false],
    [t.boolean, 0, false],
    [t.boolean, "yes", true],
    [t.date, 1.5, new Date(1500)],
    [t.enum([1, 2]), "2", 2],
    [t.union([t.int, t.null]), "2", 2],
  ])("coerce casts %#, and only when asked", (type, data, value) => {
    expect(read(type, data, { coerce: true })).toEqual(value);
    // YAML reads an unquoted scalar by the target type anyway.
    if (coding !== "yaml" || type !== t.string) expect(failure(() => read(type, data)).code).toBe("type");
  });

  test.each([
    [t.int, 1.9],
    [t.int, "1.9"],
    [t.int, "1.0000000000000000001"],
    [t.int, ""],
    [t.int, " 1"],
    [t.int, "0x10"],
    [t.int, true],
    [t.number, "9007199254740993"],
    [t.number, "1e999"],
    [t.boolean, 2],
    [t.boolean, "maybe"],
    [t.string, null],
    [t.date, 1e20],
  ])("coerce refuses the lossy cast %#", (type, data) => {
    expect(failure(() => read(type, data, { coerce: true })).code).toBe("type");
  });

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
