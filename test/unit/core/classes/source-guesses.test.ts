import { deserialize, serialize, t } from "bytefold";
import { describe, expect, test } from "vitest";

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
