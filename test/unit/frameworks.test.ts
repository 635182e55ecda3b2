import { DefinitionError, decode, Model, serialize, t, toJsonSchema, valueSchema } from "bytefold";
import * as json from "bytefold/json";
import * as msgpack from "bytefold/msgpack";
import * as yaml from "bytefold/yaml";
import Fastify from "fastify";
import { describe, expect, test } from "vitest";
import { failure, runModule } from "../support/helpers.js";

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

test.each(Object.entries({ json, msgpack, yaml }))(
  "bytefold/%s has Model, serialize and deserialize",
  (coding, entry) => {
    class Bar extends entry.Model({ barId: t.bigint }) {}
    const [bar, options] = [new Bar({ barId: 1n }), { naming: "snake_case" }];
    expect(decode(bar.encode(), Bar, { coding })).toStrictEqual(bar);
    expect(Bar.decode(bar.encode(options), options)).toStrictEqual(bar);
    expect([bar.serialize(options), entry.serialize(bar, Bar, options)]).toEqual(
      Array(2).fill(serialize(bar, Bar, options)),
    );
    expect([Bar.deserialize({ barId: "1" }), entry.deserialize({ barId: "1" }, Bar)]).toStrictEqual([bar, bar]);
    expect(failure(() => bar.encode({ coding: "json" })).message).toContain('unknown option "coding"');
  },
);

const List = t.array(t.lazy(() => List));

test.each(
  Object.entries({
    string: [t.string.min(1), "a"],
    int: [t.int, 0],
    number: [t.number, 0],
    boolean: [t.boolean, false],
    date: [t.date, "1970-01-01T00:00:00.000Z"],
    bigint: [t.bigint, "0"],
    enum: [t.enum(["a", "b"]), "a"],
    list: [t.array(t.string), [""]],
    recursive: [List, [[]]],
    object: [t.object({}), {}],
    union: [t.union([t.object({}), t.string]), ""],
  }),
)("Fastify keeps the null, and the value, of a nullable %s", async (_, [type, value]) => {
  const Body = t.object({ a: type.nullable(), b: t.union([t.null, type]), c: t.tuple([type.optional(), t.int]) });
  const schema = toJsonSchema(Body, { target: "draft-07" });
  const app = Fastify().post("/", { schema: { body: schema } }, ({ body }) => body);
  for (const one of [null, value]) {
    const payload = { a: one, b: one, c: [one, 1] };
    expect((await app.inject({ method: "POST", url: "/", payload })).json()).toEqual(payload);
  }
});

test("a host that forbids generated code is asked once", () => {
  const program = `
    import { codec, t } from "bytefold";
    let asked = 0;
    globalThis.Function = new Proxy(Function, { construct: (Target, given) => (asked++, new Target(...given)) });
    console.log([t.int, t.string].map((type) => codec(type).compiled).join(), asked);`;
  expect(runModule(program, ["--disallow-code-generation-from-strings"])).toBe("false,false 1");
});
