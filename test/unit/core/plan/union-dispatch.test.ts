import Ajv from "ajv/dist/2020.js";
import { codec, decode, Model, t, toJsonSchema } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure, onBothPaths, utf8 } from "../../../support/helpers.js";
import { first, MISREAD } from "../../../support/shared-types.js";
import { allowRestarts } from "../../../support/watch-generator.js";

everywhere("a plain object in a union", ({ make, roundTrip }) => {
  class Cat extends Model({ lives: t.int }) {}
  class Dog extends Model({ tricks: t.int }, { layout: "array" }) {}

  test("stands for the one class that it could be", () => {
    expect(roundTrip([t.union([Cat, t.string])], [{ lives: 9 }, "a"])).toStrictEqual([new Cat({ lives: 9 }), "a"]);
    expect(failure(() => make(t.union([Cat, Dog])).encode({ lives: 9 })).code).toBe("type");
  });
});

onBothPaths("a union that recurs through another", ({ make }) => {
  const Chain = t.union([t.string, t.object({ next: t.union([t.lazy(() => Chain), t.null]) })]);

  test("has a schema", () => {
    const accepts = new Ajv().compile(toJsonSchema(Chain));
    expect([{ next: { next: "a" } }, { next: null }, { next: { next: 1 } }].map((tree) => accepts(tree))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test("tells a cycle", () => {
    const value = {};
    value.next = value;
    expect(failure(() => make(Chain).encode(value)).code).toBe("cycle");
  });
});

onBothPaths("what is plain", ({ make }) => {
  test("an inherited tag counts as an inherited field does", () => {
    const tree = Object.create({ type: "a", n: 1 });
    expect(make(t.union({ a: t.object({ n: t.int }) })).deserialize(tree)).toEqual({ type: "a", n: 1 });
    expect(failure(() => make(t.union({ a: t.object({}) }, { tag: "constructor" })).deserialize({})).code).toBe(
      "missing",
    );
  });
});

test("the last of a repeated tag counts, on both paths", () => {
  allowRestarts();
  const Cast = t.union([
    t.object({ kind: t.literal(1), a: t.int.default(1) }),
    t.object({ kind: t.literal("1"), b: t.int.default(2) }),
  ]);
  const Old = t.union({ a: t.object({}, { version: 2, migrations: { 1: (tree) => tree } }), b: t.object({}) });
  for (const jit of [true, false]) {
    expect(decode(utf8('{"kind":1,"kind":"1"}'), Cast, { coding: "json", coerce: true, jit })).toEqual({
      kind: "1",
      b: 2,
    });
    expect(codec(Old, { coding: "json", jit }).decode(utf8('{"type":"a","type":"b"}'))).toEqual({ type: "b" });
  }
});

everywhere("both paths", ({ roundTrip, make }) => {
  test("a member whose tag is another's key is refused when written", () => {
    class Cat {
      name = "Tom";
    }
    const type = t.union([t.union({ cat: t.class(Cat, { name: t.string }) }), t.object({ type: t.string })]);
    expect(failure(() => make(type).encode(new Cat())).message).toMatch(/exactly one of the keys/);
  });

  test("members that share a literal and differ in layout keep their fields", () => {
    const member = (kind, name, layout) => t.object({ kind: t.literal(kind), [name]: t.int.optional() }, { layout });
    const members = [member("a", "x", "map"), member("b", "x", "map"), member("a", "y", "array")];
    const values = [
      { kind: "a", x: 1 },
      { kind: "a", y: 2 },
      { kind: "b", x: 3 },
    ];
    expect(roundTrip([t.union([...members, member("c", "y", "array")])], values)).toEqual(values);
    expect(failure(() => make(t.union(members)).encode({ kind: "a", x: 1, y: 2 })).name).toBe("EncodeError");
    const Other = t.object({ mode: t.literal("m"), y: t.int }, { layout: "array" });
    expect(roundTrip(t.union([members[0], members[1], Other]), { kind: "a", x: 1, y: 2 })).toEqual(values[0]);
  });
});

everywhere("a union of objects with no shared literal", ({ make, read, roundTrip }) => {
  class Failure extends Model({ id: t.int, errorText: t.string }) {}
  const Result = t.union([t.object({ id: t.int, data: t.int.nullable() }), Failure, t.string]);

  test("is told apart by a required key", () => {
    const values = [{ id: 1, data: null }, new Failure({ id: 1, errorText: "a" }), "a"];
    expect(roundTrip([Result], values, { naming: "snake_case", omitNull: true })).toStrictEqual(values);
    expect(roundTrip(Result, { id: 1, errorText: "a" })).toBeInstanceOf(Failure);
  });

  test("or by a second literal or a key, among those that share the first", () => {
    const event = (action, fields) => t.object({ action: t.literal(action), ...fields });
    const Event = t.union([
      event("open", {}),
      event("review", { team: t.string }),
      event("review", { user: t.string }),
      event("fail", { code: t.literal(401) }),
      event("fail", { code: t.literal(404), path: t.string }),
    ]);
    const values = [{ action: "open" }, { action: "review", user: "a" }, { action: "fail", code: 404, path: "/" }];
    expect(roundTrip([Event], values)).toStrictEqual(values);
    expect(failure(() => read(Event, { action: "fail", code: 500 })).path).toEqual(["code"]);
    expect(failure(() => make(Event).encode({ action: "review" })).code).toBe("missing");
  });

  test("never guesses", () => {
    for (const [tree, found] of [
      [{ id: 1, data: 1, errorText: "a" }, '"data" and "errorText"'],
      [{ id: 1 }, "none"],
    ]) {
      const message = `expected exactly one of the keys "data" or "errorText", got ${found} at $`;
      expect([failure(() => read(Result, tree)).message, failure(() => make(Result).encode(tree)).message]).toEqual([
        message,
        message,
      ]);
    }
    expect(
      failure(() => t.union([t.object({ a: t.int }), t.object({ a: t.int.optional(), b: t.int.optional() })])).message,
    ).toMatch(/required key of their own/);
  });
});

onBothPaths("paths and checks", ({ make }) => {
  test("an `is` that throws within a union has the value's path", () => {
    const cause = new Error("no");
    const is = () => {
      throw cause;
    };
    const Odd = t.custom(t.string, { encode: String, decode: String, is });
    const error = failure(() => make(t.object({ all: [t.union([Odd, t.boolean])] })).encode({ all: [1] }));
    expect([error.path, error.cause]).toEqual([["all", 0], cause]);
  });
});

class Cat extends Model({ lives: t.int }) {}
class Dog extends Model({ name: t.string }) {}
class Puppy extends Dog {}
const Circle = t.object({ radius: t.number, kind: t.literal("circle") });
const Square = t.object({ kind: t.enum(["square", "box"]), side: t.number });

everywhere("unions", ({ coding, make, roundTrip, read, written }) => {
  test("members are told apart by kind", () => {
    const type = [t.union([t.int, t.date, t.boolean, t.null, t.set(t.int), Cat])];
    const values = [1, new Date(5), false, null, new Set([1]), new Cat({ lives: 9 })];
    expect(roundTrip(type, values)).toStrictEqual(values);
    expect(failure(() => read(t.union([t.int, t.string]), [])).message).toBe("expected int or string, got array at $");
  });

  test("a shared literal field is found, wherever it stands", () => {
    const shapes = [
      { radius: 1, kind: "circle" },
      { kind: "box", side: 2 },
    ];
    expect(roundTrip([t.union([Circle, Square])], shapes)).toEqual(shapes);
  });

  test("a tag is written first, and stays off an instance", () => {
    const type = [t.union({ cat: Cat, dog: Dog, puppy: Puppy }, { tag: "is" })];
    const pets = [new Cat({ lives: 9 }), new Puppy({ name: "a" })];
    expect(JSON.stringify(written(type, pets))).toBe('[{"is":"cat","lives":9},{"is":"puppy","name":"a"}]');
    expect(roundTrip(type, pets, { unknownKeys: "reject" })).toStrictEqual(pets);
    expect(read(type, [{ lives: 1, is: "cat" }])).toStrictEqual([new Cat({ lives: 1 })]);
  });

  test("a plain member carries its tag", () => {
    const type = t.union({ on: t.object({ level: t.int }), off: t.object({}) });
    expect(roundTrip(type, { type: "on", level: 1 })).toEqual({ type: "on", level: 1 });
    expect(failure(() => make(type).encode({ level: 1 }))).toMatchObject({ code: "missing", path: ["type"] });
  });

  test("a member's own literal field may be the tag", () => {
    const type = t.union({ circle: Circle, cat: Cat }, { tag: "kind" });
    expect(written(type, { radius: 1, kind: "circle" })).toEqual({ radius: 1, kind: "circle" });
    expect(roundTrip(type, { radius: 1, kind: "circle" }, { layout: "array" })).toEqual({ radius: 1, kind: "circle" });
  });

  test("a missing or unknown tag is an error at the tag, which is not quoted", () => {
    const type = [t.union({ cat: Cat, dog: Dog })];
    expect(failure(() => read(type, [{ type: "secret" }])).message).toBe(
      'expected "cat" or "dog", got an unknown tag at $[0].type',
    );
    expect(failure(() => read(type, [{}]))).toMatchObject({ code: "missing", path: [0, "type"] });
    expect(failure(() => read(type, [{ type: "constructor" }])).code).toBe("type");
  });

  test("a fallback takes unknown tags, and not faulty members", () => {
    const type = t.union({ cat: Cat }, { fallback: t.any });
    expect(roundTrip(type, { type: "bird", wings: 2 })).toEqual({ type: "bird", wings: 2 });
    expect(failure(() => read(type, { type: "cat" })).path).toEqual(["lives"]);
  });

  test("a value that would come back as another member is refused", () => {
    class Other extends Model({ type: t.string }) {}
    const type = t.union({ cat: Cat }, { fallback: Other });
    expect(roundTrip(type, new Other({ type: "bird" }))).toStrictEqual(new Other({ type: "bird" }));
    expect(failure(() => make(type).encode(new Other({ type: "cat" }))).message).toMatch(/another member/);

    const textOrNumber = t.union([t.string, t.number]);
    expect(roundTrip(textOrNumber, "NaN")).toBe("NaN");
    if (coding === "json")
      expect(failure(() => make(textOrNumber).encode(Number.NaN)).message).toMatch(/another member/);
    else expect(roundTrip(textOrNumber, Number.NaN)).toBeNaN();
    expect(roundTrip(t.union([t.boolean, t.number]), Number.NaN)).toBeNaN();
  });

  test("a string that looks like a number stays a string", () => {
    const values = ["1", 1, "yes", true];
    expect(roundTrip([t.union([t.literal("1"), t.literal("yes"), t.int, t.boolean])], values)).toEqual(values);
    expect(roundTrip([t.union([t.string], { fallback: t.any })], values)).toEqual(values);
  });

  test("unions nest", () => {
    const type = [t.union([t.union({ cat: Cat }), t.union({ dog: Dog }).nullable(), t.string])];
    const values = [new Dog({ name: "a" }), null, "x", new Cat({ lives: 1 })];
    expect(roundTrip(type, values)).toStrictEqual(values);
  });
});

const opaque = (wire) => t.custom(wire, { encode: (value) => value, decode: (value) => value });

test.each([
  [() => t.union([Dog, t.object({ name: t.string, age: t.int.optional() })]), /shared literal field/],
  [() => t.union([Circle, t.object({ kind: t.literal("circle"), radius: t.int })]), /shared literal field/],
  [() => t.union([t.string, t.url]), /written as a string.*match: "first"/],
  [() => t.union([t.int, t.number]), /written as a number/],
  [() => t.union([t.date.min("2000-01-01"), t.date.max("1990-01-01")]), /written as a string/],
  [() => t.union([t.int], { match: "last" }), /option "match" takes "first"/],
  [() => t.union([[t.int], t.set(t.int)]), /written as an array/],
  [() => t.union([t.any, t.int]), /written as a number/],
  [() => t.union([opaque(t.int), opaque(t.string)]), /`is` test/],
  [() => t.union({ a: Cat, b: Cat }), /same values/],
  [() => t.union({ a: t.int }), /must be an object/],
  [() => t.union({ a: t.object({ type: t.string }) }), /clashes with the union's tag/],
  [() => t.union([t.int.optional()]), /on the union/],
  [() => t.union([]), /at least one/],
  [
    () => codec(t.object({ a: t.union([t.lazy(() => Cat), t.object({ lives: t.number })]) })),
    /shared literal field.* at \$\.a$/,
  ],
  [() => codec(t.union([Circle, Square]), { layout: "array" }), /same position/],
])("a union that would need a guess is refused: %#", (define, message) => {
  expect(failure(define)).toMatchObject({ name: "DefinitionError", message: expect.stringMatching(message) });
});

const kind = (tag, fields = {}) => t.object({ kind: tag, ...fields });

everywhere("a tag that one member lacks", ({ make, read, roundTrip }) => {
  const [a, b] = [t.literal("a"), t.literal("b")];

  test("may be optional, defaulted, or not declared", () => {
    const values = [{ n: 1 }, { kind: "a", n: 1 }, { kind: "b", n: 1 }];
    const Optional = t.union([kind(a.optional(), { n: t.int }), kind(b, { n: t.int })]);
    expect(roundTrip([Optional], values)).toStrictEqual(values);
    const Undeclared = t.union([t.object({ n: t.int }), kind(a, { n: t.int }), kind(b, { n: t.int })]);
    expect(roundTrip([Undeclared], values)).toStrictEqual(values);
    expect(read(t.union([kind(a), kind(b.default("b"))]), {})).toStrictEqual({ kind: "b" });
    for (const type of [Optional, Undeclared]) {
      expect(failure(() => read(type, { kind: "c", n: 1 })).path).toEqual(["kind"]);
      expect(failure(() => make(type).encode({ kind: "c", n: 1 })).path).toEqual(["kind"]);
    }
  });

  test("serves a class, and objects that share another tag", () => {
    class Live extends Model({ object: t.literal("user"), deleted: t.literal(false).optional() }) {}
    const Gone = t.object({ object: t.literal("user"), deleted: t.literal(true) });
    const type = t.union([t.string, Live, Gone, t.object({ object: t.literal("card") })]);
    const values = ["id", new Live({ object: "user" }), { object: "user", deleted: true }, { object: "card" }];
    expect(roundTrip([type], values)).toStrictEqual(values);
  });

  test("is still needed where two members may lack it", () => {
    const type = t.union([kind(a.optional()), kind(b.optional())]);
    expect([failure(() => read(type, {})).code, failure(() => make(type).encode({})).code]).toEqual([
      "missing",
      "missing",
    ]);
  });

  test("goes on choosing the member where only those without it are tried", () => {
    const type = first(kind(a.default("a"), { x: t.int }), kind(b.optional(), { y: t.string }));
    expect(roundTrip([type], [{ y: "" }, { kind: "a", x: 1 }])).toStrictEqual([{ y: "" }, { kind: "a", x: 1 }]);
    expect(read(type, { x: 1 })).toStrictEqual({ kind: "a", x: 1 });
    expect(failure(() => read(type, { kind: "b", x: 1 }))).toMatchObject({ code: "missing", path: ["y"] });
  });

  test("leaves its values to a fallback that writes them as no map", () => {
    const fallback = t.custom(t.string, { encode: JSON.stringify, decode: JSON.parse });
    expect(roundTrip(t.union([kind(a.optional())], { fallback }), { note: "hi" })).toStrictEqual({ note: "hi" });
  });

  test("cannot come in through the member's other keys", () => {
    const tagged = (tag) => t.object({ kind: tag.alias("k") });
    const type = t.union([t.object({}, { rest: t.string }), tagged(a), tagged(b)]);
    expect(failure(() => make(type).encode({ k: "a" })).message).toMatch(MISREAD);
  });
});

everywhere("a tag of several literals", ({ roundTrip, written }) => {
  test("may be a union or nullable", () => {
    const type = t.union([kind(t.union([t.literal(1), t.enum(["a", "b"])])), kind(t.literal("c").nullable())]);
    const values = [{ kind: 1 }, { kind: "b" }, { kind: "c" }, { kind: null }];
    expect(roundTrip([type], values)).toStrictEqual(values);
  });

  test("may be converted, also by a function that ignores its argument", () => {
    const tag = (wire, value) => t.custom(t.literal(wire), { encode: () => wire, decode: () => value });
    const type = t.union([kind(tag("a", 1), { n: t.int }), kind(tag("b", 2), { n: t.int })]);
    const values = [1, 2].map((value) => ({ kind: value, n: 0 }));
    expect(written([type], values).map((tree) => tree.kind)).toEqual(["a", "b"]);
    expect(roundTrip([type], values)).toStrictEqual(values);
  });
});

everywhere("a member with no key of its own", ({ make, read, roundTrip }) => {
  const type = t.union([t.object({ id: t.int }), t.object({ id: t.int, at: t.date }), t.object({ error: t.string })]);

  test("is the one when no other's key is there", () => {
    const values = [{ id: 1 }, { id: 1, at: new Date(0) }, { error: "a" }];
    expect(roundTrip([type], values)).toStrictEqual(values);
  });

  test("does not take what is faulty as another member", () => {
    expect(failure(() => read(type, { id: 1, at: true })).path).toEqual(["at"]);
    expect(failure(() => make(type).encode({ id: 1, at: true })).path).toEqual(["at"]);
    expect(failure(() => read(type, { id: 1, at: "2024-01-01", error: "a" })).message).toMatch(/at most one of/);
  });
});
