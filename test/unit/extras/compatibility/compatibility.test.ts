import { Model, t } from "bytefold";
import { breakingChanges, shapeOf } from "bytefold/compatibility";
import { versions } from "bytefold/versions";
import { fromZod } from "bytefold/zod";
import { Temporal } from "temporal-polyfill";
import { expect, test } from "vitest";
import { z } from "zod";
import { failure } from "../../../support/helpers.js";

const o = t.object;
const row = (fields, options) => o(fields, { layout: "array", ...options });
const lift = { version: 2, migrations: { 1: (tree) => tree } };
const [Cat, Dog] = [o({ lives: t.int }), o({ name: t.string })];
const kinded = (kind, fields) => o({ kind: t.literal(kind), ...fields });
const first = (...members) => t.union(members, { match: "first" });
const Day = t.temporal(Temporal.PlainDate);
const treeOf = (value) => {
  const Tree = o({ value, children: [t.lazy(() => Tree)] });
  return Tree;
};
const same = { up: (value) => value, down: (value) => value };
const Pet = versions(Cat).next(Dog, same);
const open = (members) => t.union(members, { others: "unknown" });
const tried = (first) => t.union([first, o({ z: t.int })], { match: "first" });
const retagged = (kind) => o({ type: t.literal(kind).alsoNamed("kind") });
class Job {
  id = "";
  retries = 3;
}
t.class(Job, { id: t.string, retries: t.int });

