import { t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";

everywhere("t.error", ({ make, read, roundTrip, written }) => {
  test("comes back as its built-in class, with its stack and causes", () => {
    const error = new RangeError("outer", { cause: new TypeError("inner", { cause: { code: 1 } }) });
    const back = roundTrip(t.error, error, { naming: (name) => `${name}!`, layout: "array" });
    expect([back.constructor, back.cause.constructor]).toEqual([RangeError, TypeError]);
    expect([back.message, back.stack, back.cause.stack, back.cause.cause]).toEqual([
      "outer",
      error.stack,
      error.cause.stack,
      { code: 1 },
    ]);
    expect(Object.keys(written(t.error, error))).toEqual(["name", "message", "stack", "cause"]);
  });

  test("of another name is an Error with that name, and no stack is invented", () => {
    const back = read(t.error, { name: "constructor", message: "a" });
    expect([back.constructor, back.name, back.stack, "cause" in back]).toEqual([
      Error,
      "constructor",
      undefined,
      false,
    ]);
  });

  test("is refused where its cause would change or never end", () => {
    const endless = new Error("a");
    endless.cause = endless;
    for (const error of [endless, new Error("a", { cause: { name: "a", message: "b" } })]) {
      expect(failure(() => make(t.error).encode(error)).code).toBe("type");
    }
  });
});
