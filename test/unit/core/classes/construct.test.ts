import { codec, field, serializable, t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure, onBothPaths } from "../../../support/helpers.js";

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

everywhere("classes", ({ read }) => {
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

everywhere("classes", ({ roundTrip, read }) => {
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
});
