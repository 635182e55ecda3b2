// biome-ignore-all lint/suspicious/noExplicitAny: these are written before the type of their source is known
import type { Flat } from "../../core/types/type.js";
import type { Call, Compute, Constant, From, Query } from "./query-types.js";

// The results are Flat so that a user's declaration files need no name for them.

/** Takes a field under another name, as it is or through a query. */
export function from<const Name extends string>(name: Name): Flat<From<Name, undefined>>;
export function from<const Name extends string, const Q extends Query<any>>(name: Name, query: Q): Flat<From<Name, Q>>;
export function from(name: string, query?: unknown): From {
  return { "~pick": "from", name, query };
}

/** Takes the result of a method. */
export function call<const Name extends string, const Args extends readonly unknown[]>(
  name: Name,
  ...args: Args
): Flat<Call<Name, Args>> {
  return { "~pick": "call", name, args };
}

/** Takes the result of a function of the source, as it is or through a query. */
export function compute<Source = any, Value = unknown>(
  fn: (source: Source) => Value,
): Flat<Compute<Source, Value, undefined>>;
export function compute<Source = any, Value = unknown, const Q extends Query<any> = []>(
  fn: (source: Source) => Value,
  query: Q,
): Flat<Compute<Source, Value, Q>>;
export function compute(fn: (source: unknown) => unknown, query?: unknown): Compute {
  return { "~pick": "compute", compute: fn, query };
}

/** Gives the same value for every source. */
export function constant<Value>(value: Value): Flat<Constant<Value>> {
  return { "~pick": "constant", value };
}
