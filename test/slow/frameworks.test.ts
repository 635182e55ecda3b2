import { sValidator } from "@hono/standard-validator";
import { initTRPC } from "@trpc/server";
import { deserialize, field, Model, serializable, serialize, t, toJsonSchema, valueSchema } from "bytefold";
import Fastify from "fastify";
import { Hono } from "hono";
import { describe, expect, test } from "vitest";
import { Node, node } from "../support/shared-types.js";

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

test("Fastify leaves a union's value as it is, with the options of the recipe", async () => {
  const app = Fastify({ ajv: { customOptions: { coerceTypes: false, removeAdditional: false, useDefaults: false } } });
  const body = toJsonSchema(t.object({ code: t.union([t.int, t.string]) }), { target: "draft-07" });
  app.post("/", { schema: { body } }, async (request) => request.body);
  expect((await app.inject({ method: "POST", url: "/", payload: { code: "007" } })).json()).toEqual({ code: "007" });
});

describe("JSON Schema", () => {
  test("of draft 7 serves Fastify, for a body and a response", async () => {
    const schema = toJsonSchema(Node, { target: "draft-07" });
    const app = Fastify();
    app.post("/", { schema: { body: schema, response: { 200: schema } } }, ({ body }) =>
      serialize(deserialize(body, Node), Node),
    );
    const post = (payload) => app.inject({ method: "POST", url: "/", payload });
    expect((await post({ ...node, next: node })).json()).toEqual({ ...node, next: node });
    for (const wrong of [{ pair: [1, "a", 2] }, { pair: ["a", "a"] }, { mail: "a" }, { code: "a" }, { size: "NaN" }]) {
      expect((await post({ ...node, next: { ...node, ...wrong } })).statusCode).toBe(400);
    }
  });
});

describe("Standard Schema", () => {
  @serializable()
  class Decorated {
    @field(t.date) at!: Date;
  }
  class Modelled extends Model({ at: t.date }) {}

  test("tRPC checks a class that has a static create, given as valueSchema or t.class", async () => {
    class User extends Model({ name: t.string.min(1) }) {
      static create = (fields) => new User(fields);
    }
    const { router, procedure } = initTRPC.create();
    const users = router({
      value: procedure.input(valueSchema(User)).query(({ input }) => input),
      tree: procedure.input(t.class(User)).query(({ input }) => input),
    }).createCaller({});
    await expect(users.value(User.create({ name: "" }))).rejects.toThrow("at least 1");
    await expect(users.tree({ name: "" })).rejects.toThrow("at least 1");
    expect(await users.tree({ name: "Ada" })).toStrictEqual(User.create({ name: "Ada" }));
  });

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
