import { codec, deserialize, field, fromTree, Model, serializable, serialize, t, toTree } from "bytefold";
import { describe, expect, test } from "vitest";
import { Author } from "../support/author.js";
import { Book } from "../support/book.js";
import { everywhere, failure } from "../support/helpers.js";

@serializable({ naming: "snake_case" })
class Animal {
  @field(t.string) petName!: string;
  @field([t.string]) tags = ["new"];
}

@serializable()
class Cat extends Animal {
  @field(t.int) livesLeft = 9;
}

class Dog extends Animal {
  @field(t.boolean) isGood = true;
}

const named = (Class) => Object.assign(new Class(), { petName: "a" });

everywhere("classes", ({ make, roundTrip, read, written }) => {
  test("subclasses inherit fields and options, and leak none", () => {
    expect(written(Cat, named(Cat))).toEqual({ pet_name: "a", tags: ["new"], lives_left: 9 });
    expect(written(Dog, named(Dog))).toEqual({ pet_name: "a", tags: ["new"], is_good: true });
    expect(written(Animal, named(Animal))).toEqual({ pet_name: "a", tags: ["new"] });
    expect(roundTrip(Dog, named(Dog))).toStrictEqual(named(Dog));
  });

  test("an initializer is a default, and a field without one is required", () => {
    const [first, second] = read([Cat], [{ pet_name: "a" }, { pet_name: "a" }]);
    expect(first).toStrictEqual(named(Cat));
    expect(first.tags).not.toBe(second.tags);
    expect(failure(() => read(Cat, {}))).toMatchObject({ code: "missing", path: ["pet_name"] });
  });

  test("a declared subclass in place of its base is an error that points to unions", () => {
    class Kitten extends Cat {}
    for (const Class of [Cat, Dog, Kitten]) {
      expect(failure(() => make([Animal]).encode([named(Class)])).message).toMatch(/subclass.*t\.union at \$\[0\]/);
    }
    expect(roundTrip(Cat, named(Kitten))).toStrictEqual(named(Cat));
    expect(roundTrip(Kitten, named(Kitten))).toBeInstanceOf(Kitten);
  });

  test("a plain object may stand for a class, but another class may not", () => {
    expect(roundTrip(Animal, { petName: "a", tags: ["new"] })).toStrictEqual(named(Animal));
    expect(failure(() => make(Cat).encode(named(Dog))).message).toBe("expected Cat, got Dog at $");
  });

  test("private storage exists behind accessors", () => {
    @serializable()
    class Account {
      #cents = 0;
      @field(t.int)
      get cents() {
        return this.#cents;
      }
      set cents(value) {
        this.#cents = value;
      }
      @field(t.string) accessor owner = "";
    }
    const account = roundTrip(Account, Object.assign(new Account(), { cents: 5, owner: "x" }));
    expect([account.cents, account.owner]).toEqual([5, "x"]);
  });

  test("a constructor that needs arguments is bypassed, also when it is inherited", () => {
    class Money {
      constructor(amount) {
        this.amount = amount.valueOf();
      }
    }
    class Euros extends Money {}
    class Zero extends Money {
      isBuilt = true;
      constructor() {
        super(0);
      }
    }
    t.class(Money, { amount: t.int });
    expect(read(Money, { amount: 2 })).toStrictEqual(new Money(2));
    expect(read(Euros, { amount: 2 })).toStrictEqual(new Euros(2));
    expect(read(Zero, { amount: 2 })).toMatchObject({ amount: 2, isBuilt: true });
    expect(Reflect.ownKeys(Money)).toEqual(["length", "name", "prototype"]);
  });

  test("construct overrides the rule", () => {
    class Box {
      constructor(size) {
        this.size = size;
        this.isBuilt = true;
      }
    }
    const built = (construct) => read(t.class(Box, { size: t.int }, { construct }), { size: 2 });
    expect({ ...built("new") }).toEqual({ size: 2, isBuilt: true });
    expect({ ...built("bypass") }).toEqual({ size: 2 });
    expect(built(({ size }) => new Box(size * 2))).toStrictEqual(new Box(4));
    expect(failure(() => codec(Box)).message).toMatch(/several t\.class/);
  });

  test("a constructor or setter that throws is reported with its path", () => {
    const cause = new Error("no");
    class Touchy {
      set size(_) {
        throw cause;
      }
    }
    expect(failure(() => read([t.class(Touchy, { size: t.int })], [{ size: 1 }]))).toMatchObject({
      code: "custom",
      path: [0, "size"],
      cause,
    });
  });

  test("classes refer to each other across modules", () => {
    const book = Object.assign(new Book(), {
      title: "b",
      author: Object.assign(new Author(), { books: [Object.assign(new Book(), { title: "c" })] }),
    });
    expect(roundTrip(Book, book)).toStrictEqual(book);
  });

  test("two classes of one name stay apart", () => {
    const twin = (fields) => class Twin extends Model(fields) {};
    const [A, B] = [twin({ a: t.int }), twin({ b: t.int })];
    const pair = [new A({ a: 1 }), new B({ b: 2 })];
    expect(roundTrip([t.union({ a: A, b: B })], pair)).toStrictEqual(pair);
  });

  test("a class takes over its own form, typed and untyped", () => {
    class Stamp {
      at = new Date(0);
      [toTree]() {
        return { ms: this.at.getTime() };
      }
      static [fromTree](tree) {
        return Object.assign(new Stamp(), { at: new Date(tree.ms) });
      }
    }
    expect(roundTrip([Stamp], [new Stamp()])).toStrictEqual([new Stamp()]);
    expect(written(t.any, [new Stamp()])).toEqual([{ ms: 0 }]);
    expect(failure(() => read(t.object({ a: Stamp }), { a: null }))).toMatchObject({ code: "custom", path: ["a"] });
  });
});

