// biome-ignore-all lint/suspicious/noExplicitAny: a scheme is written before the type of its input is known

import { isPlainObject, setKey } from "../../../formats/tree.js";
import type { Path } from "../../core/errors/errors.js";
import { definitionError } from "../../core/errors/report.js";
import { expected } from "../../core/interpret/wording.js";
import { hasFields } from "../../core/plan/kinds.js";
import type { Flat } from "../../core/types/type.js";
import { failure, guarded } from "./failures.js";

/** In a scheme, stands for every key that it does not name. */
export const rest: unique symbol = Symbol.for("bytefold.rest");

export interface Nested<Name = string, S = unknown> {
  readonly "~nested": true;
  readonly name: Name;
  readonly scheme: S;
}

export interface Scheme {
  readonly [oldKey: string]: string | boolean | ((value: any) => unknown) | Nested | Scheme;
  readonly [rest]?: boolean | ((key: string, value: any) => readonly [string, unknown]);
}

type NewKey<Key, Rule> = Rule extends false
  ? never
  : Rule extends string
    ? Rule
    : Rule extends Nested<infer Name extends string>
      ? Name
      : Key;

type NewValue<Value, Rule> = Rule extends string | boolean
  ? Value
  : Rule extends Mapper<infer S> | Nested<string, infer S>
    ? Mapped<Value, S>
    : Rule extends (value: any) => infer Result
      ? Result
      : Mapped<Value, Rule>;

type Others<T, S> = S extends { [rest]: true }
  ? Omit<T, keyof S>
  : S extends { [rest]: object }
    ? Record<string, unknown>
    : unknown;

export type Mapped<T, S> = unknown extends T
  ? Record<string, unknown>
  : T extends readonly (infer Item)[]
    ? Mapped<Item, S>[]
    : T extends object
      ? string extends keyof T
        ? Record<string, unknown>
        : Flat<
            {
              -readonly [K in keyof T as K extends keyof S ? NewKey<K, S[K]> : never]: NewValue<T[K], S[K & keyof S]>;
            } & Others<T, S>
          >
      : T;

/** Applies a scheme to a map, or to each item of a list. */
export interface Mapper<S> {
  <T>(input: T): Mapped<T, S>;
  readonly "~scheme": S;
}

/** In a scheme, renames a key and applies a scheme to its value. */
export function nested<const Name extends string, const S extends Scheme>(
  name: Name,
  scheme: S,
): Flat<Nested<Name, S>> {
  return { "~nested": true, name, scheme };
}

type Convert = (value: unknown, path: Path) => unknown;
const keep: Convert = (value) => value;

/** The new key and how to get its value, or undefined for a key that is dropped. */
function ruleOf(key: string, rule: unknown, place: Path): readonly [string, Convert] | undefined {
  if (typeof rule === "boolean") return rule ? [key, keep] : undefined;
  if (typeof rule === "string") return [rule, keep];
  if (typeof rule === "function") {
    if ("~scheme" in rule) return [key, converterOf(rule["~scheme"], place)];
    return [key, (value, path) => guarded(path, () => rule(value))];
  }
  if (!isPlainObject(rule))
    throw definitionError(expected("a new key, a boolean, a function or a scheme", rule), place);
  if (!("~nested" in rule)) return [key, converterOf(rule, place)];
  if (typeof rule.name !== "string")
    throw definitionError(expected("nested() to start with the new key", rule.name), place);
  return [rule.name, converterOf(rule.scheme, place)];
}

function otherKeys(
  rule: unknown,
  place: Path,
): (key: string, value: unknown, path: Path) => readonly [string, unknown] | undefined {
  if (rule === undefined || typeof rule === "boolean") return (key, value) => (rule ? [key, value] : undefined);
  if (typeof rule !== "function") throw definitionError(expected("[rest] to be a boolean or a function", rule), place);
  return (key, value, path) => {
    const pair: unknown = guarded(path, () => rule(key, value));
    if (Array.isArray(pair) && pair.length === 2 && typeof pair[0] === "string") return pair as [string, unknown];
    throw definitionError(expected("the [rest] function to return [key, value]", pair), path);
  };
}

function converterOf(scheme: unknown, place: Path): Convert {
  if (!isPlainObject(scheme)) throw definitionError(expected("a scheme to be an object", scheme), place);
  const rules = new Map(Object.entries(scheme).map(([key, rule]) => [key, ruleOf(key, rule, [...place, key])]));
  const other = otherKeys((scheme as Scheme)[rest], place);

  const convert: Convert = (input, path) => {
    if (input === null || input === undefined) return input;
    if (Array.isArray(input)) return input.map((item, index) => convert(item, [...path, index]));
    if (!hasFields(input)) throw failure("type", expected("object or array", input), path);
    const output: Record<string, unknown> = {};
    for (const [key, value] of Object.entries(input)) {
      const at = [...path, key];
      const rule = rules.get(key);
      const entry = rules.has(key) ? rule && ([rule[0], rule[1](value, at)] as const) : other(key, value, at);
      if (!entry) continue;
      if (Object.hasOwn(output, entry[0])) throw definitionError(`two keys are mapped to "${entry[0]}"`, at);
      setKey(output, ...entry);
    }
    return output;
  };
  return convert;
}

/** Makes a function that renames, converts and drops keys. It skips keys that its input lacks, and never changes it. */
export function mapper<const S extends Scheme>(scheme: S): Mapper<S> {
  const convert = converterOf(scheme, []);
  return Object.assign((input: unknown) => convert(input, []), { "~scheme": scheme }) as Mapper<S>;
}