test.each([
  ["an optional field is added", Cat, t.extend(Cat, { name: t.string.optional() })],
  ["a field with a default is added", Cat, t.extend(Cat, { name: t.string.default("") })],
  ["a field with an initializer is added", o({ id: t.string }), Job],
  ["a field is dropped", o({ a: t.int, b: t.int }), o({ b: t.int })],
  ["fields change places in a map", o({ a: t.int, b: t.int }), o({ b: t.int, a: t.int })],
  ["a property is renamed and keeps its wire name", o({ name: t.string }), o({ title: t.string.alias("name") })],
  ["an object becomes a class", Cat, class extends Model({ lives: t.int }) {}],
  ["a field becomes optional and nullable", Cat, o({ lives: t.int.nullable().optional() })],
  ["an optional field goes last in array layout", row({ a: t.int }), row({ a: t.int, b: t.int.optional() })],
  ["a field is renamed in array layout", row({ a: t.int, b: t.int }), row({ a: t.int, c: t.int })],
  ["the last field is dropped in array layout", row({ a: t.int, b: t.int }), row({ a: t.int })],
  [
    "an int becomes a number, a bigint or a decimal",
    t.tuple([t.int, t.int, t.int]),
    t.tuple([t.number, t.bigint, t.decimal]),
  ],
  [
    "bounds are loosened",
    o({ n: t.int.min(1).max(5), s: t.string.max(3) }),
    o({ n: t.number.min(0), s: t.string.min(0).max(9) }),
  ],
  ["a pattern stays", t.string.pattern(/a/).max(2), t.string.pattern(/a/)],
  ["a bound is not checked", t.int, shapeOf(t.int.min(1), { validate: false })],
  ["an enum grows", t.enum(["a"]), t.enum(["b", "a"])],
  ["an enum becomes a string that fits it", t.enum(["a", "ab"]), t.string.max(2).pattern(/^a/)],
  ["a string gains a date beside it", t.string, t.union([t.string, t.date])],
  ["a number gains a bigint beside it", t.number, t.union([t.number, t.bigint])],
  ["an object gains a longer one beside it", Cat, t.union([Cat, t.extend(Cat, { at: t.date })])],
  ["a tag becomes optional", kinded("a", {}), t.union([o({ kind: t.literal("a").optional() }), kinded("b", {})])],
  ["a member that is tried last is added", first(t.uuid, t.email), first(t.uuid, t.email, t.string)],
  ["a Temporal bound is loosened", Day.min("2024-01-02"), Day.min("2024-01-01")],
  ["a UUID becomes a string", t.uuid, t.string],
  ["a Set becomes an array", t.set(t.int), [t.int]],
  ["a record becomes a Map", t.record(t.int), t.map(t.string, t.number)],
  ["a type becomes a union", Cat, t.union([t.string, Cat])],
  ["a union gains a member", t.union({ cat: Cat }), t.union({ dog: Dog, cat: Cat })],
  [
    "a fallback takes a member that is gone",
    t.union({ cat: Cat, dog: Dog }),
    t.union({ cat: Cat }, { fallback: t.any }),
  ],
  ["a member is split by its literal", o({ kind: t.enum(["a", "b"]) }), t.union([kinded("a"), kinded("b")])],
  ["a recursive type is widened", treeOf(t.int), treeOf(t.number)],
  ["a version comes with its migration", Cat, o({ name: t.string }, lift)],
  ["version 1 is stated", Cat, o({ lives: t.int }, { version: 1 })],
  ["the reader casts", t.int, shapeOf(t.string, { coerce: true })],
  ["dates become text", t.date, shapeOf(t.date, { dates: "iso" })],
  [
    "nulls are left out, and come back",
    o({ a: t.int.nullable().default(null) }, { omitNull: true }),
    o({ a: t.int.nullable().default(null) }),
  ],
  [
    "old code keeps what new code wrote",
    o({ a: t.int }, { unknownKeys: "keep" }),
    o({ a: t.int, b: t.int.optional() }),
  ],
  ["a Zod rule is loosened", fromZod(z.int().positive().multipleOf(4)), fromZod(z.number().min(1).multipleOf(2))],
  ["the reader takes anything", Cat, t.any],
  ["a chain reads its first version", Cat, Pet],
  ["a chain writes its first version", Pet.writing(1), Cat],
  ["a chain that writes an old version reads the new", Pet, Pet.writing(1)],
  ["a chain reads what version and migrations wrote", o({ name: t.string }, lift), Pet.next(Cat, same)],
  ["a chain goes on from migrations", Cat, versions(o({ name: t.string }, lift)).next(Cat, same)],
  ["a member becomes a chain", t.union({ pet: Cat }), t.union({ pet: Pet })],
  ["a member writes its first version", t.union({ pet: Pet.writing(1) }), t.union({ pet: Cat })],
  ["a tried member writes its first version", tried(Pet.writing(1)), tried(Pet.writing(1))],
  ["a tried member becomes a chain", tried(Cat), tried(Pet.writing(1))],
  ["a tried member's chain is rolled back", tried(Pet.writing(1)), tried(Cat)],
  ["a field is read under its old name", Dog, o({ title: t.string.alsoNamed("name") }, { unknownKeys: "reject" })],
  ["a field is read under its next name", o({ name: t.string.alias("n") }), o({ name: t.string.alsoNamed("n") })],
  ["one of two names is written", o({ a: t.int.optional(), b: t.int }), o({ a: t.int.alsoNamed("b") })],
  ["a member's key is renamed", t.union([Cat, Dog]), t.union([Cat, o({ title: t.string.alsoNamed("name") })])],
  ["a tag is renamed", t.union([kinded("a", {}), kinded("b", {})]), t.union([retagged("a"), retagged("b")])],
  ["others takes a new member", open({ cat: Cat, dog: Dog }), open({ cat: Cat })],
  ["a union gains others before its readers do", open({ cat: Cat }), t.union({ cat: Cat })],
  ["an optional item is widened", [t.int.optional()], [t.number.optional()]],
  ["a nullable item becomes optional too", [t.int.nullable()], [t.int.nullable().optional()]],
  ["a record's absent values were never written", t.record(t.int.optional()), t.record(t.int.nullable())],
])("safe: %s", (_, writer, reader) => {
  expect(breakingChanges(writer, reader)).toEqual([]);
});

