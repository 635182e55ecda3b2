import { sValidator } from "@hono/standard-validator";
import Ajv from "ajv/dist/2020.js";
import addFormats from "ajv-formats";
import { encode, field, Model, serializable, t, toJsonSchema } from "bytefold";
import fc from "fast-check";
import { Hono } from "hono";
import { describe, expect, test } from "vitest";
import { samples } from "../support/arbitraries.js";
import { WIRE_FORMS } from "../support/wire-forms.js";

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

describe("Standard Schema", () => {
  @serializable()
  class Decorated {
    @field(t.date) at!: Date;
  }
  class Modelled extends Model({ at: t.date }) {}

  test.each([
    ["a type", t.object({ at: t.date }), Object],
    ["a decorated class", Decorated, Decorated],
    ["a model", Modelled, Modelled],
  ])("Hono validates with %s", async (_, schema, Class) => {
    const app = new Hono().post("/", sValidator("json", schema), (context) => {
      const body = context.req.valid("json");
      return context.json([body.constructor === Class, body.at.getTime()]);
    });
    const post = (at) =>
      app.request("/", {
        method: "POST",
        headers: { "content-type": "application/json" },
        body: JSON.stringify({ at }),
      });
    expect(await (await post("1970-01-01T00:00:01Z")).json()).toEqual([true, 1000]);
    const refused = await post(5);
    expect(refused.status).toBe(400);
    expect((await refused.json()).error).toMatchObject([{ path: ["at"], message: "expected date, got number" }]);
  });
});
