import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { codec, encode, t, toJsonSchema } from "bytefold";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { toJsonSchema as consumersSchema } from "xsschema";
import { samples } from "../../../support/arbitraries.js";
import { failure } from "../../../support/helpers.js";
import { Modelled, Node, node } from "../../../support/shared-types.js";
import { WIRE_FORMS } from "../../../support/wire-forms.js";

test("a schema states an untyped bigint default only where JSON keeps it", () => {
  expect(toJsonSchema(t.any.default({ a: 1n })).default).toEqual({ a: 1 });
  expect(toJsonSchema(t.any.default([2n ** 60n]))).not.toHaveProperty("default");
});

describe("JSON Schema", () => {
  test("has the rules and descriptions", () => {
    expect(toJsonSchema(Node).$defs.type1.properties).toMatchObject({
      mail: { type: "string", format: "email", maxLength: 99, description: "Where to write" },
      code: { pattern: "^a", allOf: [{ pattern: "b$" }] },
      size: { type: ["number", "null"], minimum: 0, description: "In metres" },
      next: { $ref: "#/$defs/type1", description: "The next one" },
    });
    expect(new Ajv({ strict: false, logger: false }).validate(toJsonSchema(Node), node)).toBe(true);
    expect(failure(() => toJsonSchema(Node, { target: "draft-04" })).message).toMatch(/draft-07" or "openapi-3.0/);
  });

  test("reaches a consumer of Standard JSON Schema", async () => {
    expect(await consumersSchema(Node)).toEqual(toJsonSchema(Node, { target: "draft-07" }));
    expect(Modelled["~standard"].jsonSchema.input({ target: "draft-2020-12" })).toEqual(toJsonSchema(Modelled));
    expect(codec(Node).compiled).toBe(true);
  });
});

// strictTuples is advice against optional and rest items, which are valid.
const ajv = (options) => addFormats(new Ajv({ strictTuples: false, ...options }));
const asJson = (value, type, options) => JSON.parse(encode(value, type, { ...options, coding: "json" }));

describe("toJsonSchema", () => {
  test("states names, bounds, defaults and versions", () => {
    const type = t.object(
      {
        userName: t.string.min(1),
        retryCount: t.int.max(9).default(3),
        ratio: t.number.min(0).max(1).optional(),
        tags: t.set(t.enum(["a", "b"])).max(2),
      },
      { version: 2 },
    );
    expect(toJsonSchema(type, { naming: "snake_case", unknownKeys: "reject" })).toStrictEqual({
      $schema: "https://json-schema.org/draft/2020-12/schema",
      type: "object",
      properties: {
        $v: { const: 2 },
        user_name: { type: "string", minLength: 1 },
        retry_count: { type: "integer", maximum: 9, default: 3 },
        ratio: { type: "number", minimum: 0, maximum: 1 },
        tags: { type: "array", items: { enum: ["a", "b"] }, maxItems: 2 },
      },
      required: ["$v", "user_name", "tags"],
      additionalProperties: false,
    });
  });

  test("takes a class's initializers for defaults", () => {
    class Line {
      quantity = 1;
      at = new Date();
    }
    const { properties, required } = toJsonSchema(t.class(Line, { sku: t.string, quantity: t.int, at: t.date }));
    expect([required, properties.quantity.default, properties.at.default]).toEqual([["sku"], 1, undefined]);
  });

  test("refuses what a recursive union does not write", () => {
    const Expression = t.union({ leaf: t.object({ n: t.int }), sum: t.object({ parts: [t.lazy(() => Expression)] }) });
    const accepts = ajv().compile(toJsonSchema(Expression));
    expect(accepts({ type: "sum", parts: [{ type: "leaf", n: 1 }] })).toBe(true);
    expect(accepts({ type: "sum", parts: [{ type: "leaf", n: "1" }] })).toBe(false);
    expect(accepts({ type: "other", n: 1 })).toBe(false);
  });

  test.each(WIRE_FORMS)("Ajv accepts $name, formats included", ({ type, tree }) => {
    expect(ajv().validate(toJsonSchema(type), tree)).toBe(true);
  });

  test("Ajv accepts whatever we write", () => {
    // The format date-time ends with the year 9999, and Date does not.
    const validator = ajv({ validateFormats: false, ownProperties: true });
    const property = fc.property(samples, ({ type, options, value }) => {
      const accepts = validator.compile(toJsonSchema(type, options));
      accepts(asJson(value, type, options));
      expect(accepts.errors).toBeNull();
    });
    fc.assert(property, { seed: 1, numRuns: 400, endOnFailure: true });
  });
});