test.each([
  ["a required field is added", Cat, t.extend(Cat, { name: t.string }), "name", /add a default/],
  ["an optional field becomes required", t.partial(Cat), Cat, "lives", /may leave it out; add a default/],
  [
    "an optional field is renamed",
    o({ note: t.string.optional() }),
    o({ memo: t.string.optional() }),
    "memo",
    /\.alias\("note"\)/,
  ],
  [
    "the naming changes",
    o({ userId: t.int.optional() }),
    shapeOf(o({ userId: t.int.optional() }), { naming: "snake_case" }),
    "user_id",
    /"userId"/,
  ],
  ["aliases are swapped", o({ a: t.int, b: t.int }), o({ a: t.int.alias("b"), b: t.int.alias("a") }), "b a", /alias/],
  [
    "unknown keys are refused",
    o({ a: t.int, b: t.int }),
    o({ a: t.int }, { unknownKeys: "reject" }),
    "b",
    /refuses unknown keys/,
  ],
  [
    "two strings are swapped in array layout",
    row({ a: t.string, b: t.string }),
    row({ b: t.string, a: t.string }),
    "b a",
    /position 1.*position 0/,
  ],
  [
    "a field goes first in array layout",
    row({ a: t.int }),
    row({ b: t.int.optional(), a: t.int }),
    "a",
    /put a new field last/,
  ],
  [
    "absence gets another mark",
    row({ a: t.int.optional(), b: t.int }),
    row({ a: t.int.nullable().optional(), b: t.int }),
    "a",
    /absence/,
  ],
  [
    "the layout changes",
    Cat,
    shapeOf(Cat, { layout: "array" }),
    "",
    /object is written, and object in array layout is read/,
  ],
  [
    "a number becomes an int",
    [o({ n: t.number })],
    [o({ n: t.int })],
    "*.n",
    /number is written, and int is read; .*raise the version/,
  ],
  ["NaN meets a member for text", t.number, t.union([t.number, t.date]), "", /\.finite\(\)/],
  ["a bigint becomes an int", t.bigint, t.int, "", /bigint is written/],
  ["null is no longer taken", o({ a: t.int.nullable() }), o({ a: t.int.optional() }), "a", /make it nullable/],
  [
    "a null that is left out meets a default",
    o({ a: t.int.nullable().optional() }, { omitNull: true }),
    o({ a: t.int.nullable().default(1) }),
    "a",
    /omitNull/,
  ],
  ["a bound is tightened", t.int.min(0), t.int.min(1), "", /at least 1.*loosen/],
  ["a length is bounded", t.string, t.string.max(5), "", /a length of at most 5/],
  [
    "a bigint's bound is tightened",
    t.bigint.max(2n ** 70n + 1n),
    t.bigint.max(2n ** 70n),
    "",
    /at most 1180591620717411303424/,
  ],
  ["a date is bounded", t.date, t.date.min("2020-01-01"), "", /no earlier than 2020/],
  ["Zod asks for a format", fromZod(z.string()), fromZod(z.email()), "", /the format email/],
  ["Zod excludes a bound", fromZod(z.int().min(0)), fromZod(z.int().positive()), "", /more than 0/],
  ["a pattern is added", t.string, t.string.pattern(/a/i), "", /matches \/a\/i/],
  ["the writer skips its rules", shapeOf(t.int.min(1), { validate: false }), t.int.min(1), "", /at least 1/],
  ["an enum loses a value", t.enum(["a", "b"]), t.enum(["a"]), "", /"b" is written.*add that value/],
  ["a date is left to an untyped rest", o({ at: t.date }), o({}, { rest: t.any }), "at", /any value is read/],
  [
    "a cast would put a default in a null's place",
    o({ n: t.int.nullable() }),
    o({ n: t.int.default(1) }, { coerce: true }),
    "n",
    /null is written/,
  ],
  ["a member is left to one with no key", t.union([Cat, Dog, o({})]), t.union([Cat, o({})]), "", /no member/],
  [
    "a new member's key may be among another's rest",
    t.union([Cat, o({}, { rest: t.string })]),
    t.union([Cat, o({ error: t.int }), o({}, { rest: t.string })]),
    "",
    /no member/,
  ],
  ["a mark is no longer known", t.union([t.string, t.date]), t.string, "", /marked as "Date"/],
  ["a date gains a string beside it", t.date, t.union([t.string, t.date]), "", /string is read/],
  [
    "a member that is tried first may take another's values",
    first(o({ at: t.string }), Cat),
    first(o({ at: t.date }), o({ at: t.string }), Cat),
    "",
    /may be taken by a member/,
  ],
  ["a Temporal bound is tightened", Day.min("2024-01-01"), Day.min("2024-01-02"), "", /at least 2024-01-02/],
  ["a string becomes a UUID", t.string, t.uuid, "", /UUID is read/],
  ["an array becomes a Set", [t.int], t.set(t.int), "", /Set is read/],
  ["a typed array changes its width", t.typedArray(Int16Array), t.typedArray(Int32Array), "", /Int32Array/],
  [
    "a union loses a member",
    t.union({ cat: Cat, dog: Dog }),
    t.union({ cat: Cat }),
    "type",
    /"dog".*give the union a fallback/,
  ],
  [
    "a union's tag is renamed",
    t.union({ cat: Cat }),
    t.union({ cat: Cat }, { tag: "kind", fallback: t.any }),
    "kind",
    /no tag/,
  ],
  [
    "a member changes beside a fallback",
    t.union({ cat: Cat }),
    t.union({ cat: Dog }, { fallback: t.any }),
    "name",
    /requires/,
  ],
  [
    "an object has the keys of two members",
    o({ lives: t.int, name: t.string }),
    t.union([Cat, Dog]),
    "",
    /exactly one of the keys/,
  ],
  ["a recursive type is narrowed", treeOf(t.number), treeOf(t.int), "value", /int is read/],
  ["a type in two places changes", o({ a: Cat, b: Cat }), o({ a: Dog, b: Dog }), "a.name b.name", /requires/],
  ["a version has no migration", Cat, o({ lives: t.int }, { version: 2 }), "", /add migrations\[1\]/],
  ["the writer's version is newer", o({ lives: t.int }, lift), Cat, "", /deploy the new readers before/],
  ["array layout gains a version", row({ a: t.int }), row({ a: t.int }, lift), "", /first item/],
  ["a chain's first version is not what was stored", Cat, versions(Dog).next(Cat, same), "name", /requires/],
  ["a chain's middle version has changed", Pet, versions(Cat).next(Cat, same).next(Dog, same), "lives", /requires/],
  ["a chain writes its newest version too early", Pet, Cat, "", /\.writing\(1\)/],
  ["a chain writes what old code does not read", Pet.writing(1), Dog, "name", /requires/],
  [
    "a chain has dropped a version",
    Cat,
    versions(o({}, { version: 2 })).next(Dog, same),
    "",
    /no migration from it; keep version 1 in the chain/,
  ],
  ["a chain has dropped all earlier versions", Cat, versions(o({}, { version: 2 })), "", /keep version 1 in the chain/],
  [
    "a tried chain's first version takes another member's data",
    tried(Cat),
    tried(versions(t.partial(Cat)).next(Dog, same)),
    "",
    /reads it differently/,
  ],
  ["an old name holds another type", Cat, o({ name: t.string.alsoNamed("lives") }), "name", /int is written/],
  ["an old name may be left out", t.partial(Cat), o({ n: t.int.alsoNamed("lives") }), "n", /may leave it out/],
  ["a new name is written too early", o({ n: t.int.alsoNamed("lives") }), Cat, "lives", /\.alsoNamed\("n"\)/],
  ["a member changes beside others", open({ cat: Cat }), open({ cat: Dog }), "name", /requires/],
  ["a null item would be read as undefined", [t.string.nullable()], [t.string.optional()], "*", /as undefined/],
  ["an absent item would be read as null", [t.string.optional()], [t.string.nullable()], "*", /absent value/],
  ["a null value would be read as undefined", t.record(t.null), t.record(t.int.optional()), "*", /as undefined/],
  ["the coding changes", shapeOf(Cat, { coding: "json" }), shapeOf(Cat, { coding: "msgpack" }), "", /json is written/],
])("breaking: %s", (_, writer, reader, paths, message) => {
  const findings = breakingChanges(writer, reader);
  expect(findings.map(({ path }) => path.join(".")).join(" ")).toBe(paths);
  expect(findings[0].message).toMatch(message);
});

test("a type that is used very often is compared in little time, and its findings are bounded", () => {
  const doubled = (leaf) => {
    let type = o({ leaf });
    for (let level = 0; level < 40; level++) type = o({ left: type, right: type });
    return type;
  };
  expect(breakingChanges(doubled(t.int), doubled(t.number))).toEqual([]);
  expect(breakingChanges(doubled(t.number), doubled(t.int))).toHaveLength(100);
});

test.each([
  [{ bytefoldShape: 2 }, /needs a newer bytefold/],
  [{ bytefoldShape: 1 }, /damaged/],
  [{ bytefoldShape: 1, type: { kind: "object" } }, /damaged/],
  [undefined, /the writer/],
])("%j is refused", (shape, message) => {
  expect(failure(() => breakingChanges(shape, Cat))).toMatchObject({
    name: "DefinitionError",
    message: expect.stringMatching(message),
  });
});
