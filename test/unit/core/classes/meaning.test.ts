import { codec, deserialize, Model, serialize, t, toTree } from "bytefold";
import { describe, expect, test } from "vitest";
import { failure, onBothPaths } from "../../../support/helpers.js";
import { outcomeOf } from "../../../support/outcome.js";

const permutations = (items) =>
  items.length < 2
    ? [items]
    : items.flatMap((item, at) => permutations(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));

onBothPaths("t.class on a model", ({ make }) => {
  const model = () => class User extends Model({ id: t.int, pw: t.string }) {};

  test("writes only the fields that it names, and leaves the model as it is", () => {
    const User = model();
    const user = new User({ id: 1, pw: "secret" });
    expect(make(t.class(User, { id: t.int })).serialize(user)).toEqual({ id: 1 });
    expect([user.serialize(), serialize(user)]).toEqual(Array(2).fill({ id: 1, pw: "secret" }));
  });

  test("adds fields that are all new", () => {
    const User = model();
    const user = Object.assign(new User({ id: 1, pw: "x" }), { age: 2 });
    expect(make(t.class(User, { age: t.int })).serialize(user)).toEqual({ id: 1, pw: "x", age: 2 });
  });

  test("tightens its own fields and adds the new ones, if it names both", () => {
    const User = model();
    const { serialize: write } = make(t.class(User, { id: t.int.min(1), age: t.int }));
    const user = Object.assign(new User({ id: 1, pw: "x" }), { age: 2 });
    expect(write(user)).toEqual({ id: 1, pw: "x", age: 2 });
    expect(failure(() => write(Object.assign(user, { id: 0 }))).code).toBe("constraint");
  });

  test("a model's construct function makes the model, but not its subclass", () => {
    const construct = ({ size }) => Object.assign(new Box({ size }), { isBuilt: true });
    class Box extends Model({ size: t.int }, { construct }) {}
    class Crate extends Box {}
    expect(make(Box).deserialize({ size: 1 })).toStrictEqual(construct({ size: 1 }));
    expect(make(Crate).deserialize({ size: 1 })).toStrictEqual(new Crate({ size: 1 }));
  });
});

describe("what a class means does not depend on the order of calls", () => {
  function outcomes(order) {
    class User {
      id = 1;
      name = "a";
      password = "secret";
    }
    class Admin extends User {
      level = 2;
    }
    let AdminType;
    const observe = () => [
      outcomeOf(() => serialize(new User())).text,
      outcomeOf(() => serialize([new User()], [User])).text,
      outcomeOf(() => serialize(new Admin())).text,
      outcomeOf(() => serialize(new Admin(), AdminType ?? Admin)).text,
      outcomeOf(() => t.class(Admin)["~standard"].validate({ id: 5 })).text,
    ];
    const steps = {
      full: () => t.class(User, { id: t.int, name: t.string }),
      brief: () => t.class(User, { name: t.string }),
      admin: () => {
        AdminType = t.class(Admin, { level: t.int });
      },
      use: observe,
    };
    for (const step of order) steps[step]();
    return observe();
  }

  test.each(permutations(["full", "brief", "admin", "use"]).map((order) => [order]))("%j", (order) => {
    const [untyped, typed, subclass, subclassByType, validated] = outcomes(order);
    expect([untyped, typed]).toEqual(Array(2).fill(expect.stringMatching(/User has several t\.class\(\) types/)));
    expect([subclass, subclassByType]).toEqual(Array(2).fill("{ id: 1, name: 'a', level: 2 }"));
    expect(validated).toMatch(/Admin \{ id: 5, name: 'a'/);
  });

  test("a codec's untyped parts follow a later declaration", () => {
    class User {
      id = 1;
      password = "secret";
    }
    const untyped = codec(t.object({ data: t.any }));
    expect(untyped.serialize({ data: new User() }).data).toHaveProperty("password");
    t.class(User, { id: t.int });
    expect(untyped.serialize({ data: new User() })).toEqual({ data: { id: 1 } });
  });

  test("a subclass must restate a parent's fields where no type of the parent has them all", () => {
    class Base {}
    class Derived extends Base {}
    t.class(Base, { a: t.int });
    t.class(Base, { b: t.int });
    expect(failure(() => codec(t.class(Derived, { c: t.int }))).message).toMatch(/declare them all on the subclass/);
    expect(serialize({ a: 1, b: 2 }, t.class(Derived, { a: t.int, b: t.int }))).toEqual({ a: 1, b: 2 });
  });
});

test("a declared class is written by its type, however it was made", () => {
  class List extends Array {
    [toTree]() {
      return "list";
    }
  }
  function Old() {
    Object.assign(this, { id: 1, password: "secret" });
  }
  Old.prototype = { describe: () => "old" };
  function Heir() {
    Old.call(this);
  }
  Object.setPrototypeOf(Heir.prototype, Old.prototype);
  t.class(Old, { id: t.int });
  expect(serialize([List.of(1), new Old(), new Heir()])).toEqual(["list", { id: 1 }, { id: 1 }]);
});

test("a declaration that is made again is one declaration", () => {
  class Point {}
  const declare = (x) =>
    t.class(
      Point,
      { x, tags: t.set(t.string.pattern(/a/)).default(() => new Set()) },
      { construct: (fields) => Object.assign(new Point(), fields) },
    );
  const point = Object.assign(new Point(), { x: 1, tags: new Set(["a"]), other: 2 });
  declare(t.int.min(0));
  declare(t.int.min(0));
  expect([serialize(point), serialize(point, Point)]).toEqual(Array(2).fill({ x: 1, tags: ["a"] }));
  declare(t.custom(t.int, { encode: (x) => x * 2, decode: (x) => x / 2 }));
  expect(failure(() => serialize(point)).message).toMatch(/several t\.class/);
});

test("a subclass that restates all of a twice declared parent takes none of its options", () => {
  class Parent {}
  class Child extends Parent {}
  for (const _ of [1, 2]) t.class(Parent, { userId: t.int }, { naming: "snake_case" });
  expect(deserialize({ userId: 1 }, t.class(Child, { userId: t.int })).userId).toBe(1);
});
