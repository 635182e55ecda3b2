import { isWellFormed } from "../../../formats/bytes/utf8.js";
import type { Literal } from "../types/descriptor.js";
import { type TypedArrayClass, typedArrayOf } from "../types/numeric-arrays.js";
import { temporalOf } from "../types/temporal.js";
import type { Type } from "../types/type.js";
import { need, typeFrom } from "./builder.js";

export function isLiteral(value: unknown): boolean {
  if (typeof value === "string") return isWellFormed(value);
  return value === null || typeof value === "boolean" || Number.isFinite(value);
}

function oneOf<T>(values: readonly unknown[]): Type<T> {
  need(values.length > 0, "t.enum needs at least one value");
  need(values.every(isLiteral), "a literal must be a string, a finite number, a boolean or null");
  return typeFrom({ kind: "enum", values: [...new Set(values as Literal[])] });
}

function literal<const V extends Literal>(value: V): Type<V> {
  return oneOf([value]);
}

function enumOf<const V extends Literal>(values: readonly V[]): Type<V>;
function enumOf<const E extends Record<string, string | number>>(tsEnum: E): Type<E[keyof E]>;
function enumOf(source: object): Type<unknown> {
  need(typeof source === "object" && source !== null, "t.enum takes a TypeScript enum or a list of values");
  if (Array.isArray(source)) return oneOf(source);
  // A numeric enum also maps each number back to its name.
  const members = source as Record<string, unknown>;
  const isReverse = ([key, name]: [string, unknown]): boolean =>
    typeof name === "string" && typeof members[name] === "number" && String(members[name]) === key;
  // A namespace of the same name adds its functions and objects to the enum.
  const isMerged = ([, value]: [string, unknown]): boolean => Object(value) === value;
  return oneOf(Object.entries(members).flatMap((entry) => (isReverse(entry) || isMerged(entry) ? [] : [entry[1]])));
}

function temporal<T>(Class: { readonly prototype: T; from(text: string): unknown }): Type<T> {
  need(typeof Class?.from === "function", "t.temporal takes a Temporal class, such as Temporal.PlainDate");
  return typeFrom(temporalOf(Class));
}

function typedArray<T extends ArrayBufferView>(Class: TypedArrayClass<T>): Type<T> {
  need(Class?.BYTES_PER_ELEMENT > 0, "t.typedArray takes a typed array class, such as Float32Array");
  return typeFrom(typedArrayOf(Class));
}

export const scalars = { enumOf, literal, temporal, typedArray };
