import type { ReadOptions } from "../format.js";
import type { Tree } from "../tree.js";
import { narrowInteger, parseInteger, spelled } from "../tree.js";

const NULL = /^(?:~|null|Null|NULL|)$/;
const BOOLEAN = /^(?:true|True|TRUE|false|False|FALSE)$/;
const INTEGER = /^(?:[-+]?\d+|0o[0-7]+|0x[\da-fA-F]+)$/;
const FLOAT = /^[-+]?(?:\.\d+|\d+(?:\.\d*)?)(?:[eE][-+]?\d+)?$/;
const INFINITY = /^[-+]?\.(?:inf|Inf|INF)$/;
const NAN = /^\.(?:nan|NaN|NAN)$/;

/** Strings in YAML 1.2, booleans in 1.1 and wherever a type asks for one. */
export const OLD_BOOLEAN = /^(?:y|n|yes|no|on|off)$/i;

/** What an unquoted scalar is under the YAML 1.2 core schema. */
export function resolvePlain(text: string, maxDigits?: number): string | number | bigint | boolean | null {
  // The usual words, without the cost of a pattern.
  if (text === "true" || text === "false") return text === "true";
  if (text === "null" || NULL.test(text)) return null;
  if (BOOLEAN.test(text)) return text.length === 4;
  if (INTEGER.test(text)) return narrowInteger(parseInteger(text, maxDigits));
  // An exponent past a double's range is likelier a hash, such as 12e4567, than a way to say infinity.
  if (FLOAT.test(text)) return Number.isFinite(Number(text)) ? Number(text) : text;
  if (INFINITY.test(text)) return text.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return NAN.test(text) ? Number.NaN : text;
}

/** From this length, the engine makes a cut of a string refer to the whole of it. */
const SHORTEST_SHARED = 13;

/** The same text in memory of its own, so that keeping it does not keep the document. */
export function detached(text: string): string {
  return text.length < SHORTEST_SHARED ? text : ` ${text}`.slice(1);
}

/** A scalar as a type may need it: with its text, where that says more than its value. */
export function plainTree(text: string, value: ReturnType<typeof resolvePlain>, { spellings }: ReadOptions): Tree {
  return !spellings || value === null || (value === text && !OLD_BOOLEAN.test(text))
    ? value
    : spelled(text, value, true);
}
