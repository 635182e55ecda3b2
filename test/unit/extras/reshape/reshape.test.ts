import { call, compute, constant, from, mapper, nested, rest, select, view } from "bytefold/reshape";
import { describe, expect, test } from "vitest";
import { failure } from "../../../support/helpers.js";

class Student {
  name = "Ada";
  age = 20;
  course = { code: "CS1", title: "Logic" };
  courses = new Set([this.course, { code: "CS2", title: "Sets" }]);
  tutor = null;
  get initial() {
    return this.name[0];
  }
  ageIn(unit = 1) {
    return this.age * unit;
  }
}
const student = new Student();

describe("select", () => {
  test("picks, nests, renames, calls and computes", () => {
    const result = select(student, [
      "name",
      "initial",
      { course: ["code"], tutor: ["name"] },
      { courses: [["code"]] },
      { years: from("age"), main: from("course", ["title"]) },
      { months: call("ageIn", 12) },
      { double: compute((s) => s.age * 2), last: compute((s) => [...s.courses].slice(1), [["title"]]) },
      { school: constant("St Patrick") },
    ]);
    expect(result).toStrictEqual({
      name: "Ada",
      initial: "A",
      course: { code: "CS1" },
      tutor: null,
      courses: [{ code: "CS1" }, { code: "CS2" }],
      years: 20,
      main: { title: "Logic" },
      months: 240,
      double: 40,
      last: [{ title: "Sets" }],
      school: "St Patrick",
    });
  });

  test("takes each item of any iterable at the root", () => {
    expect(select(student.courses.values(), [["code"]])).toEqual([{ code: "CS1" }, { code: "CS2" }]);
  });

  test("calls a method that is named plainly only when told to", () => {
    expect(select(student, ["ageIn"], { callMethods: true })).toEqual({ ageIn: 20 });
    expect(failure(() => select(student, ["ageIn"])).message).toMatch(/callMethods at \$\.ageIn$/);
  });

  test("a __proto__ key is plain data", () => {
    const result = select(student, [{ ["__proto__"]: from("course") }]);
    expect([Object.keys(result), result.code]).toEqual([["__proto__"], undefined]);
  });

  test.each([
    [[{ courses: [["cod"]] }], "missing", ["courses", 0, "cod"]],
    [[{ course: [["code"]] }], "type", ["course"]],
    [[{ name: [["length"]] }], "type", ["name"]],
    [[{ a: call("age") }], "type", ["age"]],
    [[{ a: compute((s) => s.tutor.name) }], "custom", ["a"]],
    ["name", "definition", []],
    [["name", 5], "definition", [1]],
    [["name", ["age"]], "definition", [1]],
    [[from("age")], "definition", [0]],
    [[{ tutor: [{ name: "x" }] }], "definition", ["tutor", "name"]],
  ])("the query %j fails with its place", (query, code, path) => {
    expect(failure(() => select(student, query))).toMatchObject({ code, path });
  });
});

describe("an ORM's relations", () => {
  class One {
    constructor(row) {
      this.get = () => row;
    }
  }
  class Many {
    constructor(...rows) {
      this.all = () => rows;
    }
  }
  const author = { pk: 7, name: "Ada" };
  const book = {
    pk: 1,
    author: new One(author),
    editor: new One(null),
    readers: new Many(author, { pk: 8, name: "Bo" }),
  };
  const hooks = {
    flat: (value) =>
      value instanceof One ? value.get().pk : value instanceof Many ? value.all().map(({ pk }) => pk) : value,
    nested: (relation) => relation.get(),
    iterable: (relation) => relation.all(),
  };

  test("are reduced to primary keys", () => {
    expect(select(book, ["pk", "author", "readers"], hooks)).toEqual({ pk: 1, author: 7, readers: [7, 8] });
  });

  test("are expanded, also within views", () => {
    const inner = view([{ author: ["name"], editor: ["name"], readers: [["name"]] }]);
    expect(select([book], [inner], hooks)).toEqual([
      { author: { name: "Ada" }, editor: null, readers: [{ name: "Ada" }, { name: "Bo" }] },
    ]);
  });

  test("a hook gets the value, its parent and its name", () => {
    expect(select(author, [{ id: from("pk") }], { flat: (...all) => all })).toEqual({ id: [7, author, "pk"] });
  });
});

describe("view", () => {
  const person = view(["login", "password"], { getters: { password: () => "******" } });
  const user = { login: "a", password: "secret", email: "a@example.com" };
  const masked = { login: "a", password: "******" };

  test("is a function, a part of a query, and can be extended", () => {
    expect(person(user)).toEqual(masked);
    expect(select({ enemy: user, friends: [user] }, [{ enemy: person, friends: [person] }])).toEqual({
      enemy: masked,
      friends: [masked],
    });
    expect(person.extend(["email"])(user)).toEqual({ ...masked, email: "a@example.com" });
    expect(person(user)).toEqual(masked);
  });

  test("its getters serve only its own object", () => {
    const outer = view(["login", { boss: ["login"] }], { getters: { login: ({ login }) => login.toUpperCase() } });
    expect(outer({ ...user, boss: user })).toEqual({ login: "A", boss: { login: "a" } });
  });

  test("a malformed one is refused at once", () => {
    expect(failure(() => view([1])).name).toBe("DefinitionError");
    expect(failure(() => view(["a"], { getter: {} })).message).toMatch(/unknown option/);
  });
});

describe("mapper", () => {
  const scheme = {
    pet_name: "name",
    owner: { first_name: "name" },
    pet_tags: nested("tags", { tag_name: "tag" }),
    pet_age: (value) => value * 12,
    id: true,
    secret: false,
  };
  const pet = {
    pet_name: "Rex",
    owner: { first_name: "Ada", other: 1 },
    pet_tags: [{ tag_name: "good" }, null],
    pet_age: 2,
    id: 1,
    secret: 2,
    size: 3,
  };
  const renamed = { name: "Rex", owner: { name: "Ada" }, tags: [{ tag: "good" }, null], pet_age: 24, id: 1 };

  test("renames, converts and drops, and leaves its input alone", () => {
    const before = structuredClone(pet);
    expect(mapper(scheme)(pet)).toStrictEqual(renamed);
    expect(pet).toEqual(before);
  });

  test("skips keys that the input lacks, and maps a list", () => {
    expect(mapper({ pets: mapper(scheme) })([{ pets: { id: 1, toString: 2 } }, {}])).toStrictEqual([
      { pets: { id: 1 } },
      {},
    ]);
  });

  test("rest keeps or converts the other keys", () => {
    expect(mapper({ ...scheme, [rest]: true })(pet)).toEqual({ ...renamed, size: 3 });
    expect(mapper({ ...scheme, [rest]: (key, value) => [`extra_${key}`, value] })(pet)).toEqual({
      ...renamed,
      extra_size: 3,
    });
  });

  test.each([
    [() => mapper({ owner: { age: 5 } }), "definition", ["owner", "age"]],
    [() => mapper({ a: "b", [rest]: true })({ a: 1, b: 2 }), "definition", ["b"]],
    [() => mapper({ [rest]: () => 1 })({ a: 1 }), "definition", ["a"]],
    [() => mapper(scheme)({ pet_tags: ["x"] }), "type", ["pet_tags", 0]],
    [() => mapper({ a: (value) => value.b.c })({ a: 1 }), "custom", ["a"]],
  ])("fault %# names its place", (work, code, path) => {
    expect(failure(work)).toMatchObject({ code, path });
  });
});
