import Ajv from "ajv";
import { encode, t, toJsonSchema } from "bytefold";
import { fromZod } from "bytefold/zod";
import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { samples } from "../../../support/arbitraries.js";

const openApi = (type, options?) => toJsonSchema(type, { ...options, target: "openapi-3.0" });
const [STRING, INT] = [{ type: "string" }, { type: "integer" }];

test.each([
  ["a nullable scalar", t.string.nullable(), { ...STRING, nullable: true }],
  ["null", t.null, { type: "object", nullable: true, enum: [null] }],
  ["a literal", t.literal("a"), { ...STRING, enum: ["a"] }],
  ["a mixed enum", t.enum(["a", 1]), { enum: ["a", 1] }],
  ["bytes", t.bytes, { ...STRING, format: "byte" }],
  ["an empty object", t.object({}), { type: "object", properties: {} }],
  ["a tuple", t.tuple([t.string, t.int]), { type: "array", items: { anyOf: [STRING, INT] }, minItems: 2, maxItems: 2 }],
  ["a rest", t.tuple([t.string], t.int), { type: "array", items: { anyOf: [STRING, INT] }, minItems: 1 }],
  ["an open row", t.object({ a: t.int }, { layout: "array" }), { type: "array", items: {}, minItems: 1 }],
  [
    "exclusive bounds",
    fromZod(z.int().gt(0).lt(9).min(0)),
    { ...INT, minimum: 0, exclusiveMinimum: true, maximum: 9, exclusiveMaximum: true },
  ],
  ["tighter inclusive bounds", fromZod(z.int().gt(0).lt(9).min(2).max(5)), { ...INT, minimum: 2, maximum: 5 }],
  [
    "listed keys",
    fromZod(z.partialRecord(z.enum(["a", "b"]), z.int())),
    { type: "object", properties: { a: INT, b: INT }, additionalProperties: false },
  ],
  [
    "names and defaults that look like keywords",
    t.object({ const: t.record(t.int).default({ const: 1 }) }),
    { type: "object", properties: { const: { type: "object", additionalProperties: INT, default: { const: 1 } } } },
  ],
])("the OpenAPI form of %s", (_, type, schema) => {
  expect(openApi(type)).toStrictEqual(schema);
  expect(type["~standard"].jsonSchema.input({ target: "openapi-3.0" })).toStrictEqual(schema);
});

test("a definition is named by all that it refers to, and by nothing else", () => {
  const chain = (leaf) => {
    const Inner = t.object({ leaf, more: [t.lazy(() => Inner)] });
    const Outer = t.object({
      inner: Inner,
      next: t
        .lazy(() => Outer)
        .optional()
        .describe("Next"),
    });
    return Outer;
  };
  const namesOf = (type) => Object.keys(openApi(type).definitions);
  const [ofInts, ofStrings] = [namesOf(chain(t.int)), namesOf(chain(t.string))];
  expect(new Set([...ofInts, ...ofStrings]).size).toBe(4);
  expect(namesOf(t.tuple([chain(t.string), chain(t.int)])).sort()).toEqual([...ofInts, ...ofStrings].sort());

  const { $ref, definitions } = openApi(chain(t.int));
  expect(definitions[$ref.split("/")[2]].properties.next).toEqual({ allOf: [{ $ref }], description: "Next" });
});

test("the OpenAPI schema accepts whatever we write", () => {
  const validator = new Ajv({ strict: false, validateFormats: false, ownProperties: true });
  const property = fc.property(samples, ({ type, options, value }) => {
    const accepts = validator.compile(openApi(type, options));
    accepts(JSON.parse(encode(value, type, { ...options, coding: "json" })));
    expect(accepts.errors).toBeNull();
  });
  fc.assert(property, { seed: 1, numRuns: 300, endOnFailure: true });
});
