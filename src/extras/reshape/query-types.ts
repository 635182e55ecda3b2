// biome-ignore-all lint/suspicious/noExplicitAny: a view is written before the type of its source is known
import type { Flat } from "../../core/types/type.js";

/** Changes a field's value before it is used. */
type Hook = (value: any, parent: any, name: string) => unknown;

/** Options of `select` and `view`. All but `getters` reach nested queries and views. */
export interface SelectOptions {
  /** For a field that is taken as it is. */
  readonly flat?: Hook;
  /** For a field that a nested query reads. */
  readonly nested?: Hook;
  /** For a field whose items a query reads. */
  readonly iterable?: Hook;
  /** Stand in for the fields of these names, in the outermost object. */
  readonly getters?: { readonly [name: string]: (source: any) => unknown };
  /** Call a method that the query names plainly. Without this, naming one is an error. */
  readonly callMethods?: boolean;
}

export interface From<Name = string, Q = unknown> {
  readonly "~pick": "from";
  readonly name: Name;
  readonly query: Q;
}

export interface Call<Name = string, Args = readonly unknown[]> {
  readonly "~pick": "call";
  readonly name: Name;
  readonly args: Args;
}

export interface Compute<Source = any, Value = unknown, Q = unknown> {
  readonly "~pick": "compute";
  readonly compute: (source: Source) => Value;
  readonly query: Q;
}

export interface Constant<Value = unknown> {
  readonly "~pick": "constant";
  readonly value: Value;
}

export interface ViewParts<Q = unknown, O = unknown> {
  readonly "~view": { readonly query: Q; readonly options: O };
}

/** A reusable query. Call it on a source, or put it in another query. */
export interface View<Q, O> extends ViewParts<Q, O> {
  <T>(source: T & Verdict<Problems<T, Q, O>>): Selected<T, Q, O>;
  /** A view with more fields, and the same options. */
  extend<const More extends Query<any>>(
    fields: More,
  ): View<Q extends readonly unknown[] ? (More extends readonly unknown[] ? [...Q, ...More] : never) : never, O>;
}

type ItemOf<T> = unknown extends T ? T : T extends Iterable<infer Item> ? Item : never;
type Picker<T> = From | Call | Compute<T> | Constant;

/**
 * Gives editors the field names and `compute` its argument. It is lax on purpose: `Problems` does the
 * checking, where it can say what is wrong.
 */
export type Query<T> = ViewParts | readonly (Entry<T> | Query<ItemOf<T>> | NonNullable<unknown>)[];
type Entry<T> =
  | (keyof T & string)
  | (string & {})
  | ({ readonly [K in keyof T]?: Picker<T> | Query<NonNullable<T[K]>> } & {
      readonly [name: string]: Picker<T> | ViewParts;
    });

/** The types of a field's value. A hook may turn it into anything. */
type ValueOf<T, Name, O, HookName> = HookName extends keyof O
  ? unknown
  : O extends { getters: { [K in Name & string]: (source: any) => infer Value } }
    ? Value
    : Name extends keyof T
      ? O extends { callMethods: true }
        ? T[Name] extends () => infer Value
          ? Value
          : T[Name]
        : T[Name]
      : 0 extends 1 & T
        ? any
        : unknown;

type Method<Args extends unknown[]> = (...args: Args) => unknown;
type Inner<O> = Omit<O, "getters">;
type IsEach<Q> =
  Q extends ViewParts<infer Inner> ? IsEach<Inner> : Q extends readonly [readonly unknown[] | ViewParts] ? true : false;
type HookFor<Q> = Q extends undefined ? "flat" : IsEach<Q> extends true ? "iterable" : "nested";

/** The result of a query on a source of type `T`. */
export type Selected<T, Q, O> = Q extends undefined
  ? T
  :
      | (unknown extends T ? never : [T] extends [NonNullable<T>] ? never : null)
      | (Q extends ViewParts<infer ViewQuery, infer ViewOptions>
          ? Selected<Present<T>, ViewQuery, Inner<O> & ViewOptions>
          : Q extends readonly [infer ItemQuery extends readonly unknown[] | ViewParts]
            ? Selected<ItemOf<Present<T>>, ItemQuery, O>[]
            : Q extends readonly (infer E)[]
              ? Merged<EntryResult<Present<T>, E, O>>
              : never);

type Present<T> = unknown extends T ? T : NonNullable<T>;
type Merged<Parts extends { key: PropertyKey; value: unknown }> = Flat<{ [P in Parts as P["key"]]: P["value"] }>;

type EntryResult<T, E, O> = E extends string
  ? { key: E; value: ValueOf<T, E, O, "flat"> }
  : { [K in keyof E]-?: E[K] extends undefined ? never : { key: K; value: PickResult<T, K, E[K], O> } }[keyof E];

type PickResult<T, Key, P, O> =
  P extends From<infer Name, infer Q>
    ? Selected<ValueOf<T, Name, O, HookFor<Q>>, Q, Inner<O>>
    : P extends Call<infer Name>
      ? T[Name & keyof T] extends (...args: never) => infer Value
        ? Value
        : unknown
      : P extends Compute<never, infer Value, infer Q>
        ? Selected<Value, Q, Inner<O>>
        : P extends Constant<infer Value>
          ? Value
          : Selected<ValueOf<T, Key, O, HookFor<P>>, P, Inner<O>>;

/** All that is wrong with a query, as a union of messages. Nothing is known against an unknown source. */
export type Problems<T, Q, O> = unknown extends T
  ? never
  : Q extends ViewParts<infer ViewQuery, infer ViewOptions>
    ? Problems<T, ViewQuery, Inner<O> & ViewOptions>
    : Q extends readonly [infer ItemQuery extends readonly unknown[] | ViewParts]
      ? NonNullable<T> extends Iterable<infer Item>
        ? Problems<Item, ItemQuery, O>
        : "a query for each item needs an iterable"
      : Q extends readonly (infer E)[]
        ? EntryProblems<NonNullable<T>, E, O>
        : never;

type NameProblems<T, Name, O> = string extends Name
  ? never
  : Name extends keyof T | ("getters" extends keyof O ? keyof NonNullable<O["getters"]> : never)
    ? never
    : `there is no field "${Name & string}"`;

type EntryProblems<T, E, O> = E extends string
  ? NameProblems<T, E, O>
  : { [K in keyof E]-?: E[K] extends undefined ? never : PickProblems<T, K, E[K], O> }[keyof E];

type PickProblems<T, Key, P, O> =
  P extends From<infer Name, infer Q>
    ? NameProblems<T, Name, O> | Problems<ValueOf<T, Name, O, HookFor<Q>>, Q, Inner<O>>
    : P extends Call<infer Name, infer Args extends readonly unknown[]>
      ? Name extends keyof T
        ? T[Name] extends Method<[...Args]>
          ? never
          : `"${Name & string}" is not a method that takes these arguments`
        : NameProblems<T, Name, unknown>
      : P extends Compute<infer Source, infer Value, infer Q>
        ?
            | ([T] extends [Source] ? never : `the function of "${Key & string}" takes another type`)
            | Problems<Value, Q, Inner<O>>
        : P extends Constant
          ? never
          : PickProblems<T, Key, From<Key, P>, O>;

export type Verdict<Messages> = [Messages] extends [never] ? unknown : { readonly "the query is wrong": Messages };
