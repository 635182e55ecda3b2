import { errorType } from "../types/error.js";
import { json } from "../types/json.js";
import { type NdArray, ndarray } from "../types/numeric-arrays.js";
import { ANY, SCALARS } from "../types/shorthands.js";
import { decimal, email, isoDate, isoDuration, isoTime, regexp, url, uuid } from "../types/texts.js";
import type { Flat, Json, Type } from "../types/type.js";
import { typeFrom } from "./builder.js";
import { containers } from "./containers.js";
import { derived } from "./derive.js";
import { scalars } from "./scalars.js";
import { unions } from "./union.js";

/** The host's `URL`, named so that these types need neither the DOM's declarations nor Node's. */
type Url = typeof globalThis extends { URL: { prototype: infer Instance } } ? Instance : { href: string };

// Where a type is cast, that keeps its name in the declaration files, rather than what it is on this compiler.
// The functions come in objects, since a user's declaration file could not name one that a file of ours exports.

/** The types, and the functions that make more. */
export const t = {
  /** A string. */
  string: typeFrom<string>(SCALARS.string),
  /** A whole number of at most 2^53 - 1 either way. */
  int: typeFrom<number>(SCALARS.int),
  /** Any number, NaN and the infinities included. */
  number: typeFrom<number>(SCALARS.number),
  /** True or false. */
  boolean: typeFrom<boolean>(SCALARS.boolean),
  /** Null. */
  null: scalars.literal(null),
  /** An integer of any size. */
  bigint: typeFrom<bigint>(SCALARS.bigint),
  /** A `Uint8Array`; base64 in JSON. */
  bytes: typeFrom(SCALARS.bytes) as Type<Uint8Array>,
  /** A `Date`: ISO 8601 in text, a timestamp in MessagePack. */
  date: typeFrom<Date>(SCALARS.date),
  /** A calendar day as a string, such as `"2024-02-29"`. */
  isoDate: typeFrom<string>(isoDate),
  /** A time of day as a string, such as `"13:04:05"`, with or without an offset. */
  isoTime: typeFrom<string>(isoTime),
  /** A duration as a string, such as `"P1DT2H"`. */
  isoDuration: typeFrom<string>(isoDuration),
  /** A UUID as a string, with hyphens. */
  uuid: typeFrom<string>(uuid),
  /** An email address as a string. */
  email: typeFrom<string>(email),
  /** An exact decimal as a string, such as `"12.50"`. It reads a number too. */
  decimal: typeFrom<string>(decimal),
  /** A `URL`. */
  url: typeFrom(url) as Type<Url>,
  /** A `RegExp`, written as `/source/flags`. */
  regexp: typeFrom<RegExp>(regexp),
  /** An `Error`, with its name, message, stack and cause. */
  error: typeFrom<Error>(errorType),
  /** An array of any number of dimensions, in the form that numpy can fill and read. */
  ndarray: typeFrom(ndarray) as Type<Flat<NdArray>>,
  /** Any value, written by what it is and read as plain data. */
  any: typeFrom<unknown>(ANY),
  /** Any JSON value and nothing else, as a JSON column holds. */
  json: typeFrom<Json>(json),
  /** Instances of a Temporal class, native or polyfilled: `t.temporal(Temporal.PlainDate)`. */
  temporal: scalars.temporal,
  /** A typed array, as its little-endian bytes: `t.typedArray(Float32Array)`. */
  typedArray: scalars.typedArray,
  /** Exactly one string, number, boolean or null. */
  literal: scalars.literal,
  /** One of the values of a TypeScript enum, or of a list. */
  enum: scalars.enumOf,
  /** An array of one type. `[T]` says the same. */
  array: containers.array,
  /** A `Set`, written as a list. */
  set: containers.set,
  /** An array with a type for each position, and optionally one for all that follow. */
  tuple: containers.tuple,
  /** A plain object with any keys and one type of value. */
  record: containers.record,
  /** A `Map`, written as a list of pairs. It reads a map too. */
  map: containers.map,
  /** A plain object with these fields. */
  object: containers.object,
  /** A plain object with only these fields of an object type or class. */
  pick: derived.pick,
  /** A plain object with all but these fields of an object type or class. */
  omit: derived.omit,
  /** A plain object in which each field of an object type or class is optional, and none is filled in. */
  partial: derived.partial,
  /** A plain object with the fields of an object type or class, and these too. */
  extend: derived.extend,
  /** Declares the fields of a class that you don't own; without fields, gives a declared class's type. */
  class: containers.classOf,
  /** One of several types: a list is told apart by kind, a literal field or a key, an object by a tag that is written. */
  union: unions.union,
  /** A type that is defined later, or that contains itself. */
  lazy: containers.lazy,
  /** Any value, converted to and from another type's. */
  custom: containers.custom,
} as const;

Object.freeze(t);
