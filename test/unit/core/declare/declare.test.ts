import { codec, deserialize, t } from "bytefold";
import { describe, expect, test } from "vitest";
import { failure, onBothPaths } from "../../../support/helpers.js";

onBothPaths("an async function", ({ make }) => {
  test("is refused as a check, a test or a constructor", () => {
    class Box {}
    const same = (value) => value;
    for (const type of [
      t.string.check(async () => false),
      t.string.check(() => Promise.reject(new Error("no"))),
      t.custom(t.string, { encode: same, decode: same, is: async () => false }),
    ]) {
      expect(failure(() => make(type).encode("a"))).toMatchObject({
        name: "DefinitionError",
        message: expect.stringMatching(/checks are synchronous/),
      });
    }
    expect(failure(() => make(t.class(Box, {}, { construct: async () => new Box() })).deserialize({})).message).toMatch(
      /cannot be async/,
    );
  });
});

test("an enum may be merged with a namespace", () => {
  const Color = { 0: "Red", Red: 0, parse: () => 0, ALL: [0] };
  expect(deserialize(0, t.enum(Color))).toBe(0);
  expect(failure(() => deserialize("Red", t.enum(Color))).code).toBe("type");
});

test("a second alias is refused", () => {
  expect(failure(() => t.int.alias("a", "b")).message).toMatch(/one name/);
});

describe("definitions", () => {
  test("a modifier leaves its type as it was", () => {
    t.int.min(5).optional();
    expect(deserialize(1, t.int)).toBe(1);
    expect(Object.isFrozen(t.int)).toBe(true);
  });

  test("a numeric enum's reverse names are not values", () => {
    enum Level {
      Low = 1,
      High = 3,
      Other = "other",
    }
    expect(failure(() => deserialize("Low", t.enum(Level))).message).toBe(
      'expected 1 or 3 or "other", got another string at $',
    );
  });

  const endless = (item) => t.object({ next: t.lazy(() => endless(item)).optional() });
  const itself = t.lazy(() => itself);
  const failsAt = (depth) => t.object({ next: t.lazy(() => (depth > 0 ? failsAt(depth - 1) : undefined.type)) });
  test.each([
    [() => t.object({ a: undefined }), /field "a" is not a type: it is undefined; .*t\.lazy/],
    [() => t.object({ a: t.array }), /a function is not a type; call it/],
    [() => t.object({ a: Buffer }), /use t\.bytes/],
    [() => t.object({ a: { b: t.int } }), /wrap its fields in t.object/],
    [() => t.object({ a: [t.int, t.int] }), /t\.tuple/],
    [() => t.object({ a: { b: Map }.b }), /Map is not a type; use t.map at \$\.a/],
    [() => t.object({ ["__proto__"]: t.int }), /cannot be named __proto__/],
    [() => t.boolean.min(1), /min and max fit only/],
    [() => t.int.max("9"), /take a number/],
    [() => t.enum([]), /at least one/],
    [() => t.literal(Number.NaN), /finite number/],
    [() => t.record(t.string, t.int), /use t\.map/],
    [() => t.custom(t.int, { encode: Number }), /both encode and decode/],
    [() => t.object({}, { nameing: "keep" }), /unknown option "nameing"/],
    [() => endless(t.int), /never ends/],
    [() => itself, /never ends/],
    [() => failsAt(3), /cannot be resolved/],
    [() => failsAt(300), /never ends/],
  ])("a faulty one is explained: %#", (define, message) => {
    const error = failure(() => codec(define()));
    expect(error).toMatchObject({ name: "DefinitionError", code: "definition" });
    expect(error.message).toMatch(message);
  });
});
