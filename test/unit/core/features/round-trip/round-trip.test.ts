import { field, fromTree, serializable, serialize, t, toJsonSchema, toTree } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure, onBothPaths } from "../../../../support/helpers.js";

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

test("an untyped instance with nothing set is empty, though it has a getter over its fields", () => {
  class Filter {
    get isEmpty() {
      return !this.query;
    }
  }
  expect([serialize(new Filter()), serialize(Object.assign(new Filter(), { query: undefined }))]).toEqual([{}, {}]);
});

everywhere("a value that would come back as another", ({ make, roundTrip }) => {
  const Level = t.custom(t.int.nullable(), { encode: (n) => (n === "off" ? null : n), decode: (n) => n ?? "off" });

  test("is refused under nullable", () => {
    expect(roundTrip([Level.nullable()], [1, null])).toEqual([1, null]);
    for (const type of [Level.nullable(), Level.check(() => true).nullable(), t.union([Level, t.boolean]).nullable()]) {
      expect(failure(() => make(t.object({ a: type })).encode({ a: "off" })).path).toEqual(["a"]);
    }
  });

  test("is refused in a Set or Map", () => {
    expect(failure(() => make(t.set(t.any)).encode(new Set([1, 1n]))).path).toEqual([1]);
    expect(
      failure(() =>
        make(t.map(t.any, t.int)).encode(
          new Map([
            ["a", 1],
            [{ toJSON: () => "a" }, 2],
          ]),
        ),
      ).path,
    ).toEqual([1]);
    expect(roundTrip(t.set(t.any), new Set([1, "1", [], []])).size).toBe(4);
  });
});
