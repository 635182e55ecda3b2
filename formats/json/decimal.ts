/** The powers of ten that a double holds exactly. */
export const POWERS_OF_TEN: readonly number[] = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

const SPLITTER = 2 ** 27 + 1;

/** What rounding took from `product`, which is `a * b` (Dekker's exact product). */
function productError(a: number, b: number, product: number): number {
  const aHigh = a * SPLITTER - (a * SPLITTER - a);
  const bHigh = b * SPLITTER - (b * SPLITTER - b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/**
 * The double nearest to the digits `head` (at most 15) and then `tail` (`tailLength` of them, at most
 * 4), over 10 ** `decimals` (at most 22). Returns NaN when that is too close to a tie to call.
 */
export function nearestDouble(head: number, tail: number, tailLength: number, decimals: number): number {
  const divisor = POWERS_OF_TEN[decimals] as number;
  if (tailLength === 0) return head / divisor;

  // The digits are exactly `high + low`; a division and its remainder give twice a double's precision.
  const shift = POWERS_OF_TEN[tailLength] as number;
  const high = head * shift;
  const low = productError(head, shift, high) + tail;
  const quotient = high / divisor;
  const product = quotient * divisor;
  const correction = (high - product - productError(quotient, divisor, product) + low) / divisor;
  const result = quotient + correction * (1 + 1e-9);
  return result === quotient + correction * (1 - 1e-9) ? result : Number.NaN;
}
