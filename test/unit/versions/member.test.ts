import { deserialize, serialize, t } from "bytefold";
import { versions } from "bytefold/versions";
import { expect, test } from "vitest";
import { failure } from "../../support/helpers.js";

/** A chain in which `old` becomes `next`, besides the given fields. */
const chain = (before, after, added = {}) =>
  versions(t.object({ ...before, old: t.int })).next(t.object({ ...after, next: t.int }), {
    up: ({ old, ...rest }) => ({ ...rest, ...added, next: old }),
    down: ({ next, ...rest }) => ({ ...rest, old: next }),
  });
const [id, kind] = [t.int, t.literal("a")];
const Keyed = t.object({ z: t.int });
const Keyless = t.object({ note: t.string.optional() });
const Tagged = t.object({ kind: t.literal("z") });

test.each([
  ["lacks the key", () => [chain({}, {}), Keyed]],
  ["would go to a member without keys", () => [chain({}, {}).writing(1), Keyless]],
  ["may lack the key", () => [chain({ id: id.optional() }, { id }), Keyed]],
  ["has another member's key", () => [chain({ id, z: id }, { id }), Keyed]],
  ["lacks the tag", () => [chain({}, { kind }), Tagged]],
  ["may lack the tag", () => [chain({ kind: kind.optional() }, { kind }), Tagged]],
  ["has another member's tag", () => [chain({ kind: t.literal("z") }, { kind }).check(() => true), Tagged]],
])("a union refuses a chain whose old version %s", (_, members) => {
  expect(failure(() => t.union(members()))).toMatchObject({
    name: "DefinitionError",
    message: expect.stringContaining("version 1 of a chain differs from its newest"),
  });
});

test.each([
  ["a key that all versions have", chain({ id }, { id }), Keyed, { id: 1 }, {}],
  ["a tag that all versions have", chain({ kind }, { kind }), Tagged, { kind: "a" }, {}],
  ["a tag that may be absent", chain({}, { kind: kind.optional() }), Tagged, {}, {}],
  ["a trial", chain({}, {}), Keyed, {}, { match: "first" }],
  ["its kind", chain({}, {}), t.string, {}, {}],
])("a union tells a chain by %s", (_, Chain, Other, fields, options) => {
  const Either = t.union([Chain.writing(1), Other], options);
  expect(serialize({ ...fields, next: 5 }, Either)).toEqual({ ...fields, old: 5 });
  expect(deserialize({ ...fields, old: 5 }, Either)).toEqual({ ...fields, next: 5 });
});

test("a union tells a chain by a tag's earlier name", () => {
  const Renamed = chain({ type: kind }, { kind: kind.alsoNamed("type") }, { kind: "a" });
  expect(deserialize({ type: "a", old: 5 }, t.union([Renamed, Tagged]))).toEqual({ kind: "a", next: 5 });
});
