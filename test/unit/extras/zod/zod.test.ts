import { deepStrictEqual } from "node:assert";
import { codec, encode, Model, serialize, t, toJsonSchema } from "bytefold";
import { cache } from "bytefold/cache";
import { fromZod } from "bytefold/zod";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";
import { z as z3 } from "zod3";
import { choices, damaged } from "../../../support/damage.js";
import { everywhere, FORMATS, failure } from "../../../support/helpers.js";
import { outcomeOf } from "../../../support/outcome.js";
import { allowRestarts } from "../../../support/watch-generator.js";
import { zodSamples } from "../../../support/zod-cases.js";

const RUNS = {
  seed: Number(process.env.PROPERTY_SEED ?? 1),
  numRuns: Number(process.env.PROPERTY_RUNS ?? 400),
  endOnFailure: true,
};

describe.each(FORMATS)("against Zod itself, in %s", (coding) => {
  test("what a schema gives comes back equal, and what it refuses is not written", () => {
    const counts = { taken: 0, refused: 0 };
    const property = fc.property(zodSamples, fc.boolean(), ({ schema, input, isPure }, jit) => {
      const made = codec(fromZod(schema), { coding, jit });
      expect(made.compiled).toBe(jit);
      const parsed = z.safeParse(schema, input);
      counts[parsed.success ? "taken" : "refused"]++;
      if (parsed.success) return deepStrictEqual(made.decode(made.encode(parsed.data)), parsed.data);
      // Writing leaves out the keys that a strict object does not have, and nothing else may pass.
      const outcome = outcomeOf(() => made.encode(input));
      if (isPure && outcome.ok) expect(parsed.error.message).toMatch(/unrecognized_keys/);
    });
    fc.assert(property, RUNS);
    expect(Math.min(counts.taken, counts.refused)).toBeGreaterThan(RUNS.numRuns / 10);
  });

  test("decoding never returns what the schema would refuse", () => {
    allowRestarts();
    let decoded = 0;
    const property = fc.property(zodSamples, choices, fc.boolean(), ({ schema, input, isPure }, where, isDamaged) => {
      const type = fromZod(schema);
      const tree = outcomeOf(() => serialize(input, type, { validate: false }));
      const bytes = outcomeOf(() => encode(isDamaged ? damaged(tree.value, where) : tree.value, { coding }));
      if (!isPure || !bytes.ok) return;
      const result = codec(type, { coding }).safeDecode(bytes.value);
      decoded += result.ok;
      if (result.ok) z.parse(schema, result.value);
    });
    fc.assert(property, RUNS);
    expect(decoded).toBeGreaterThan(RUNS.numRuns / 20);
  });
});

everywhere("fromZod", ({ make, read, roundTrip, written }) => {
  test("gives Zod's own message and path for a rule that is not ours", () => {
    const Signup = z
      .object({ name: z.string().min(2, "too short"), password: z.string(), again: z.string() })
      .refine(({ password, again }) => password === again, { error: "they differ", path: ["again"] });
    expect(failure(() => read([fromZod(Signup)], [{ name: "a", password: "", again: "" }])).message).toBe(
      "too short at $[0].name",
    );
    expect(failure(() => make(fromZod(Signup)).encode({ name: "ab", password: "a", again: "b" }))).toMatchObject({
      code: "constraint",
      path: ["again"],
    });
    expect(failure(() => read(fromZod(z.email()), "a")).message).toBe("Invalid email address at $");
  });

  test("never runs a transform", () => {
    let runs = 0;
    const exclaim = (text) => `${text}!${"".repeat(runs++)}`;
    const schema = z.object({ a: z.string().overwrite(exclaim), b: z.string().transform(exclaim).pipe(z.string()) });
    expect(roundTrip(fromZod(schema), schema.parse({ a: "a", b: "b" }))).toEqual({ a: "a!", b: "b!" });
    expect(runs).toBe(2);
  });

  test("holds a tidied string to its format and its tidiness", () => {
    const Mail = fromZod(z.email().toLowerCase());
    expect(["a@example.com", "A@example.com", "a"].map((text) => outcomeOf(() => read(Mail, text)).ok)).toEqual([
      true,
      false,
      false,
    ]);
  });

  test("writes a codec's input side, also in a union", () => {
    const Seconds = z.codec(z.int(), z.date(), {
      decode: (n) => new Date(n * 1000),
      encode: (date) => date.getTime() / 1000,
    });
    const type = fromZod(z.array(z.union([Seconds, z.stringbool()])));
    expect(written(type, [new Date(2000), true])).toEqual([2, "true"]);
    expect(read(type, [2, "no"])).toEqual([new Date(2000), false]);
  });

  test("knows built-in and declared classes", () => {
    class Cat extends Model({ lives: t.int }) {}
    const classes = [Cat, Date, URL, RegExp, Buffer, Float32Array];
    const values = [
      new Cat({ lives: 9 }),
      new Date(0),
      new URL("https://example.com/"),
      /a/,
      Buffer.of(1),
      Float32Array.of(1),
    ];
    expect(roundTrip(fromZod(z.tuple(classes.map((Class) => z.instanceof(Class)))), values)).toStrictEqual(values);
  });

  test("strictness stays with its own object, and defaults are filled in", () => {
    const type = fromZod(
      z.strictObject({ inner: z.object({ n: z.int().prefault(1), tags: z.array(z.string()).default([]) }) }),
    );
    expect(read(type, { inner: { other: 1 } })).toEqual({ inner: { n: 1, tags: [] } });
    expect(failure(() => read(type, { inner: {}, other: 1 })).code).toBe("unknown_key");
  });

  test("asks a refinement outside nullable about null", () => {
    const type = fromZod(
      z.object({
        a: z
          .string()
          .nullish()
          .refine((text) => text !== null),
      }),
    );
    expect([{}, { a: null }].map((tree) => outcomeOf(() => read(type, tree)).ok)).toEqual([true, false]);
  });

  test.each(
    Object.entries({
      unknown: z.unknown(),
      any: mini.any(),
      undefined: z.undefined(),
      void: z.void(),
      literal: z.literal(["a", undefined]),
      union: z.union([z.string(), z.undefined()]),
      wrapped: z.lazy(() => z.unknown().nullable().readonly().describe("a")),
      pipe: z.unknown().pipe(z.string().optional()),
      intersection: z.string().optional().and(z.string().optional()),
      optional: z.unknown().optional(),
      "optional member": z.union([z.undefined(), z.int().optional()]),
    }),
  )("leaves out an undefined %s, and gives its key where Zod needs it", (_, a) => {
    const schema = z.object({ a, b: z.int() });
    for (const whole of [schema, z.object({ a: z.unknown().optional() }).and(schema)]) {
      const type = fromZod(whole);
      expect([written(type, { a: undefined, b: 1 }), written(type, { b: 1 })]).toStrictEqual([{ b: 1 }, { b: 1 }]);
      expect(read(type, { b: 1 })).toStrictEqual(whole.safeParse({ b: 1 }).data ?? whole.parse({ a: undefined, b: 1 }));
    }
  });

  test("leaves a short tuple short, so that it is written as it was", () => {
    for (const last of [z.unknown(), z.union([z.string(), z.undefined()])])
      expect(roundTrip(fromZod(z.tuple([z.int(), last])), [1])).toStrictEqual([1]);
  });

  test("t.partial makes a key that Zod needs optional", () => {
    expect(read(t.partial(fromZod(z.object({ a: z.unknown() }))), {})).toStrictEqual({});
  });

  test("merges the fields that an intersection has twice", () => {
    const schema = z
      .object({ a: z.object({ x: z.int() }), n: z.number().min(1) })
      .and(z.object({ a: z.object({ y: z.date() }), n: z.int().optional() }));
    const value = { a: { x: 1, y: new Date(0) }, n: 2 };
    expect(roundTrip(fromZod(schema), value)).toEqual(value);
    for (const n of [0, 1.5, undefined])
      expect(failure(() => make(fromZod(schema)).encode({ ...value, n })).path).toEqual(["n"]);
  });
});

