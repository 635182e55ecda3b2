import { Model, t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";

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

everywhere("classes", ({ written }) => {
  test('missing: "skip" leaves out an unset field that has an initializer', () => {
    class Line {
      quantity = 1;
    }
    const type = t.class(Line, { quantity: t.int });
    expect(written(type, Object.assign(new Line(), { quantity: undefined }), { missing: "skip" })).toEqual({});
  });
});

everywhere("options", ({ make, roundTrip, read, written }) => {
  test("omitNull leaves out only nulls that no default would replace", () => {
    const maybe = t.int.nullable();
    class Row {
      withNull = null;
      withOne = 1;
    }
    const fields = {
      required: maybe,
      optional: maybe.optional(),
      nullDefault: maybe.default(null),
      oneDefault: maybe.default(1),
      withNull: maybe,
      withOne: maybe.optional(),
    };
    const value = Object.fromEntries(Object.keys(fields).map((name) => [name, null]));
    expect(Object.keys(written(t.class(Row, fields), value, { omitNull: true }))).toEqual([
      "required",
      "oneDefault",
      "withOne",
    ]);
    expect(written(t.record(maybe), { a: null }, { omitNull: true })).toEqual({ a: null });
    expect(failure(() => make(t.object({ a: t.int.optional() }), { omitNull: true }).encode({ a: null })).code).toBe(
      "type",
    );
  });

  test("missing: skip leaves a field unset", () => {
    const type = t.object({ a: t.int, b: t.int.default(2) }, { missing: "skip" });
    expect(read(type, {})).toStrictEqual({ b: 2 });
    expect(roundTrip(type, { b: 3 })).toStrictEqual({ b: 3 });
  });
});

everywhere("types", ({ roundTrip, read }) => {
  test("optional, nullable and default", () => {
    const type = t.object({ a: t.int.optional(), b: t.int.nullable(), c: t.int.default(3), d: t.int.default(() => 4) });
    expect(read(type, { b: null })).toStrictEqual({ b: null, c: 3, d: 4 });
    expect(failure(() => read(type, {}))).toMatchObject({ code: "missing", path: ["b"] });
    expect(failure(() => read(type, { a: null, b: 1 }))).toMatchObject({ code: "type", path: ["a"] });
  });

  test("outside an object, an absent value is null or left off", () => {
    expect(roundTrip([t.int.optional()], [1, undefined])).toStrictEqual([1, undefined]);
    expect(read(t.tuple([t.int, t.int.default(2)]), [1])).toEqual([1, 2]);
    expect(roundTrip(t.record(t.int.optional()), { a: 1, b: undefined })).toStrictEqual({ a: 1 });
  });
});
