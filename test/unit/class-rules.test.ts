import { deserialize, fromTree, serialize, t, toJsonSchema, toTree } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure, onBothPaths } from "../support/helpers.js";

class Money {
  #cents;
  constructor(cents) {
    this.#cents = cents;
  }
  cents() {
    return this.#cents;
  }
}
const Cents = t.custom(t.int, { encode: (money) => money.cents(), decode: (cents) => new Money(cents) });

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

onBothPaths("values are the same if they are written the same", ({ make }) => {
  test("in a field that has only a getter", () => {
    class Account {
      #balance = new Money(0);
      get balance() {
        return this.#balance;
      }
    }
    const { deserialize: read } = make(t.class(Account, { balance: Cents }));
    expect(read({ balance: 0 }).balance.cents()).toBe(0);
    expect(failure(() => read({ balance: 5 })).option).toBe("construct");
  });

  test("in a field that an inherited form leaves out", () => {
    class Base {
      [toTree]() {
        return 1;
      }
      static [fromTree]() {
        return new Priced();
      }
    }
    class Priced extends Base {
      price = new Money(0);
    }
    t.class(Priced, { price: Cents });
    expect(make(Priced).serialize(new Priced())).toBe(1);
    const dear = Object.assign(new Priced(), { price: new Money(5) });
    expect(failure(() => make(Priced).serialize(dear)).message).toMatch(/does not keep its own fields/);
  });
});

onBothPaths("a construct function", ({ make }) => {
  test("is never called by encoding", () => {
    class Plan {}
    let ids = 0;
    const construct = (fields) => Object.assign(new Plan(), fields, { id: ++ids });
    const type = t.class(Plan, { tier: t.string, limit: t.int.nullable().optional() }, { construct });
    const { serialize: write } = make(type, { omitNull: true });
    const trees = [undefined, null].map((limit) => write(Object.assign(new Plan(), { tier: "free", limit })));
    expect([trees, ids]).toEqual([[{ tier: "free" }, { tier: "free" }], 0]);
  });

  test("may intern its instances, which then hold the kept keys of their latest message alone", () => {
    class Currency {}
    const euro = Object.assign(new Currency(), { code: "EUR" });
    const codec = make(t.class(Currency, { code: t.string }, { construct: () => euro, unknownKeys: "keep" }));
    for (const tree of [{ code: "EUR", secret: 1 }, { code: "EUR" }, { code: "EUR", secret: 2 }])
      expect([codec.serialize(codec.deserialize(tree)), { ...euro }]).toEqual([tree, tree]);
  });
});

test.each([
  "ratio() { return this.in / this.out } half() { return 1 / 2 }",
  "ratio() { return this.default / 2 } half() { return { a: 1 / 2 } }",
  "test(x) { return `${/}/.test(x)}` }",
  "test(x) { if (x) /[{']/.test(x) }",
])("a constructor runs beside %s", (method) => {
  class Parent {
    constructor(size) {
      this.size = size;
    }
  }
  for (const body of [`${method} constructor() { super(3) }`, `constructor() { super(3) } ${method}`]) {
    const Child = new Function("Parent", `return class extends Parent { ${body} }`)(Parent);
    expect(deserialize({}, t.class(Child, {})).size).toBe(3);
  }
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

test("an untyped instance with nothing set is empty, though it has a getter over its fields", () => {
  class Filter {
    get isEmpty() {
      return !this.query;
    }
  }
  expect([serialize(new Filter()), serialize(Object.assign(new Filter(), { query: undefined }))]).toEqual([{}, {}]);
});

everywhere("classes", ({ written, read }) => {
  test('missing: "skip" leaves out an unset field that has an initializer', () => {
    class Line {
      quantity = 1;
    }
    const type = t.class(Line, { quantity: t.int });
    expect(written(type, Object.assign(new Line(), { quantity: undefined }), { missing: "skip" })).toEqual({});
  });

  test("a setter that needs its constructor, as a Mongoose model's does, points to construct", () => {
    class Document {
      constructor(fields) {
        this.state = { ...fields };
      }
      set name(name) {
        this.state.name = name;
      }
    }
    expect(failure(() => read(t.class(Document, { name: t.string }), { name: "a" })).option).toBe("construct");
  });
});

test("a subclass that restates all of a twice declared parent takes none of its options", () => {
  class Parent {}
  class Child extends Parent {}
  for (const _ of [1, 2]) t.class(Parent, { userId: t.int }, { naming: "snake_case" });
  expect(deserialize({ userId: 1 }, t.class(Child, { userId: t.int })).userId).toBe(1);
});

test("reading a static private name does not make an instance's state private", () => {
  class Counted {
    static #count = 0;
    static countOf(other) {
      return other?.#count;
    }
    run() {}
  }
  expect(serialize(new Counted())).toEqual({});
});
