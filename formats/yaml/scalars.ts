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

const OLD_WORD = /^(?:yes|Yes|YES|on|On|ON|(no|No|NO|off|Off|OFF))$/;
const OLD_INTEGER = /^([-+]?)(0b_*[01][01_]*|0x_*[\da-fA-F][\da-fA-F_]*|0[0-7_]+|[1-9][\d_]*)$/;
const BASE_60 = /^([-+]?)((?:[1-9][\d_]*|(?=.*\.)0\d*)(?::[0-5]?\d){1,8})(\.[\d_]*)?$/;
const OLD_FLOAT = /^[-+]?(?:\d[\d_]*\.[\d_]*|\.\d[\d_]*)(?:[eE][-+]\d+)?$/;
/** Such as 08, which is no octal number. */
const FALSE_OCTAL = /^[-+]?0[0-7]*[89]\d*$/;
/** Numbers that only 1.2 has, unless `OLD_FLOAT` matches too. A type that asks for a number still gets it. */
const NEW_NUMBER = /^(?:0o[0-7]+|[-+]?[\d.]+[eE][-+]?\d+)$/;

export type Plain = string | number | bigint | boolean | null;

/** Respells what YAML 1.1 reads otherwise, so that 1.2 reads the same. As for PyYAML and Ruby, `y` and `n` stay strings. */
export function inCoreSpelling(text: string, maxDigits?: number): string {
  const word = OLD_WORD.exec(text);
  if (word) return String(!word[1]);
  const bare = (part: string): string => part.replaceAll("_", "");
  const [, sign, digits] = OLD_INTEGER.exec(text) ?? [];
  if (digits) return `${sign}${parseInteger(bare(digits).replace(/^0(?=\d)/, "0o"), maxDigits)}`;
  const [, clockSign, clock, fraction = ""] = BASE_60.exec(text) ?? [];
  if (!clock) return OLD_FLOAT.test(text) ? bare(text) : text;
  const whole = bare(clock)
    .split(":")
    .reduce((sum, part) => sum * 60n + parseInteger(part, maxDigits), 0n);
  return `${clockSign}${whole}${bare(fraction)}`;
}

/** What an unquoted scalar is. */
export function resolvePlain(text: string, { yamlVersion, maxDigits }: ReadOptions): Plain {
  if (yamlVersion !== "1.1") return resolveCore(text, maxDigits);
  if (FALSE_OCTAL.test(text) || (NEW_NUMBER.test(text) && !OLD_FLOAT.test(text))) return text;
  const value = resolveCore(inCoreSpelling(text, maxDigits), maxDigits);
  return typeof value === "string" ? text : value;
}

export function resolveCore(text: string, maxDigits?: number): Plain {
  if (NULL.test(text)) return null;
  if (BOOLEAN.test(text)) return text.length === 4;
  if (INTEGER.test(text)) return narrowInteger(parseInteger(text, maxDigits));
  // An exponent past a double's range is likelier a hash, such as 12e4567, than a way to say infinity.
  if (FLOAT.test(text)) return Number.isFinite(Number(text)) ? Number(text) : text;
  if (INFINITY.test(text)) return text.startsWith("-") ? Number.NEGATIVE_INFINITY : Number.POSITIVE_INFINITY;
  return NAN.test(text) ? Number.NaN : text;
}

/** A scalar as a type may need it: with its text, where that says more than its value. */
export function plainTree(text: string, value: Plain, { spellings, yamlVersion, maxDigits }: ReadOptions): Tree {
  if (!spellings || value === null) return value;
  if (value !== text || OLD_BOOLEAN.test(text)) return spelled(text, value, true);
  const number = yamlVersion === "1.1" && NEW_NUMBER.test(text) ? resolveCore(text, maxDigits) : text;
  return number === text ? text : spelled(text, text, true, number as number | bigint);
}
