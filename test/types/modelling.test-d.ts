// Checked by the type checker alone: `npm run typecheck`.
import type { StandardJSONSchemaV1 } from "@standard-schema/spec";
import { codec, encode, type Infer, Model, type Type, t } from "bytefold";
import { cache } from "bytefold/cache";
import { dumps } from "bytefold/json";
import { toMessage } from "bytefold/queue";
import { fromZod } from "bytefold/zod";
import { expectTypeOf } from "vitest";
import { z } from "zod";
import * as mini from "zod/mini";

declare function inferred<S>(type: S): Infer<S>;

const User = t.object({ id: t.int, name: t.string, note: t.string.optional(), extra: t.any });
class Account extends Model({ id: t.int, secret: t.string }) {
  greet(): string {
    return "hello";
  }
}

expectTypeOf(inferred(t.pick(User, ["id", "note"]))).toEqualTypeOf<{ id: number; note?: string | undefined }>();
expectTypeOf(inferred(t.omit(Account, ["secret"]))).toEqualTypeOf<{ id: number }>();
expectTypeOf(inferred(t.partial(Account))).toEqualTypeOf<{ id?: number; secret?: string }>();
expectTypeOf(inferred(t.extend(Account, { id: t.uuid, level: t.int }))).toEqualTypeOf<{
  secret: string;
  id: string;
  level: number;
}>();
expectTypeOf(inferred(t.tuple([t.email.pattern(/a/), t.error, t.date.min(new Date()).describe("")]))).toEqualTypeOf<
  [string, Error, Date]
>();
expectTypeOf(inferred(t.object({ a: t.number.optional().finite() }))).toEqualTypeOf<{ a?: number | undefined }>();
// @ts-expect-error: misspelt
t.pick(User, ["nmae"]);
// @ts-expect-error: a method is no field
t.omit(Account, ["greet"]);
encode(new Account({ id: 1, secret: "" }), t.pick(Account, ["id"]));

export const standard: StandardJSONSchemaV1<unknown, Infer<typeof User>> = User;

type Json = string | Json[] | { [key: string]: Json };
declare const JsonType: Type<Json>;
const Deep = t.object({
  tags: [t.string],
  pair: t.tuple([t.int, [t.int]]),
  map: t.map(t.string, t.set(t.date)),
  json: JsonType,
});
declare const frozen: {
  readonly tags: readonly string[];
  readonly pair: readonly [number, readonly number[]];
  readonly map: ReadonlyMap<string, ReadonlySet<Date>>;
  readonly json: readonly string[];
};
encode(frozen, Deep);
dumps(frozen, Deep);
toMessage(frozen, Deep);
codec(Deep).encode(frozen);
cache(Deep).set("key", frozen);
// @ts-expect-error: still checked
encode({ ...frozen, tags: [1] as const }, Deep);
expectTypeOf(codec(t.int).safeDeserialize(1)).toExtend<{ ok: true; value: number } | { ok: false }>();

const Schema = z.object({
  at: z.date(),
  size: z.string().transform(Number).pipe(z.number()),
  tag: z.string().default(""),
});
expectTypeOf(inferred(fromZod(Schema))).toEqualTypeOf<{ at: Date; size: number; tag: string }>();
expectTypeOf(inferred(fromZod(mini.array(mini.bigint())))).toEqualTypeOf<bigint[]>();

// A JSON column, as Prisma declares one, can be written as it is.
type Column = string | number | boolean | null | { [Key in string]?: Column } | Column[];
declare const row: { settings: Column };
encode(row, t.object({ settings: t.json }));
// @ts-expect-error a Date is no JSON
encode({ settings: new Date() }, t.object({ settings: t.json }));

// A type that is wider than JSON still takes read-only values.
type Wide = null | boolean | number | string | Date | Wide[] | { [key: string]: Wide };
declare const WideType: Type<Wide>;
declare const dates: readonly Date[];
encode(dates, WideType);
