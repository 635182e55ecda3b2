import { t, valueSchema } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";

everywhere("t.json", ({ make, read, roundTrip }) => {
  test("keeps any JSON value, whatever the settings", () => {
    const value = { user_name: [null, true, 1.5, "1.10", "NaN", { $type: "Date", $value: {} }], "": [] };
    const options = { naming: "camelCase", omitNull: true, coerce: true, converters: [[t.string, t.uuid]] };
    expect(roundTrip(t.json, { ...value, none: null }, options)).toStrictEqual({ ...value, none: null });
  });

  test.each([[new Date(0)], [1n], [undefined], [Number.NaN], [new Set()], [new Uint8Array(1)], [new URL("a:b")]])(
    "refuses %o with its path",
    (part) => {
      expect(failure(() => make(t.json).encode({ list: [part] })).path).toEqual(["list", 0]);
    },
  );

  test("does not round an integer that it reads", () => {
    expect(failure(() => read(t.json, { id: 2n ** 60n + 1n })).path).toEqual(["id"]);
  });
});

test("a JSON value is copied", () => {
  const value = { list: [{}] };
  const { value: copy } = valueSchema(t.json)["~standard"].validate(value);
  expect([copy, copy.list[0] === value.list[0]]).toEqual([value, false]);
});
