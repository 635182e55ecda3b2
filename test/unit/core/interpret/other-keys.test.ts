import { decode, encode, Model, t, toJsonSchema } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";

everywhere("kept keys", ({ make, coding }) => {
  test("are written in the order of a tree, however many there are", () => {
    const Loose = t.object({ b: t.int }, { rest: t.int });
    const many = Object.fromEntries(Array.from({ length: 70_000 }, (_, at) => [`k${at}`, at]));
    for (const value of [
      { b: 1, a: 2 },
      { b: 1, 7: 2 },
      { b: 1, ...many },
    ]) {
      const bytes = make(Loose).encode(value);
      expect(bytes.equals(encode(value, { coding }))).toBe(true);
      expect(Object.keys(decode(bytes, Loose, { coding })).length).toBe(Object.keys(value).length);
    }
  });
});

everywhere('unknownKeys: "keep"', ({ make, read, written }) => {
  const keep = { unknownKeys: "keep", naming: "snake_case" };

  test("keeps other keys at every level, and writes them again", () => {
    const type = t.union({ a: t.object({ userId: t.int, inner: t.object({}) }, { version: 2 }) });
    const tree = JSON.parse(
      '{"$v":2,"type":"a","user_id":1,"inner":{"x":[1]},"newKey":null,"userId":"other","__proto__":{"a":1}}',
    );
    const value = read(type, tree, keep);
    expect(value).toMatchObject({ userId: 1, inner: { x: [1] }, newKey: null });
    expect(Object.getPrototypeOf(value)).toBe(Object.prototype);
    expect(Object.entries(written(type, value, keep)).sort()).toEqual(Object.entries(tree).sort());
    expect(failure(() => make(type, keep).encode({ ...value, user_id: 2 })).path).toEqual(["user_id"]);
  });

  test("on an instance replaces no member, and writes no property that was not read", () => {
    class Account extends Model({ id: t.int }) {
      isAdmin = false;
      password = "secret";
    }
    const account = read(Account, { id: 1, isAdmin: true, encode: 1, color: "red" }, keep);
    expect([account.isAdmin, typeof account.encode, account.color]).toEqual([false, "function", "red"]);
    expect(written(Account, Object.assign(account, { color: "blue" }), keep)).toEqual({
      id: 1,
      isAdmin: true,
      encode: 1,
      color: "blue",
    });
  });

  test("rest gives the other keys a type", () => {
    const type = t.object({ id: t.int }, { rest: t.date });
    expect(read(type, { id: 1, at: "2024-01-02" })).toEqual({ id: 1, at: new Date("2024-01-02") });
    expect(failure(() => make(type).encode({ id: 1, at: 1 })).path).toEqual(["at"]);
    expect(toJsonSchema(type).additionalProperties).toEqual({ type: "string", format: "date-time" });
  });
});

everywhere("options", ({ read }) => {
  test("unknown keys are ignored or rejected, the nearest setting winning", () => {
    const type = t.object({ a: t.object({}, { unknownKeys: "ignore" }) });
    const data = { x: [1, { y: 2 }], a: { z: 1 } };
    expect(read(type, data)).toStrictEqual({ a: {} });
    expect(failure(() => read(type, data, { unknownKeys: "reject" })).issues).toEqual([
      { code: "unknown_key", path: ["x"], message: "unknown key" },
    ]);
  });
});
