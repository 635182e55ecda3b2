import { cpSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { DecodeError, EncodeError, t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure, ROOT, runModule, scratchFolder } from "../../../support/helpers.js";

const Order = t.object({ orderLines: [t.object({ quantity: t.int })] }, { naming: "snake_case" });

everywhere("errors", ({ make, read }) => {
  test("decoding names the wire path and the kinds, and not the data", () => {
    const error = failure(() => read(Order, { order_lines: [{ quantity: 1 }, { quantity: "secret" }] }));
    expect(error).toBeInstanceOf(DecodeError);
    expect(error).toMatchObject({
      code: "type",
      path: ["order_lines", 1, "quantity"],
      message: "expected int, got string at $.order_lines[1].quantity",
    });
  });

  test("encoding names the property path", () => {
    const error = failure(() => make(Order).encode({ orderLines: [{ quantity: null }] }));
    expect(error).toBeInstanceOf(EncodeError);
    expect(error.message).toBe("expected int, got null at $.orderLines[0].quantity");
  });

  test("all issues are listed, up to 100", () => {
    const error = failure(() => read(t.object({ a: t.int, "b c": t.int.min(1), d: t.int }), { a: "x", "b c": 0 }));
    expect(error.message).toBe("expected int, got string at $.a (and 2 more)");
    expect(error.issues.map(({ code, path }) => [code, ...path])).toEqual([
      ["type", "a"],
      ["constraint", "b c"],
      ["missing", "d"],
    ]);
    expect(failure(() => read([t.int], Array(500).fill("x"))).issues).toHaveLength(100);
  });

  test.each(["UserName", "user name", " userName ", "user_name"])("a missing key points to %o", (key) => {
    expect(failure(() => read(t.object({ userName: t.string }), { [key]: "a" })).message).toBe(
      `missing required field (found "${key}", which differs only in case or spacing) at $.userName`,
    );
  });

  test.each([
    [new Map()],
    [new Map().values()],
    [new Date(0)],
    [[]],
    [Promise.resolve()],
    [new Uint8Array(0)],
    ["text"],
    [null],
  ])("%o is not an object or a record, though it lacks no field", (value) => {
    for (const type of [t.object({ a: t.int.optional() }), t.record(t.int)]) {
      expect(failure(() => make(type).encode(value)).code).toBe("type");
      expect(failure(() => make(type).deserialize(value)).code).toBe("type");
    }
  });

  test("whatever the user's code throws becomes the cause", () => {
    for (const cause of [new RangeError("no"), "text", null]) {
      const fail = () => {
        throw cause;
      };
      const expected = { code: "custom", path: ["a"], cause };
      const custom = t.object({ a: t.custom(t.int, { encode: fail, decode: fail }) });
      expect(failure(() => make(custom).encode({ a: 1 }))).toMatchObject(expected);
      expect(failure(() => read(custom, { a: 1 }))).toMatchObject(expected);
      expect(failure(() => read(t.object({ a: t.int.check(fail, "") }), { a: 1 }))).toMatchObject(expected);
      expect(failure(() => read(t.object({ a: t.int.default(fail) }), {}))).toMatchObject(expected);
      const withGetter = Object.defineProperty({}, "a", { get: fail, enumerable: true });
      for (const type of [t.object({ a: t.int }), t.record(t.int), t.any]) {
        expect(failure(() => make(type).encode(withGetter))).toMatchObject(expected);
      }
    }
  });

  test("a typed cycle is an error where it closes, whatever the depth limit", () => {
    const Node = t.object({ next: t.lazy(() => Node).optional() });
    const node = {};
    node.next = { next: node };
    for (const maxDepth of [256, Number.POSITIVE_INFINITY]) {
      expect(failure(() => make(Node, { limits: { maxDepth } }).encode(node))).toMatchObject({
        code: "cycle",
        path: ["next", "next"],
      });
    }
  });

  test("__proto__ is plain data, and inherited names are ordinary keys", () => {
    const data = JSON.parse('{"__proto__":{"polluted":1},"constructor":{"a":2},"toString":{"a":3}}');
    for (const type of [t.any, t.record(t.record(t.int))]) {
      const back = make(type).decode(make(type).encode(data));
      expect(Object.entries(back)).toEqual(Object.entries(data));
      expect(Object.getPrototypeOf(back)).toBe(Object.prototype);
    }
    expect(read(t.object({}), data).polluted).toBeUndefined();
    const Inherited = t.object({ constructor: t.int.optional(), toString: t.int });
    expect(failure(() => read(Inherited, {})).issues).toMatchObject([{ code: "missing", path: ["toString"] }]);
    expect(failure(() => make(Inherited).encode({})).issues).toMatchObject([{ code: "missing", path: ["toString"] }]);
  });
});

test("a second copy of the package shares errors, types and declarations", () => {
  const folder = scratchFolder();
  for (const name of ["dist", "package.json"]) cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const program = `
    import * as one from "bytefold";
    import * as two from ${JSON.stringify(join(folder, "dist/index.js"))};
    const { error } = two.codec(one.t.uuid).safeDecode(one.encode("a"));
    class Mine extends one.DecodeError {}
    class User { id = 1; password = "secret" }
    one.t.class(User, { id: one.t.int });
    const classes = [one.BytefoldError, one.DecodeError, one.EncodeError, Mine];
    console.log(JSON.stringify([one.t === two.t, classes.map((Class) => error instanceof Class), error.code, two.serialize(new User())]));`;
  expect(JSON.parse(runModule(program))).toEqual([false, [true, true, false, false], "type", { id: 1 }]);
});

test("a user's subclass of an error is told as usual", () => {
  class Mine extends DecodeError {}
  expect([
    new Mine("a") instanceof Mine,
    new Mine("a") instanceof DecodeError,
    new Error("a") instanceof DecodeError,
  ]).toEqual([true, true, false]);
});
