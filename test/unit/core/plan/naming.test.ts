import { codec, serialize, t } from "bytefold";
import { expect, test } from "vitest";
import { everywhere, failure } from "../../../support/helpers.js";

test.each([
  ["snake_case", "user_id http_server line1 utf8_text _id first_name"],
  ["kebab-case", "user-id http-server line1 utf8-text _id first-name"],
  ["camelCase", "userID httpServer line1 utf8Text _id firstName"],
  [(name) => name.toUpperCase(), "USERID HTTPSERVER LINE1 UTF8TEXT _ID FIRST_NAME"],
])("naming %s", (naming, expected) => {
  const names = ["userID", "HTTPServer", "line1", "utf8Text", "_id", "first_name"];
  const fill = (value) => Object.fromEntries(names.map((name) => [name, value]));
  expect(Object.keys(serialize(fill(1), t.object(fill(t.int)), { naming })).join(" ")).toBe(expected);
});

test("two fields with one wire name are refused", () => {
  const type = t.object({ inner: t.object({ userId: t.int, user_id: t.int }) });
  expect(failure(() => codec(type, { naming: "snake_case" })).message).toBe(
    'fields "userId" and "user_id" have the same wire name "user_id" at $.inner.user_id',
  );
  expect(failure(() => codec(t.object({ a: t.int.alias("b"), b: t.int }))).name).toBe("DefinitionError");
});

everywhere("options", ({ read, written }) => {
  test("naming reaches nested types until one sets its own, and spares record keys and aliases", () => {
    const Shared = t.object({ myKey: t.int });
    const type = t.object({
      firstOne: Shared,
      ownOne: t.object({ inOwn: Shared }, { naming: "kebab-case" }),
      byName: t.record(t.int),
      other: t.int.alias("otherName"),
    });
    const value = { firstOne: { myKey: 1 }, ownOne: { inOwn: { myKey: 2 } }, byName: { someKey: 3 }, other: 4 };
    const tree = {
      first_one: { my_key: 1 },
      own_one: { "in-own": { "my-key": 2 } },
      by_name: { someKey: 3 },
      otherName: 4,
    };
    expect(written(type, value, { naming: "snake_case" })).toEqual(tree);
    expect(read(type, tree, { naming: "snake_case" })).toEqual(value);
  });
});
