// A strict user's module, with declarations emitted: every inferred type must have a name that it can reach.
import {
  codec,
  decode,
  field,
  type Infer,
  Model,
  serializable,
  type Type,
  type TypeLike,
  t,
  toJsonSchema,
  valueSchema,
} from "bytefold";
import { cache } from "bytefold/cache";
import { couch } from "bytefold/couchdb";
import * as json from "bytefold/json";
import * as msgpack from "bytefold/msgpack";
import { toMessage } from "bytefold/queue";
import { compute, from, mapper, nested, select, view } from "bytefold/reshape";
import { versions } from "bytefold/versions";
import * as yaml from "bytefold/yaml";

@serializable()
export class Line {
  @field(t.string) sku!: string;
  // @ts-expect-error: the annotation disagrees
  @field(t.int) quantity!: string;
}

export class Bar extends Model({ count: t.int.default(1), at: t.date }) {}
export const Order = t.object({ lines: [Line], bar: Bar, note: t.string.optional(), link: t.url, grid: t.ndarray });
export function Page<T>(item: Type<T>) {
  return t.object({ items: t.array(item) });
}
export const orders = codec(Order);
export const order: Infer<typeof Order> = decode(new Uint8Array(0), Order);
export const bytes = orders.encode(order);
export const cached = cache(new Map(), Order);
export const message = toMessage(order, Order);
export const documents = couch({ insert: async () => ({ id: "", rev: "" }), get: async () => null }, Order);
export const texts: string[] = [json.dumps(order, Order), yaml.dumps(order, Order)];
export const sku: string | undefined = msgpack.loads(bytes, Order).lines[0]?.sku;
export const picked: { next: number } = select(order.bar, [{ next: compute((bar) => bar.count + 1) }]);
export const brief = view(["note", { all: from("lines") }]);
export const rename = mapper({ lines: nested("items", { sku: true }) });

// @ts-expect-error: misspelt
select(order, ["ntoe"]);

export const schema = toJsonSchema(Order);
export const checked = valueSchema(Order);
export const own = { ...t, money: t.decimal };
export const withId = <F extends Record<string, TypeLike>>(fields: F) => t.object({ ...fields, id: t.int });
export const modelOf = <F extends Record<string, TypeLike>>(fields: F) => Model(fields);
export const paged = <S extends TypeLike>(item: S) => Model({ items: t.array(item), first: t.tuple([item]) });
export const patchOf = <S extends Type<object>>(type: S) => t.partial(type);
export const codecOf = <S extends TypeLike>(type: S) => ({ ...codec(type) });
export class Light extends json.Model({ at: json.t.date }) {}
export const Unnamed = class extends Model({ count: t.int }) {};
export const functions = { Model, light: json.Model, dumps: json.dumps, loads: json.loads };
export const cacheMethods = { ...cached };

export const Counted = versions(t.object({ at: t.date })).next(Bar, { up: ({ at }) => new Bar({ at }) });
export const Events = t.union({ counted: Counted.writing(2), idle: t.object({}) }, { others: "unknown" });

const logged =
  <Args extends unknown[], Result>(work: (...args: Args) => Result) =>
  (...args: Args) =>
    work(...args);
export const loggedCache = logged(cache);
