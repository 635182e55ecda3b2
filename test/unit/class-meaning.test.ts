import { codec, deserialize, field, fromTree, Model, serializable, serialize, t, toJsonSchema, toTree } from "bytefold";
import { describe, expect, test } from "vitest";
import { everywhere, failure, onBothPaths } from "../support/helpers.js";
import { outcomeOf } from "../support/outcome.js";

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

everywhere("a class that extends a built-in", ({ make, roundTrip }) => {
  const CASES = [
    [Array, [1, 2]],
    [Map, [[[1, 2]]]],
    [Set, [[1]]],
    [Date, [5]],
    [Error, ["lost"]],
    [AggregateError, [[new Error("inner")]]],
    [RegExp, ["a"]],
    [Uint8Array, [[1]]],
    [ArrayBuffer, [2]],
    [String, ["a"]],
    [Number, [1]],
    [URL, ["https://example.com/"]],
    [URLSearchParams, ["a=1"]],
    [WeakMap, []],
    [Promise, [() => undefined]],
  ].map(([Base, args]) => [Base.name, Base, args]);

  test.each(CASES)("is refused where the state of its %s would be lost", (name, Base, args) => {
    class Derived extends Base {
      label = "a";
    }
    const type = t.class(Derived, { label: t.string });
    for (const as of [type, t.any]) {
      expect(failure(() => make(as).encode(new Derived(...args))).message).toContain(`Derived extends ${name}, whose`);
    }
  });

  test("is kept where its fields bring the state back", () => {
    class Failure extends Error {
      @field(t.string) override message = "";
      @field(t.int) code = 0;
    }
    class Scores extends Map {
      @field(t.map(t.string, t.int)) get all() {
        return new Map(this);
      }
      set all(entries) {
        for (const entry of entries) this.set(...entry);
      }
    }
    expect(roundTrip(Failure, Object.assign(new Failure(), { message: "no" })).message).toBe("no");
    expect(roundTrip(Scores, new Scores([["a", 1]]))).toStrictEqual(new Scores([["a", 1]]));
  });
});

everywhere("an absent field of a class", ({ make, read, roundTrip }) => {
  class Job {
    timeout = 60;
  }
  const JobType = t.class(Job, { timeout: t.int.nullable().optional() });

  test.each([{}, { layout: "array" }, { omitNull: true }])(
    "cannot be cleared past its initializer, under %o",
    (options) => {
      const cleared = Object.assign(new Job(), { timeout: undefined });
      expect(failure(() => make(JobType, options).encode(cleared))).toMatchObject({
        code: "missing",
        path: ["timeout"],
      });
      expect(roundTrip(JobType, Object.assign(new Job(), { timeout: null }), options).timeout).toBeNull();
    },
  );

  test("means the initializer in old bytes, and in a plain object that does not name it", () => {
    expect([read(JobType, {}), roundTrip(JobType, {})]).toStrictEqual([new Job(), new Job()]);
  });

  test("cannot be cleared past a prototype's value", () => {
    class Task {
      constructor(retries) {
        this.retries = retries;
      }
    }
    Task.prototype.retries = 3;
    const type = t.class(Task, { retries: t.int.nullable().optional() });
    expect(failure(() => make(type).encode(new Task())).path).toEqual(["retries"]);
    expect(roundTrip(type, new Task(null), { missing: "skip", omitNull: true }).retries).toBeNull();
  });

  test("is a construct function's own affair", () => {
    class Call {
      constructor(tags, timeout, note) {
        Object.assign(this, { tags: Object.freeze(tags), timeout, note });
      }
    }
    const fields = { tags: [t.string], timeout: t.int.nullable().optional(), note: t.string.nullable().optional() };
    const construct = ({ tags, timeout = 60, note }) => new Call(tags, timeout, note);
    const type = t.class(Call, fields, { construct, omitNull: false });
    const call = new Call(["a"], null, null);
    expect(roundTrip(type, call, { omitNull: true })).toStrictEqual(call);
    expect(roundTrip(type, new Call([], undefined, "x"))).toStrictEqual(new Call([], 60, "x"));
    expect(roundTrip(type, new Call([], 1))).toStrictEqual(new Call([], 1));
  });
});

test("a model has the defaults that decoding gives", () => {
  const Count = t.int.default(2);
  const converters = [[t.string, t.string.default("a")]];
  class Row extends Model({ count: t.lazy(() => Count), name: t.string }, { converters }) {}
  expect({ ...new Row() }).toEqual({ count: 2, name: "a" });
});

