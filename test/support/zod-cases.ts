import fc from "fast-check";
import { z } from "zod";
import * as mini from "zod/mini";

// A case is a schema and an arbitrary of inputs, of which it takes many and refuses some. `isPure` says
// that it has no transform, so that parsing its own output is a check and nothing more.

const of = (name, schema, inputs, isPure = true) => ({ name, schema, inputs, isPure });
const some = (...values) => fc.constantFrom(...values);
const words = some("", "a", "ab", " a ", "Abc", "😀😀", "abcdef");
const numbers = some(0, 1, 2, -1, 1.5, 10, 2 ** 40, 2 ** 53, Number.NaN, 1 / 0);
const dates = some(new Date(0), new Date(5000), new Date(Number.NaN));

const LEAVES = [
  of("string", z.string(), words),
  of("bounded string", z.string().min(1).max(2), words),
  of("mini string", mini.string().check(mini.minLength(2), mini.regex(/^a/)), words),
  of("own message", z.string().length(2, "two"), words),
  of(
    "formats",
    z.union([z.email(), z.uuid(), z.iso.date()]),
    some("a@example.com", "123e4567-e89b-12d3-a456-426614174000", "2024-02-29", "2023-02-29"),
  ),
  of("url", z.url(), some("https://example.com/a", "nope")),
  of("template", z.templateLiteral(["a", z.int()]), some("a1", "a", "b1")),
  of("tidied", z.string().min(3).trim().toLowerCase(), words, false),
  of("number", z.number(), numbers),
  of("positive", z.number().positive().lte(10), numbers),
  of("int", z.int().multipleOf(2), numbers),
  of("int32", z.int32().brand("Id"), numbers),
  of("bigint", z.bigint().min(0n), some(0n, -1n, 2n ** 70n)),
  of("boolean", z.boolean().describe("A flag"), fc.boolean()),
  of("date", z.date().max(new Date(1000)), dates),
  of("enum", z.enum(["a", "ab"]), words),
  of("literals", z.literal([1, "a", null]), some(1, "a", null, 2)),
  of("bytes", z.instanceof(Uint8Array), fc.uint8Array({ maxLength: 3 })),
  of(
    "refined",
    z.int().refine((n) => n !== 1),
    numbers,
  ),
  of("coerced", z.coerce.number(), some("1", "x", 2), false),
  of(
    "piped",
    z
      .string()
      .transform((text) => text.length)
      .pipe(z.int().min(1)),
    words,
    false,
  ),
  of(
    "preprocessed",
    z.preprocess((text) => `${text}!`, z.string().max(3)),
    words,
    false,
  ),
  of(
    "codec",
    z.codec(z.int(), z.date(), { decode: (n) => new Date(n), encode: (date) => date.getTime() }),
    some(0, 5, 1.5),
    false,
  ),
  of("caught", z.int().min(1).catch(0), numbers, false),
  of(
    "scalars",
    z.union([z.string().min(2), z.int(), z.number().negative(), z.null()]),
    fc.oneof(words, numbers, some(null)),
  ),
];

const record = (model) => fc.record(model, { noNullPrototype: true });
const list = (inputs) => fc.array(inputs, { maxLength: 2 });

function containers(inner) {
  return fc.tuple(inner, inner, fc.nat(15)).map(([a, b, choice]) => {
    const made = (name, schema, inputs, isPure = true) =>
      of(`${name}<${a.name}, ${b.name}>`, schema, inputs, isPure && a.isPure && b.isPure);
    const pair = fc.oneof(record({ a: a.inputs, b: b.inputs }), record({ a: a.inputs }));
    const Node = z.object({
      item: a.schema,
      get next() {
        return z.array(Node);
      },
    });
    return [
      () => made("array", z.array(a.schema).min(1), list(a.inputs)),
      () =>
        made(
          "set",
          z.set(a.schema).max(1),
          list(a.inputs).map((items) => new Set(items)),
        ),
      () =>
        made(
          "map",
          z.map(z.int(), a.schema),
          list(fc.tuple(some(1, 2), a.inputs)).map((pairs) => new Map(pairs)),
        ),
      () =>
        made(
          "tuple",
          z.tuple([a.schema, z.boolean().optional()]),
          fc.oneof(fc.tuple(a.inputs), fc.tuple(a.inputs, fc.boolean())),
        ),
      () =>
        made(
          "rest",
          z.tuple([a.schema], b.schema),
          fc.tuple(a.inputs, list(b.inputs)).map(([first, rest]) => [first, ...rest]),
        ),
      () =>
        made("record", z.record(z.string().min(1), a.schema), list(fc.tuple(words, a.inputs)).map(Object.fromEntries)),
      () =>
        made(
          "enum record",
          z.record(z.enum(["a", "b"]), a.schema),
          fc.oneof(record({ a: a.inputs, b: a.inputs }), record({ a: a.inputs })),
        ),
      () =>
        made(
          "object",
          z.object({ a: a.schema.nullable?.() ?? mini.nullable(a.schema), b: z.optional(b.schema) }),
          pair,
        ),
      () => made("strict", z.strictObject({ a: a.schema }), pair),
      () => made("loose", z.looseObject({ a: a.schema }), record({ a: a.inputs, b: words })),
      () => made("catchall", z.object({ a: a.schema }).catchall(b.schema), pair),
      () =>
        made("default", z.object({ a: a.schema, b: z.string().min(2).default("") }), record({ a: a.inputs }), false),
      () => made("intersection", z.intersection(z.object({ a: a.schema }), z.object({ b: b.schema })), pair),
      () =>
        made(
          "discriminated",
          z.discriminatedUnion("kind", [
            z.object({ kind: z.literal("a"), a: a.schema }),
            z.object({ kind: z.literal("b"), b: b.schema }),
          ]),
          record({ kind: some("a", "b", "c"), a: a.inputs, b: b.inputs }),
        ),
      () =>
        made(
          "keyed",
          z.union([z.strictObject({ a: z.array(a.schema) }), z.strictObject({ b: z.array(b.schema) })]),
          fc.oneof(record({ a: list(a.inputs) }), record({ b: list(b.inputs) })),
        ),
      () =>
        made(
          "recursive",
          z.lazy(() => Node),
          record({ item: a.inputs, next: list(record({ item: a.inputs, next: some([]) })) }),
        ),
    ][choice]();
  });
}

const leaves = fc.constantFrom(...LEAVES);
const shallow = fc.oneof(leaves, containers(leaves));

export const zodSamples = fc
  .oneof(shallow, containers(shallow))
  .chain(({ name, schema, inputs, isPure }) =>
    inputs.map((input) => ({ schema, input, isPure, [fc.toStringMethod]: () => `${name} ${fc.stringify(input)}` })),
  );
