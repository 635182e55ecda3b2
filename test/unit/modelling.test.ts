import Ajv from "ajv/dist/2020.js";
import { codec, deserialize, field, Model, serializable, serialize, t, toJsonSchema } from "bytefold";
import Fastify from "fastify";
import { describe, expect, test } from "vitest";
import { toJsonSchema as consumersSchema } from "xsschema";
import { everywhere, failure, onBothPaths } from "../support/helpers.js";
import { outcomeOf } from "../support/outcome.js";

const FIELDS = { userId: t.int.min(1), name: t.string.alias("NAME"), passwordHash: t.string, level: t.int.default(1) };
const OPTIONS = { naming: "snake_case", version: 2 };

@serializable(OPTIONS)
class Decorated {
  @field(FIELDS.userId) userId;
  @field(FIELDS.name) name;
  @field(t.string) passwordHash;
  @field(t.int) level = 1;
}
class Modelled extends Model(FIELDS, OPTIONS) {}
const data = { userId: 1, name: "a", passwordHash: "secret", level: 2 };

describe.each([
  ["an object type", t.object(FIELDS, OPTIONS), data],
  ["a lazy type", t.lazy(() => t.object(FIELDS, OPTIONS)).describe("A user"), data],
  ["a decorated class", Decorated, Object.assign(new Decorated(), data)],
  ["a model", Modelled, new Modelled(data)],
])("derived from %s", (_, User, user) => {
  everywhere("a type", ({ make, read, roundTrip, written }) => {
    test("keeps aliases, naming and rules, and has no version", () => {
      expect(written(t.omit(User, ["passwordHash"]), user)).toEqual({ user_id: 1, NAME: "a", level: 2 });
      expect(roundTrip(t.pick(User, ["name", "userId"]), user)).toStrictEqual({ userId: 1, name: "a" });
      expect(failure(() => read(t.pick(User, ["userId"]), { user_id: 0 })).code).toBe("constraint");
      expect(failure(() => read(t.pick(User, ["userId"]), {})).code).toBe("missing");
    });

    test("fills in defaults and initializers, unless it is partial", () => {
      expect(read(t.pick(User, ["level"]), {})).toStrictEqual({ level: 1 });
      expect(read(t.partial(t.omit(User, ["passwordHash"])), { NAME: "b" })).toStrictEqual({ name: "b" });
    });

    test("may add and replace fields", () => {
      const Admin = t.extend(t.pick(User, ["name", "level"]), { level: t.string, sinceYear: t.int });
      expect(written(Admin, { name: "a", level: "top", sinceYear: 1 })).toEqual({
        NAME: "a",
        level: "top",
        since_year: 1,
      });
    });

    test("does not keep what it leaves out", () => {
      const Public = t.omit(User, ["passwordHash"]);
      expect(written(Public, user, { unknownKeys: "keep" })).toEqual({ user_id: 1, NAME: "a", level: 2 });
      expect(read(Public, { user_id: 1, NAME: "a", password_hash: "x" }, { unknownKeys: "keep" })).toEqual({
        userId: 1,
        name: "a",
        level: 1,
      });
      expect(failure(() => make(t.omit(User, ["pasword"]))).message).toMatch(/t\.omit cannot find the field "pasword"/);
    });
  });
});

test("a wrong derivation is refused where it is declared", () => {
  expect(failure(() => t.pick(Modelled, ["nope"])).name).toBe("DefinitionError");
  expect(failure(() => t.partial(t.string)).message).toMatch(/takes an object type/);
});

test("t.extend keeps the object's own checks", () => {
  const Range = t.object({ from: t.int, to: t.int }).check(({ from, to }) => from <= to, "backwards");
  expect(failure(() => deserialize({ from: 2, to: 1, step: 1 }, t.extend(Range, { step: t.int }))).message).toMatch(
    /backwards/,
  );
});

everywhere("rules", ({ make, read }) => {
  const fits = (type, value) => outcomeOf(() => make(type).encode(value)).ok;

  test.each([
    [
      t.email,
      ["ada@example.com", "a.b+c@x-y.co.uk"],
      ["ada", "a@b", "a..b@x.com", "a b@x.com", `${"a".repeat(250)}@x.com`],
    ],
    [t.string.pattern(/^a/gi), ["ab", "Ab", "ab"], ["ba"]],
    [t.number.finite(), [0, 1.5], [Number.NaN, 1 / 0]],
    [t.date.min(new Date(10)).max("1970-01-02"), [new Date(10), new Date(864e5)], [new Date(9), new Date(864e5 + 1)]],
    [t.union([t.date, t.int]).min(new Date(10)), [new Date(10), 1], [new Date(9)]],
  ])("%# hold in both directions", (type, good, bad) => {
    expect([...good, ...bad].map((value) => fits(type, value))).toEqual([
      ...good.map(() => true),
      ...bad.map(() => false),
    ]);
    for (const value of bad.filter((one) => typeof one !== "number"))
      expect(outcomeOf(() => read(type, value)).ok).toBe(false);
  });
});

test("a rule that cannot fit its type is refused", () => {
  for (const declare of [
    () => t.int.pattern(/a/),
    () => t.string.finite(),
    () => t.date.min(1),
    () => t.int.min(new Date()),
    () => t.string.pattern("a"),
  ]) {
    expect(failure(declare).name).toBe("DefinitionError");
  }
});

