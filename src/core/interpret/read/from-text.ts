import { compareDecimals, DECIMAL } from "../../types/decimal.js";

const TRUE = /^(?:true|yes|y|on|1)$/i;
const FALSE = /^(?:false|no|n|off|0)$/i;
/** Enough digits to tell any two doubles apart, as C and Python print them. */
const DOUBLE_DIGITS = 17;

export function booleanOf(text: string): boolean | undefined {
  return TRUE.test(text) ? true : FALSE.test(text) ? false : undefined;
}

/** The number that a decimal text stands for, unless it has digits that a number would drop. */
export function numberOf(text: string): number | undefined {
  const value = Number(text);
  if (!DECIMAL.test(text) || !Number.isFinite(value)) return undefined;
  const spellings = [String(value), value.toPrecision(DOUBLE_DIGITS)];
  return spellings.some((spelling) => compareDecimals(text, spelling) === 0) ? value : undefined;
}