describe("Model", () => {
  class Bar extends Model({ count: t.int, tags: t.array(t.string).default([]) }) {
    get double() {
      return this.count * 2;
    }
  }

  test("is built from named fields, with defaults of its own", () => {
    const bar = new Bar({ count: 2 });
    expect([bar.double, bar.tags]).toEqual([4, []]);
    expect(bar.tags).not.toBe(new Bar({ count: 2 }).tags);
  });

  test("does not take what every object inherits for a given field", () => {
    class Odd extends Model({ valueOf: t.int.default(1), toString: t.int.optional() }) {}
    expect(Object.entries(new Odd({}))).toEqual([["valueOf", 1]]);
  });

  test("encodes and decodes itself", () => {
    const bar = new Bar({ count: 2, tags: ["a"] });
    expect(Bar.decode(bar.encode({ coding: "yaml" }), { coding: "yaml" })).toStrictEqual(bar);
    expect(bar.serialize()).toStrictEqual({ count: 2, tags: ["a"] });
    expect(Bar.deserialize({ count: 1 })).toStrictEqual(new Bar({ count: 1 }));
    expect(failure(() => Bar.deserialize({})).code).toBe("missing");
  });

  test("may contain itself, under any option", () => {
    class Tree extends Model(
      { children: t.array(t.lazy(() => Tree)).default([]), label: t.string.nullable().default(null) },
      { omitNull: true },
    ) {}
    expect(new Tree({ children: [new Tree()] }).serialize()).toEqual({ children: [{ children: [] }] });
  });

  test("may have a field that only a converter makes a type", () => {
    class Foreign {}
    class Holder extends Model({ item: Foreign, count: t.int.default(1) }) {}
    const converters = [[Foreign, t.custom(t.null, { encode: () => null, decode: () => new Foreign() })]];
    expect(Holder.deserialize({ item: null }, { converters })).toStrictEqual(new Holder({ item: new Foreign() }));
  });

  test("is extended by decorators", () => {
    class Baz extends Bar {
      @field(t.string) label = "x";
    }
    expect(Baz.deserialize({ count: 1 }).serialize()).toEqual({ count: 1, tags: [], label: "x" });
  });
});

test("t.class gives a declared class's type, for modifiers", () => {
  expect(deserialize(null, t.class(Cat).nullable())).toBeNull();
});

test("a lone [toTree] serves untyped values, but makes no type", () => {
  class Label {
    [toTree]() {
      return "label";
    }
  }
  expect(serialize([new Label()])).toEqual(["label"]);
  expect(failure(() => codec(Label)).message).toMatch(/needs both/);
});

test("misuse of the decorators is explained", () => {
  class Plain {}
  expect(failure(() => codec(t.object({ a: Plain }))).message).toMatch(/class Plain is not declared; .* at \$\.a/);
  expect(failure(() => serializable(Plain)).message).toMatch(/parentheses/);
  const declareStatic = () =>
    class {
      @field(t.int) static count = 1;
      other = 1;
    };
  expect(failure(declareStatic).message).toMatch(/public instance fields/);
});
