import { codec, deserialize, field, fromTree, Model, serializable, serialize, t, toTree } from "bytefold";
import { expect, test } from "vitest";
import { Author } from "../../../support/author.js";
import { Book } from "../../../support/book.js";
import { everywhere, failure } from "../../../support/helpers.js";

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