test.each([
  ["a transform", z.string().transform(Number)],
  ["z.custom", z.custom(() => true)],
  ["a function", z.function()],
  ["a symbol", z.symbol()],
  ["an undeclared class", z.instanceof(class Foreign {})],
])("%s is refused with its path, and can be overridden", (_, part) => {
  const schema = z.object({ list: z.array(part) });
  expect(failure(() => fromZod(schema))).toMatchObject({
    name: "DefinitionError",
    path: ["list", "*"],
    message: expect.stringContaining("overrides"),
  });
  expect(serialize({ list: [1] }, fromZod(schema, { overrides: [[part, t.int]] }))).toEqual({ list: [1] });
});

test("another kind of schema gets a message that says so", () => {
  expect(failure(() => fromZod(z3.string())).message).toMatch(/Zod 3 schema/);
  expect(failure(() => fromZod({ "~standard": { vendor: "valibot" } })).message).toMatch(/schema of valibot/);
  expect(failure(() => serialize("a", fromZod(z.string().refine(async () => true)))).message).toMatch(
    /checks are synchronous/,
  );
  for (const schema of [z.string(), mini.string()]) {
    for (const use of [
      () => encode("a", schema),
      () => t.object({ schema }),
      () => cache(schema),
      () => cache(new Map(), schema),
    ]) {
      expect(failure(use).message).toMatch(/fromZod/);
    }
  }
});

test("descriptions and rules reach JSON Schema", () => {
  const schema = z.object({
    mail: z.email().describe("Where to write"),
    size: z.number().gt(0).max(5, "too large"),
    tags: z.array(z.string().regex(/^a/)).min(1),
  });
  expect(toJsonSchema(fromZod(schema)).properties).toEqual({
    mail: { type: "string", format: "email", description: "Where to write" },
    size: { type: "number", exclusiveMinimum: 0, maximum: 5 },
    tags: { type: "array", items: { type: "string", pattern: "^a" }, minItems: 1 },
  });
});

test("JSON Schema requires the key of an untyped field", () => {
  const shape = { a: z.unknown(), b: z.any().nullable(), c: z.any().optional(), d: z.any().default(1), e: z.void() };
  expect(toJsonSchema(fromZod(z.object(shape))).required).toEqual(["a", "b"]);
});

test.each([
  [z.partialRecord(z.enum(["a", "b"]), z.int()), { enum: ["a", "b"] }],
  [z.partialRecord(z.union([z.literal(1), z.literal("a")]), z.int()), { enum: ["1", "a"] }],
  [z.record(z.string().regex(/^a/), z.int()), { type: "string", pattern: "^a" }],
  [z.record(z.string(), z.int()), undefined],
])("JSON Schema has the keys of a record (%#)", (schema, names) => {
  expect(toJsonSchema(fromZod(schema)).propertyNames).toEqual(names);
});
