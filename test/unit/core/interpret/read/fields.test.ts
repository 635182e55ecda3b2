import Ajv from "ajv/dist/2020.js";
import { codec, Model, t, toJsonSchema } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../../support/helpers.js";
import { allowRestarts } from "../../../../support/watch-generator.js";

const User = t.object({
  fullName: t.string.alsoNamed("name").alsoNamed("n"),
  age: t.int.alsoNamed("years").default(0),
});

everywhere("alsoNamed", ({ make, read, written, roundTrip }) => {
  test("reads every name, and writes its own", () => {
    for (const key of ["fullName", "name", "n"]) expect(read(User, { [key]: "A" })).toEqual({ fullName: "A", age: 0 });
    expect(read(User, { years: 3, name: "A" }, { unknownKeys: "reject" })).toEqual({ fullName: "A", age: 3 });
    expect(written(User, { fullName: "A", age: 3 })).toEqual({ fullName: "A", age: 3 });
    expect(read(class extends Model({ at: t.date.alsoNamed("when") }) {}, { when: new Date(5) }).at).toEqual(
      new Date(5),
    );
  });

  test("its own name wins, and then the first, in whatever order they stand", () => {
    expect(read(User, { name: "old", fullName: "own", n: "older" }).fullName).toBe("own");
    expect(read(User, { n: "older", name: "old" }).fullName).toBe("old");
    expect(read(t.object({ a: t.int.nullable().alsoNamed("b") }), { b: 1, a: null })).toEqual({ a: null });
    expect(read(User, { n: "A", age: null, years: 3 }, { coerce: true }).age).toBe(3);
  });

  test("a name that loses may hold anything", () => {
    allowRestarts();
    expect(read(User, { name: [1], fullName: "own" }).fullName).toBe("own");
  });

  test("an error has the name that was read, and no other name mends it", () => {
    const issues = (data) => failure(() => read(User, data)).issues.map(({ code, path }) => `${code} ${path}`);
    expect(issues({ name: [], n: "A" })).toEqual(["type name"]);
    expect(issues({ name: "A", fullName: [] })).toEqual(["type fullName"]);
    expect(issues({})).toEqual(["missing fullName"]);
  });

  test("naming leaves the names alone, and array layout has none", () => {
    const Row = t.object({ userId: t.int.alsoNamed("userId") });
    expect(read(Row, { userId: 1 }, { naming: "snake_case" })).toEqual({ userId: 1 });
    expect(roundTrip(Row, { userId: 1 })).toEqual({ userId: 1 });
    expect(written(User, { fullName: "A", age: 1 }, { layout: "array" })).toEqual(["A", 1]);
  });

  test("an old name is no unknown key to keep, even where its field is omitted", () => {
    const keep = { unknownKeys: "keep" };
    expect(read(User, { name: "A", n: "B", more: 1 }, keep)).toEqual({ fullName: "A", age: 0, more: 1 });
    expect(read(t.omit(User, ["fullName"]), { name: "secret" }, keep)).toEqual({ age: 0 });
    expect(failure(() => make(User, keep).encode({ fullName: "A", years: 1 })).code).toBe("unknown_key");
  });

  test("a union knows its member by any name of a key", () => {
    const Result = t.union([t.object({ data: t.int.alsoNamed("value") }), t.object({ error: t.string }), t.object({})]);
    expect(read(Result, { value: 1 })).toEqual({ data: 1 });
    expect(failure(() => read(Result, { value: 1, error: "" })).message).toMatch(/"data" or "error", got "value" and/);
  });

  test("a union knows its member by any name of the tag", () => {
    const kinded = (kind) => t.object({ kind: kind.alsoNamed("type") });
    const Shape = t.union([kinded(t.literal("a").optional()), kinded(t.literal("b"))], { fallback: t.any });
    const trees = [{ type: "b" }, { type: "b", kind: "a" }, {}, { type: "c" }];
    allowRestarts();
    expect(trees.map((tree) => read(Shape, tree))).toEqual([{ kind: "b" }, { kind: "a" }, {}, { type: "c" }]);
  });

  test("a reference is found under an old name", () => {
    const pair = (first) => t.object({ ...first, second: Tag }, { shared: true });
    const Tag = t.object({ name: t.string });
    const tag = { name: "a" };
    const bytes = make(pair({ old: Tag })).encode({ old: tag, second: tag });
    const { first, second } = make(pair({ first: Tag.alsoNamed("old") })).decode(bytes);
    expect([first, first === second]).toEqual([tag, true]);
  });
});

test("JSON Schema takes every name, and needs one of them", () => {
  const accepts = new Ajv({ useDefaults: true }).compile(toJsonSchema(User, { unknownKeys: "reject" }));
  expect([{ fullName: "A" }, { n: "A" }, { n: 1 }, {}].map((tree) => accepts(tree))).toEqual([
    true,
    true,
    false,
    false,
  ]);
  const tree = { name: "A", years: 3 };
  expect([accepts(tree), tree]).toEqual([true, { name: "A", years: 3 }]);
});

test.each([
  [() => t.int.alsoNamed(), /takes strings/],
  [() => t.int.alsoNamed(["a"]), /takes strings/],
  [() => codec(t.object({ a: t.int.alsoNamed("b"), b: t.int })), /same wire name "b"/],
  [() => codec(t.object({ a: t.int.alsoNamed("$v") })), /taken by the version/],
  [() => codec(t.object({ a: t.int.alsoNamed("__proto__") })), /__proto__/],
  [() => codec(t.object({ a: t.int.alsoNamed("$ref") }, { shared: true })), /taken by the references/],
  [() => t.union({ a: t.object({ kind: t.string.alsoNamed("type") }) }), /clashes with the union's tag/],
])("%s is a DefinitionError", (declare, message) => {
  expect(failure(declare)).toMatchObject({ name: "DefinitionError", message: expect.stringMatching(message) });
});