everywhere("a subclass of a class with hooks", ({ make, roundTrip }) => {
  class Point {
    x = 1;
    [toTree]() {
      return [this.x];
    }
    static [fromTree]([x]) {
      return Object.assign(new Point(), { x });
    }
  }

  test("is refused where its own fields would be lost", () => {
    class Decorated extends Point {
      @field(t.int) z = 2;
    }
    class Foreign extends Point {
      z = 2;
    }
    t.class(Foreign, { z: t.int });
    for (const Class of [Decorated, Foreign]) {
      for (const type of [Class, t.any])
        expect(failure(() => make(type).encode(new Class())).message).toMatch(/inherits a \[toTree\]/);
    }
  });

  test("is kept where the hooks do keep them", () => {
    class Open {
      [toTree]() {
        return { ...this };
      }
      static [fromTree](tree) {
        return Object.assign(new this(), tree);
      }
    }
    class Named extends Open {
      @field(t.string) name = "";
    }
    const named = Object.assign(new Named(), { name: "a" });
    expect(roundTrip(Named, named)).toStrictEqual(named);
  });
});

everywhere("a getter with no setter", ({ make, read, roundTrip, written }) => {
  @serializable()
  class Square {
    @field(t.number) get area() {
      return this.side ** 2;
    }
    @field(t.number) side = 1;
  }
  const square = Object.assign(new Square(), { side: 3 });

  test.each(["map", "array"])("is written, and skipped on reading, in %s layout", (layout) => {
    expect(Object.values(written(Square, square, { layout }))).toEqual([9, 3]);
    expect(roundTrip([t.union({ square: Square })], [square], { layout, unknownKeys: "reject" })).toStrictEqual([
      square,
    ]);
  });

  test("need not be there, or be right", () => {
    for (const area of [undefined, 1, "junk"]) expect(read(Square, { side: 3, area })).toStrictEqual(square);
    expect(toJsonSchema(Square)).toMatchObject({ required: [], properties: { area: { readOnly: true } } });
  });

  test("is an error where it shows state that nothing else brings back", () => {
    class Private {
      #id = 0;
      _rank = 0;
      @field(t.int) get id() {
        return this.#id;
      }
      @field(t.int) get rank() {
        return this._rank;
      }
    }
    expect(make(Private).deserialize({ id: 0, rank: 0 })).toBeInstanceOf(Private);
    expect(failure(() => read(Private, { id: 5, rank: 0 }))).toMatchObject({ path: ["id"], option: "construct" });
    expect(failure(() => read(Private, { id: 0, rank: 5 }))).toMatchObject({ path: ["rank"], option: "construct" });
  });
});

test("an untyped instance whose state is all hidden is an error that says how to declare it", () => {
  class Private {
    #count = 1;
    next() {
      return this.#count++;
    }
  }
  class Underscored {
    _count = 1;
    unset = undefined;
  }
  class Symbolic {
    [Symbol.for("count")] = 1;
  }
  for (const Class of [Private, Underscored, Symbolic, class Heir extends Private {}]) {
    expect(failure(() => serialize([new Class()])).message).toMatch(
      /state is private; declare it with t\.class.* at \$\[0\]/,
    );
  }
  class Stateless {
    color() {
      return "#fff";
    }
  }
  class Nullish {
    value = null;
    _cache = 1;
  }
  expect(serialize([new Stateless(), new Nullish()], { omitNull: true })).toEqual([{}, {}]);
});

describe("only a real call of super decides how a subclass is made", () => {
  class Money {
    constructor(amount) {
      this.amount = amount.valueOf();
    }
  }
  const subclass = (body) => new Function("Money", `return class extends Money { isBuilt = true; ${body} }`)(Money);
  const isBuilt = (body) => deserialize({ amount: 1 }, t.class(subclass(body), { amount: t.int })).isBuilt === true;

  test.each([
    "// super(x)\n",
    "/* constructor() { super(x) } */",
    'text() { return "constructor() { super(x) }" }',
    "text(x) { return `${x / 2} } super(x) ${`'`}` }",
    "pattern() { return /[/']super(x)/ }",
    "make() { return class extends Money { constructor() { super(1) } } }",
    "constructor(...args) { super(/* all */ ...args) }",
  ])("not %j", (body) => expect(isBuilt(body)).toBe(false));

  test.each([
    "constructor() { /* super(...args) */ super /* ! */ (0) }",
    "half(x) { return x / 2 } constructor() { super(4 / 2) }",
  ])("but %j", (body) => expect(isBuilt(body)).toBe(true));
});

everywhere("a plain object in a union", ({ make, roundTrip }) => {
  class Cat extends Model({ lives: t.int }) {}
  class Dog extends Model({ tricks: t.int }, { layout: "array" }) {}

  test("stands for the one class that it could be", () => {
    expect(roundTrip([t.union([Cat, t.string])], [{ lives: 9 }, "a"])).toStrictEqual([new Cat({ lives: 9 }), "a"]);
    expect(failure(() => make(t.union([Cat, Dog])).encode({ lives: 9 })).code).toBe("type");
  });
});
