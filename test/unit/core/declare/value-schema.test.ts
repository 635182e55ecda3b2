import { DefinitionError, Model, t, valueSchema } from "bytefold";
import { describe, expect, test } from "vitest";

describe("valueSchema", () => {
  class Line extends Model({ productCode: t.string.min(1), quantity: t.int.default(1) }, { naming: "snake_case" }) {}
  const { validate } = valueSchema(t.object({ lines: t.set(Line), at: t.date, extra: t.any }))["~standard"];
  const order = {
    lines: new Set([new Line({ productCode: "a" })]),
    at: new Date(0),
    extra: new Map([[1n, new Date(1)]]),
  };

  test("gives a copy with its classes and defaults, and nothing undeclared", () => {
    expect(validate({ ...order, lines: new Set([{ productCode: "a" }]), secret: 1 })).toStrictEqual({ value: order });
  });

  test("names issues by the value's properties, and takes no tree", () => {
    const { issues } = validate({ ...order, lines: new Set([{ productCode: "" }]), at: "1970-01-01T00:00:00Z" });
    expect(issues.map(({ path }) => path)).toEqual([["lines", 0, "productCode"], ["at"]]);
  });

  test("takes undefined where the type does", () => {
    const results = [t.int.nullable().optional(), t.int.default(2), t.int].map((type) =>
      valueSchema(type)["~standard"].validate(undefined),
    );
    expect(results).toMatchObject([{ value: undefined }, { value: 2 }, { issues: [{ code: "type" }] }]);
  });

  test("throws for a faulty type", () => {
    expect(() => valueSchema(class Undeclared {})["~standard"].validate({})).toThrow(DefinitionError);
  });
});
