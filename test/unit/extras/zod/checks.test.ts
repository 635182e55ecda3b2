import Ajv from "ajv/dist/2020.js";
import { serialize, t, toJsonSchema } from "bytefold";
import { breakingChanges, shapeOf } from "bytefold/compatibility";
import { fromZod } from "bytefold/zod";
import { Decimal } from "decimal.js";
import { Temporal } from "temporal-polyfill";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { z as z3 } from "zod3";
import { everywhere, failure } from "../../../support/helpers.js";

const Named = z.object({ name: z.string().min(1), tags: z.array(z.string().min(2)) });
const Pair = z.tuple([z.number()]);
const OUTPUTS = {
  "an absent key with a refinement": [z.object({ a: z.string().optional().refine(Boolean) }), {}],
  "a default that breaks the rules of its parts": [z.object({ a: Named.default({ name: "", tags: ["x"] }) }), {}],
  "a default that breaks its own rule": [z.object({ a: z.string().min(1).default("") }), {}],
  "null in an intersection": [z.string().nullable().and(z.null()), null],
  "null in an intersection with a union": [z.union([Named, z.null()]).and(z.object({}).nullable()), null],
  "null in an intersection with anything": [z.unknown().and(z.string().nullable()), null],
  "an intersection with a record of some keys": [
    z.object({ a: z.int() }).and(z.partialRecord(z.enum(["x"]), z.string())),
    { a: 1, x: "y" },
  ],
  "a part with and without a default in a union": [
    z.union([Named.default({ name: "a", tags: [] }), Named]),
    { name: "b", tags: [] },
  ],
  "the same in an intersection": [z.object({ a: Pair.default([1]) }).and(z.object({ a: Pair })), { a: [2] }],
  "a described class": [z.instanceof(Uint8Array).describe("x"), Uint8Array.of(1)],
  "a pipe that trims": [z.string().min(3).pipe(z.string().trim()), " a "],
  "a pipe that casts": [z.string().pipe(z.coerce.number()), "1"],
};

everywhere("fromZod", ({ make, roundTrip }) => {
  test.each(Object.entries(OUTPUTS))("keeps what Zod gives for %s", (_, [schema, input]) => {
    const value = schema.parse(input);
    expect(roundTrip(fromZod(schema), value)).toEqual(value);
  });

  test.each([
    [z.email().pipe(z.string().max(50)), "x"],
    [z.enum(["a"]).pipe(z.string()), "b"],
    [z.array(z.int().min(1)).pipe(z.array(z.number())), [0]],
    [Named.default({ name: "", tags: ["x"] }), { name: "", tags: ["y"] }],
    [z.strictObject({ a: z.int() }).and(z.partialRecord(z.enum(["x"]), z.string())), { a: 1, z: "y" }],
  ])("refuses what Zod does, case %#", (schema, value) => {
    expect(schema.safeParse(value).success).toBe(false);
    expect(failure(() => make(fromZod(schema)).encode(value)).code).toBe("constraint");
  });

  test("takes an override for a class, and knows Temporal's", () => {
    const Money = t.custom(t.decimal, { encode: String, decode: (text) => new Decimal(text), is: Decimal.isDecimal });
    const positive = z.instanceof(Decimal).refine((amount) => amount.gt(0));
    const schema = z.object({ a: z.instanceof(Decimal), b: positive, on: z.instanceof(Temporal.PlainDate) });
    const type = fromZod(schema, { overrides: [[Decimal, Money]] });
    const value = { a: new Decimal("0.1"), b: new Decimal(2), on: Temporal.PlainDate.from("2024-02-29") };
    expect(Object.values(roundTrip(type, value)).map((part) => `${part instanceof Object} ${part}`)).toEqual([
      "true 0.1",
      "true 2",
      "true 2024-02-29",
    ]);
    expect(failure(() => make(type).encode({ ...value, b: new Decimal(0) })).path).toEqual(["b"]);
  });
});

test("a default around parts that are shared at many levels converts", () => {
  const deep = Array.from({ length: 40 }).reduce(
    (part) => z.object({ a: part.optional(), b: part.optional() }),
    z.number(),
  );
  expect(serialize({ a: {} }, fromZod(deep.default({})))).toEqual({ a: {} });
});

test("an async refinement before a pipe is passed over, and so is a factory that throws in JSON Schema", () => {
  expect(
    serialize(
      "a",
      fromZod(
        z
          .string()
          .refine(async () => true)
          .pipe(z.string()),
      ),
    ),
  ).toBe("a");
  const schema = z
    .string()
    .min(1)
    .default(() => expect.unreachable());
  expect(toJsonSchema(fromZod(schema))).toMatchObject({ minLength: 1 });
});

test("a Zod 3 schema within a Zod 4 one is named", () => {
  expect(failure(() => fromZod(z.object({ a: z3.string() }))).message).toMatch(/Zod 3.* at \$\.a/);
});

describe("JSON Schema", () => {
  test.each(Object.entries(OUTPUTS))("takes what is written for %s", (_, [schema, input]) => {
    const type = fromZod(schema);
    expect(new Ajv({ strict: false }).validate(toJsonSchema(type), serialize(schema.parse(input), type))).toBe(true);
  });

  test("has the bounds of a 32-bit integer, and no exception for a default that fits", () => {
    expect(toJsonSchema(fromZod(z.int32()))).toMatchObject({ minimum: -(2 ** 31), maximum: 2 ** 31 - 1 });
    expect(toJsonSchema(fromZod(z.int().min(1).default(1)))).toMatchObject({ type: "integer", minimum: 1 });
  });
});

describe("breakingChanges", () => {
  const row = (fields) => t.object(fields, { layout: "array" });
  const RULES = [
    [z.string(), z.url()],
    [z.int().min(0), z.int32()],
    [z.bigint(), z.bigint().min(1n, "too small")],
    [z.bigint().min(0n), z.bigint().positive()],
    [z.date(), z.date().max(new Date(0), "too late")],
    [z.set(z.int()), z.set(z.int()).min(1, "empty")],
  ].map((pair) => pair.map((schema) => fromZod(schema)));

  test.each([
    ...RULES,
    [row({ id: t.int, price: t.int }), row({ id: t.int, stock: t.int.optional() })],
    [t.date, t.any],
    [t.object({ a: [t.bigint] }), t.any],
    [t.object({}, { rest: t.any }), t.object({ a: t.int.optional() }, { rest: t.any })],
  ])("reports a change, and neither side against itself, case %#", (writer, reader) => {
    expect(breakingChanges(writer, reader)).toHaveLength(1);
    expect([breakingChanges(writer, writer), breakingChanges(reader, reader)]).toEqual([[], []]);
  });

  test.each(RULES)("holds no rule against a shape that could not show it, case %#", (writer, reader) => {
    const stored = JSON.parse(JSON.stringify(shapeOf(writer)));
    const { showsAllRules: _, ...ofEarlierRelease } = stored;
    expect(breakingChanges(ofEarlierRelease, reader)).toEqual([]);
    expect(breakingChanges(stored, reader)).toHaveLength(1);
  });

  test("lets plain data become untyped, and a list of defaults read itself", () => {
    expect(breakingChanges(t.object({ a: [t.uuid], b: t.email, c: t.isoDate, d: t.decimal }), t.any)).toEqual([]);
    expect(breakingChanges(t.array(t.int.default(1)), t.array(t.int.default(1)))).toEqual([]);
  });
});
