import type { ReadOptions } from "../../../../formats/format.js";
import type { Spelled } from "../../../../formats/tree.js";
import { inCoreSpelling, resolvePlain } from "../../../../formats/yaml/scalars.js";
import { inlineText, tagText } from "../../../../formats/yaml/style.js";
import { DECIMAL } from "../../../core/types/decimal.js";
import type { Scalar } from "../values.js";
import { Float, Verbatim } from "../values.js";

// A tree's map puts keys such as "404" first, and forgets whether a key had quotes. So the keys for which
// that matters carry a mark in front.

const [TYPED, TEXT, TAGGED] = ["\0", "\x01", "\x02"];

const startsWithMark = (text: string): boolean => text.charCodeAt(0) <= 2;

export function markPlainKey(text: string, options: ReadOptions): string {
  const mayBeTyped = text.length <= 5 || /^[-+.\d]/.test(text);
  return mayBeTyped && typeof resolvePlain(text, options) !== "string" ? TYPED + text : markTextKey(text);
}

export function markTextKey(text: string): string {
  return startsWithMark(text) || /^\d/.test(text) ? TEXT + text : text;
}

export function markTaggedKey(tag: string, text: string): string {
  return `${TAGGED}${tagText(tag)} ${text}`;
}

/** The key that a marked one stands for. Undefined where the map has the same text as another key, in another type. */
export function unmarkedKey(key: string, map: object, options: ReadOptions): Scalar | undefined {
  if (!startsWithMark(key)) return key;
  const rest = key.slice(1);
  if (key[0] === TEXT) return rest;
  const text = key[0] === TYPED ? rest : rest.slice(rest.indexOf(" ") + 1);
  if (Object.hasOwn(map, markTextKey(text))) return undefined;
  if (key[0] === TAGGED) return new Verbatim(`${rest.split(" ", 1)[0]} ${inlineText(text, false)}`, text, "tag");
  const value = resolvePlain(text, options);
  // Read from another format, a key is its value's text, which must be the text that it had.
  const isUsual = String(value) === text && (typeof value !== "number" || Number.isSafeInteger(value));
  return isUsual ? value : new Verbatim(text || '""', text, "keyType");
}

/** Keeps the digits, in a spelling that JSON has too. */
export function floatSpelled(text: string, value: number): Float {
  const [match, sign, whole = "", fraction, bareFraction, exponent] = DECIMAL.exec(text) ?? [];
  if (!match) return Float.of(value);
  const after = fraction || bareFraction || (exponent ? "" : "0");
  const head = `${sign === "-" ? "-" : ""}${whole.replace(/^0+/, "") || "0"}`;
  return new Float(`${head}${after && `.${after}`}${exponent ? `e${exponent}` : ""}`);
}

export function exactScalar(scalar: Spelled, { yamlVersion }: ReadOptions): Scalar {
  const { value } = scalar;
  if (typeof value === "string" || typeof value === "boolean") return value;
  const text = scalar.text as string;
  const core = yamlVersion === "1.1" ? inCoreSpelling(text) : text;
  if (!/^[-+]?\d+$|^0[ox]/.test(core)) return floatSpelled(core, value as number);
  return yamlVersion === undefined && /^[-+]?0\d/.test(text) ? new Verbatim(text, value, "leadingZero") : value;
}