everywhere("t.error", ({ make, read, roundTrip, written }) => {
  test("comes back as its built-in class, with its stack and causes", () => {
    const error = new RangeError("outer", { cause: new TypeError("inner", { cause: { code: 1 } }) });
    const back = roundTrip(t.error, error, { naming: (name) => `${name}!`, layout: "array" });
    expect([back.constructor, back.cause.constructor]).toEqual([RangeError, TypeError]);
    expect([back.message, back.stack, back.cause.stack, back.cause.cause]).toEqual([
      "outer",
      error.stack,
      error.cause.stack,
      { code: 1 },
    ]);
    expect(Object.keys(written(t.error, error))).toEqual(["name", "message", "stack", "cause"]);
  });

  test("of another name is an Error with that name, and no stack is invented", () => {
    const back = read(t.error, { name: "constructor", message: "a" });
    expect([back.constructor, back.name, back.stack, "cause" in back]).toEqual([
      Error,
      "constructor",
      undefined,
      false,
    ]);
  });

  test("is refused where its cause would change or never end", () => {
    const endless = new Error("a");
    endless.cause = endless;
    for (const error of [endless, new Error("a", { cause: { name: "a", message: "b" } })]) {
      expect(failure(() => make(t.error).encode(error)).code).toBe("type");
    }
  });
});

everywhere('unknownKeys: "keep"', ({ make, read, written }) => {
  const keep = { unknownKeys: "keep", naming: "snake_case" };

  test("keeps other keys at every level, and writes them again", () => {
    const type = t.union({ a: t.object({ userId: t.int, inner: t.object({}) }, { version: 2 }) });
    const tree = JSON.parse(
      '{"$v":2,"type":"a","user_id":1,"inner":{"x":[1]},"newKey":null,"userId":"other","__proto__":{"a":1}}',
    );
    const value = read(type, tree, keep);
    expect(value).toMatchObject({ userId: 1, inner: { x: [1] }, newKey: null });
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(Object.entries(written(type, value, keep)).sort()).toEqual(Object.entries(tree).sort());
    expect(failure(() => make(type, keep).encode({ ...value, user_id: 2 })).path).toEqual(["user_id"]);
  });

  test("on an instance replaces no member, and writes no property that was not read", () => {
    class Account extends Model({ id: t.int }) {
      isAdmin = false;
      password = "secret";
    }
    const account = read(Account, { id: 1, isAdmin: true, encode: 1, color: "red" }, keep);
    expect([account.isAdmin, typeof account.encode, account.color]).toEqual([false, "function", "red"]);
    expect(written(Account, Object.assign(account, { color: "blue" }), keep)).toEqual({
      id: 1,
      isAdmin: true,
      encode: 1,
      color: "blue",
    });
  });

  test("rest gives the other keys a type", () => {
    const type = t.object({ id: t.int }, { rest: t.date });
    expect(read(type, { id: 1, at: "2024-01-02" })).toEqual({ id: 1, at: new Date("2024-01-02") });
    expect(failure(() => make(type).encode({ id: 1, at: 1 })).path).toEqual(["at"]);
    expect(toJsonSchema(type).additionalProperties).toEqual({ type: "string", format: "date-time" });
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

onBothPaths("safeDeserialize", ({ make }) => {
  test("returns the error", () => {
    expect(["a", 1].map(make(t.int).safeDeserialize)).toMatchObject([
      { ok: false, error: { code: "type" } },
      { ok: true, value: 1 },
    ]);
  });
});

describe("JSON Schema", () => {
  const Node = t.object({
    mail: t.email.max(99).describe("Where to write"),
    code: t.string.pattern(/^a/).pattern(/b$/).pattern(/B/i),
    size: t.number.finite().min(0).nullable().describe("In metres"),
    pair: t.tuple([t.int, t.string], t.boolean),
    next: t
      .lazy(() => Node)
      .optional()
      .describe("The next one"),
  });
  const node = { mail: "a@example.com", code: "ab", size: 1.5, pair: [1, "a", true] };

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

  test("reaches a consumer of Standard JSON Schema", async () => {
    expect(await consumersSchema(Node)).toEqual(toJsonSchema(Node, { target: "draft-07" }));
    expect(Modelled["~standard"].jsonSchema.input({ target: "draft-2020-12" })).toEqual(toJsonSchema(Modelled));
    expect(codec(Node).compiled).toBe(true);
  });
});

test("a derived type refuses options, which it would ignore", () => {
  const [Row, options] = [t.object({ id: t.int }), { version: 2 }];
  for (const derive of [
    () => t.extend(Row, {}, options),
    () => t.pick(Row, ["id"], options),
    () => t.omit(Row, [], options),
    () => t.partial(Row, options),
  ])
    expect(failure(derive).message).toMatch(/takes no options/);
  expect([Row].map(t.partial)).toHaveLength(1);
});

onBothPaths("paths and checks", ({ make }) => {
  test("t.extend keeps the checks behind t.lazy", () => {
    const Extended = t.extend(
      t.extend(
        t.lazy(() => Span),
        { name: t.string },
      ),
      {},
    );
    const Span = t.object({ from: t.int, to: t.int }).check(({ from, to }) => from <= to, "ends before it starts");
    expect(failure(() => make(Extended).deserialize({ from: 2, to: 1, name: "" })).issues).toMatchObject([
      { message: "ends before it starts" },
    ]);
  });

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
