export const DECIMAL = /^([+-]?)(?:(\d+)(?:\.(\d*))?|\.(\d+))(?:[eE]([+-]?\d+))?$/;

/** A decimal as `sign * 0.digits * 10 ** exponent`, without leading zeros. */
function normalise(text: string): { sign: number; digits: string; exponent: number } {
  const [, sign, whole = "", fraction = "", bareFraction = "", exponent = "0"] = DECIMAL.exec(text) ?? [];
  const all = whole + fraction + bareFraction;
  const digits = all.replace(/^0+/, "");
  return {
    sign: digits === "" ? 0 : sign === "-" ? -1 : 1,
    digits,
    exponent: Number(exponent) + whole.length - (all.length - digits.length),
  };
}

/** Orders two decimal texts exactly: negative, zero or positive. */
export function compareDecimals(left: string, right: string): number {
  const a = normalise(left);
  const b = normalise(right);
  if (a.sign !== b.sign || a.sign === 0) return a.sign - b.sign;
  if (a.exponent !== b.exponent) return a.sign * (a.exponent - b.exponent);
  const first = a.digits.padEnd(b.digits.length, "0");
  const second = b.digits.padEnd(a.digits.length, "0");
  return first === second ? 0 : first > second ? a.sign : -a.sign;
}
