import { codec, Model, t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../support/helpers.js";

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
