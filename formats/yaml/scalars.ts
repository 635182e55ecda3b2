import { narrowInteger, parseInteger } from "../tree.js";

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
  if (NULL.test(text)) return null;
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

/** Integers, floats, base-60 numbers and timestamps, as loosely as readers of either version take them. */
const NUMBER_LIKE = [
  /^[-+]?0[box][\da-fA-F_]+$/,
  /^[-+]?(?:\d[\d_]*(?::[0-5]?\d)*(?:\.[\d_]*)?|\.[\d_]*)(?:[eE][-+]?\d+)?$/,
  /^\d{4}-\d\d?-\d\d?(?:$|(?:[Tt]|\s+)\d\d?:\d\d?:\d)/,
  /^[-+]?\.?[eE][-+]?\d+$/,
];

/** Whether some YAML 1.1 or 1.2 reader would take the text, unquoted, for something other than a string. */
export function looksTyped(text: string): boolean {
  if (text === "=" || text === "<<" || OLD_BOOLEAN.test(text)) return true;
  return (
    INTEGER.test(text) || NUMBER_LIKE.some((pattern) => pattern.test(text)) || typeof resolvePlain(text) !== "string"
  );
}
