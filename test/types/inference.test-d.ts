// Checked by the type checker alone: `npm run typecheck`.
import { codec, decode, encode, field, type Infer, Model, serializable, type Type, t } from "bytefold";
import { dumps, loads } from "bytefold/json";
import { Temporal } from "temporal-polyfill";
import { expectTypeOf } from "vitest";

declare const bytes: Uint8Array;
declare function inferred<S>(type: S): Infer<S>;

enum Level {
  Low,
  High,
}

class Cat extends Model({ lives: t.int.default(9), name: t.string }) {}
class Dog {
  private constructor(readonly tricks: string[]) {}
}

expectTypeOf(inferred(t.tuple([String, Number, Boolean, BigInt, Date, Uint8Array, [Cat]]))).toEqualTypeOf<
  [string, number, boolean, bigint, Date, Uint8Array, Cat[]]
>();
expectTypeOf(inferred(t.tuple([t.null], t.int))).toEqualTypeOf<[null, ...number[]]>();
expectTypeOf(inferred(t.enum(Level))).toEqualTypeOf<Level>();
expectTypeOf(inferred(t.enum(["a", 1]))).toEqualTypeOf<"a" | 1>();
expectTypeOf(inferred(t.map(t.uuid, t.set(t.literal(true))))).toEqualTypeOf<Map<string, Set<true>>>();
expectTypeOf(inferred(t.record([t.url]))).toEqualTypeOf<Record<string, URL[]>>();
expectTypeOf(inferred(t.temporal(Temporal.PlainDate))).toEqualTypeOf<Temporal.PlainDate>();
expectTypeOf(inferred(t.typedArray(Float32Array))).toEqualTypeOf<Float32Array>();
expectTypeOf(inferred(t.class(Dog, { tricks: [t.string] }).nullable())).toEqualTypeOf<Dog | null>();
expectTypeOf(
  inferred(t.custom(t.int, { encode: (date: Date) => +date, decode: (time) => new Date(time) })),
).toEqualTypeOf<Date>();

const Fields = t.object({
  required: t.int.min(1),
  optional: t.int.optional().nullable().alias("o"),
  defaulted: t.int.optional().default(1),
  anything: t.any,
  maybeAnything: t.any.optional(),
});
expectTypeOf(inferred(Fields)).toEqualTypeOf<{
  required: number;
  optional?: number | null;
  defaulted: number;
  anything: unknown;
  maybeAnything?: unknown;
}>();

expectTypeOf(inferred(t.union([t.int, Cat], { fallback: t.string }))).toEqualTypeOf<number | Cat | string>();
expectTypeOf(inferred(t.union({ cat: Cat, box: t.object({ size: t.int }) }, { tag: "is" }))).toEqualTypeOf<
  Cat | { is: "box"; size: number }
>();

interface Node {
  children: Node[];
}
const Node: Type<Node> = t.object({ children: [t.lazy(() => Node)] });
const Page = <T>(item: Type<T>) => t.object({ items: t.array(item) });
expectTypeOf(decode(bytes, Page(Node)).items).toEqualTypeOf<Node[]>();

expectTypeOf(decode(bytes, [Cat], { coding: "auto" })).toEqualTypeOf<Cat[]>();
expectTypeOf(decode(bytes, { coding: "json+gzip" })).toBeUnknown();
expectTypeOf(codec(Cat).decode(bytes)).toEqualTypeOf<Cat>();
expectTypeOf(Cat.decode(bytes)).toEqualTypeOf<Cat>();
expectTypeOf(loads(dumps(1, t.int), t.int)).toBeNumber();
expectTypeOf(encode(1)).toExtend<Buffer>();
expectTypeOf(new Cat({ name: "a" }).lives).toBeNumber();

// @ts-expect-error: the value does not fit the type
encode("1", t.int);
// @ts-expect-error: there is no such coding
encode(1, { coding: "xml" });
// @ts-expect-error: the default does not fit the type
t.int.default("1");
// @ts-expect-error: name is required
new Cat({});

@serializable()
export class Annotated {
  @field(t.int) count = 1;
  @field(t.string.optional()) note?: string;
  @field(t.string.default("")) defaulted?: string;
  @field([Cat]) cats: readonly Cat[] = [];
  @field(t.any) meta!: Record<string, unknown>;
  @field(t.enum(Level)) level = Level.Low;
  @field(t.literal("a")) readonly kind = "a";
  @field(t.lazy(() => Annotated).nullable()) parent: Annotated | null = null;
  @field(t.date) accessor at = new Date();

  // @ts-expect-error: another kind
  @field(t.int) text!: string;
  // @ts-expect-error: the type may be absent
  @field(t.int.optional()) required!: number;
  // @ts-expect-error: the field may be absent
  @field(t.int) optional?: number;
  // @ts-expect-error: the type is wider
  @field(t.string) narrow!: "a" | "b";
  // @ts-expect-error: the type is not a list
  @field(Cat) list!: Cat[];
}
