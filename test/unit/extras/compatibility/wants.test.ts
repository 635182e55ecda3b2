import { t } from "bytefold";
import { breakingChanges, shapeOf } from "bytefold/compatibility";
import { fromZod } from "bytefold/zod";
import { expect, test } from "vitest";
import { z } from "zod";

const stored = (schema) => JSON.parse(JSON.stringify(shapeOf(fromZod(schema))));
const changes = (before, after) => breakingChanges(stored(before), fromZod(after));
const keyed = (...keys) => z.partialRecord(z.enum(keys), z.int());

const TIGHTENED = [
  ["a UUID gets a version", z.uuid(), z.uuidv7()],
  ["a GUID becomes a UUID", z.guid(), z.uuid()],
  ["an address gets another pattern", z.email(), z.email({ pattern: z.regexes.html5Email })],
  ["an address must be in lower case", z.email(), z.email().toLowerCase()],
  ["a string must be trimmed", z.string(), z.string().trim()],
  ["a string becomes a URL", z.string(), z.url()],
  ["a URL gets a protocol", z.url(), z.url({ protocol: /^https$/ })],
  ["a token gets an algorithm", z.jwt(), z.jwt({ alg: "HS256" })],
  ["an int gets a width", z.int().min(0), z.uint32()],
  ["a step changes", z.number().multipleOf(0.1), z.number().multipleOf(0.5)],
  ["a bigint gets a step", z.bigint(), z.bigint().multipleOf(2n)],
  ["a bigint literal goes", z.literal([1n, 2n]), z.literal(1n)],
  ["a pattern with flags and a message changes", z.string().regex(/a/i, "no"), z.string().regex(/b/i, "no")],
  ["a template changes", z.templateLiteral(["a", z.email()]), z.templateLiteral(["b", z.email()])],
  ["a format goes from a union", z.union([z.email(), z.uuid(), z.ipv4()]), z.union([z.email(), z.uuid()])],
  ["a union becomes one of its formats", z.union([z.email(), z.uuid()]), z.email()],
  ["a string becomes a union of formats", z.string(), z.union([z.email(), z.uuid()])],
  ["the start of a pipe is tightened", z.string().min(1).pipe(z.string()), z.string().min(2).pipe(z.string())],
  ["a key goes from a partial record", keyed("a", "b"), keyed("a")],
  ["a record's keys get a format", z.record(z.string(), z.int()), z.record(z.uuid(), z.int())],
  ["an object has a key that a record lacks", z.object({ b: z.int() }), keyed("a")],
  [
    "a key goes from an intersection",
    z.intersection(keyed("a", "b"), keyed("c")),
    z.intersection(keyed("a"), keyed("c")),
  ],
];

test.each(TIGHTENED)("against a stored shape, it is reported that %s", (_, before, after) => {
  expect(changes(before, after)).toHaveLength(1);
  expect([changes(before, before), changes(after, after)]).toEqual([[], []]);
});

test.each([
  ["a pattern gets a message", z.string().regex(/a/), z.string().regex(/a/, "no")],
  ["a pattern with flags gets a message", z.string().regex(/a/i), z.string().regex(/a/i, "no")],
  ["a format gets a message", z.uuidv7(), z.uuidv7({ error: "no", abort: true })],
  ["a format is written in the older way", z.email(), z.string().email()],
  ["a union's formats change places", z.union([z.email(), z.uuid()]), z.union([z.uuid(), z.email()])],
  ["a record's keys change places", keyed("a", "b"), keyed("b", "a")],
])("it is safe both ways that %s", (_, before, after) => {
  expect([changes(before, after), changes(after, before)]).toEqual([[], []]);
});

test.each([
  ["a format joins a union", z.union([z.email(), z.uuid()]), z.union([z.email(), z.uuid(), z.ipv4()])],
  ["a format becomes a union", z.email(), z.union([z.email(), z.uuid()])],
  ["a key joins a partial record", keyed("a"), keyed("a", "b")],
  ["an object becomes a record with its keys", z.object({ a: z.int() }), keyed("a", "b")],
  ["a bigint literal is added", z.literal(1n), z.literal([1n, 2n])],
  ["a rule is dropped", z.email().toLowerCase(), z.email()],
])("it is safe that %s", (_, before, after) => {
  expect(changes(before, after)).toEqual([]);
});

test.each([
  ["a field", (id) => t.object({ id: fromZod(id) })],
  ["a picked field", (id) => t.pick(fromZod(z.object({ id, n: z.int() })), ["id"])],
  ["an intersection", (id) => fromZod(z.intersection(z.object({ id }), z.object({ n: z.int() })))],
])("the stored shape of %s shows that Zod had no rule there", (_, typeWith) => {
  expect(breakingChanges(shapeOf(typeWith(z.string())), typeWith(z.string().trim()))).toHaveLength(1);
});

test("a type without Zod has the released shape, and is still seen to lack Zod's rules", () => {
  expect(shapeOf(t.string)).toEqual({ bytefoldShape: 1, type: { kind: "string" } });
  expect(breakingChanges(t.string, fromZod(z.string().trim()))).toHaveLength(1);
});

test("the advice for a changed rule of Zod's allows that it may be looser", () => {
  expect(changes(z.uuidv4(), z.uuid())[0].message).toMatch(
    /if it takes all that the old rule took, make the stored shape again/,
  );
  expect(changes(z.string(), z.string().min(1))[0].message).toMatch(/loosen the rule/);
});

// These are as the release 9cd3219 stored them.
test.each([
  [z.uuidv7(), { format: "uuid" }],
  [z.string().regex(/a/, "no"), { pattern: "/a/" }],
  [z.string().regex(/a/, "no"), { pattern: "/a/u" }],
  [z.string().regex(/a/i, "no"), { format: "regex", isLater: true }],
  [z.url({ protocol: /^https$/ }), { format: "url", isLater: true }],
])("a shape that does not show all rules raises no false alarm: %#", (schema, rule) => {
  const shape = { bytefoldShape: 1, type: { kind: "checked", inner: { kind: "string" }, rules: [rule] } };
  expect([breakingChanges(shape, fromZod(schema)), breakingChanges(fromZod(schema), shape)]).toEqual([[], []]);
  expect(breakingChanges(shape, t.string.pattern(/b/))).toHaveLength(1);
});
