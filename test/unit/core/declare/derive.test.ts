import { deserialize, field, serializable, t, toJsonSchema } from "bytefold";
import { describe, expect, test } from "vitest";
import { everywhere, failure, onBothPaths } from "../../../support/helpers.js";
import { Modelled, USER_FIELDS, USER_OPTIONS } from "../../../support/shared-types.js";

onBothPaths("derived types", ({ make }) => {
  test("what is picked keeps no other key, whatever the object around it does", () => {
    const Picked = t.pick(t.object({ id: t.int, name: t.string }), ["id"]);
    for (const user of [Picked, t.partial(Picked), t.extend(Picked, {}), t.omit(Picked, [])]) {
      const { serialize: write } = make(t.object({ user }, { unknownKeys: "keep" }));
      expect(write({ user: { id: 1, passwordHash: "x" }, more: 2 })).toEqual({ user: { id: 1 }, more: 2 });
    }
  });

  test("an initializer fills a restated field only if it fits", () => {
    class User {
      role = "admin";
    }
    t.class(User, { role: t.string });
    const withRole = (role) => make(t.extend(User, { role }));
    expect(failure(() => withRole(t.enum(["guest"])).deserialize({})).code).toBe("missing");
    expect(toJsonSchema(t.extend(User, { role: t.enum(["guest"]) })).required).toEqual(["role"]);
    expect(withRole(t.string.min(1)).deserialize({})).toEqual({ role: "admin" });
    const optional = withRole(t.enum(["guest"]).optional());
    expect(optional.deserialize(optional.serialize({ role: undefined }))).toStrictEqual({});
  });
});

@serializable(USER_OPTIONS)
class Decorated {
  @field(USER_FIELDS.userId) userId;
  @field(USER_FIELDS.name) name;
  @field(t.string) passwordHash;
  @field(t.int) level = 1;
}
const data = { userId: 1, name: "a", passwordHash: "secret", level: 2 };

describe.each([
  ["an object type", t.object(USER_FIELDS, USER_OPTIONS), data],
  ["a lazy type", t.lazy(() => t.object(USER_FIELDS, USER_OPTIONS)).describe("A user"), data],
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
});
