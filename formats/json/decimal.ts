/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN: readonly number[] = Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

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
 * The double nearest to the digits `head` (at most 9) and then `tail` (`tailLength` of them, at most 9),
 * over 10 ** `decimals`. Returns NaN for an integer past 2^53, and when it is too close to a tie to call.
 */
export function nearestDouble(head: number, tail: number, tailLength: number, decimals: number): number {
  const divisor = POWERS_OF_TEN[decimals] as number;
  const shifted = head * (POWERS_OF_TEN[tailLength] as number);
  const high = shifted + tail;
  if (high <= Number.MAX_SAFE_INTEGER) return high / divisor;
  if (decimals === 0) return Number.NaN;

  // The digits are exactly `high + low`; a division and its remainder give twice a double's precision.
  const low = tail - (high - shifted);
  const quotient = high / divisor;
  const product = quotient * divisor;
  const correction = (high - product - productError(quotient, divisor, product) + low) / divisor;
  const result = quotient + correction * (1 + 1e-9);
  return result === quotient + correction * (1 - 1e-9) ? result : Number.NaN;
}

const bits = new DataView(new ArrayBuffer(8));
/** Far above the error of the sums below, and far below a digit. */
const MARGIN = 1e-6;

/** A number's shortest text as 17 digits, padded with zeros. */
export interface Digits {
  /** The first nine digits, and the other eight. */
  head: number;
  tail: number;
  /** How many of them stand before the point; zero or less for a number below one. */
  whole: number;
}

/**
 * Finds the digits that `String(value)` prints for a positive number, several times as fast. Returns
 * false outside the range 1e-5 to 1e15, and where a choice is too close to call.
 */
export function findDigits(value: number, digits: Digits): boolean {
  if (value < 1e-5 || value >= 1e15) return false;
  let whole = 1;
  if (value >= 1) while (value >= (POWERS_OF_TEN[whole] as number)) whole++;
  else while (value * (POWERS_OF_TEN[1 - whole] as number) < 1) whole--;
  const scale = POWERS_OF_TEN[17 - whole] as number;
  const scaled = value * scale;
  let head = Math.floor(scaled / 1e8);
  const exactTail = scaled - head * 1e8 + productError(value, scale, scaled);

  // Any decimal within half the gap to the next double reads back as this one.
  bits.setFloat64(0, value, true);
  bits.setInt32(4, bits.getInt32(4, true) & 0x7ff00000, true);
  bits.setInt32(0, 0, true);
  const powerOfTwo = bits.getFloat64(0, true);
  const reach = powerOfTwo * 2 ** -53 * scale;

  for (let step = 100; step >= 1; step /= 10) {
    let tail = Math.floor(exactTail / step + 0.5) * step;
    const distance = Math.abs(tail - exactTail);
    if (distance > reach + MARGIN) continue;
    // Below a power of two the gap is half as wide.
    if (distance > (value === powerOfTwo ? 0 : Math.min(reach, step / 2) - MARGIN)) return false;
    const carry = Math.floor(tail / 1e8);
    head += carry;
    tail -= carry * 1e8;
    digits.head = head | 0;
    digits.tail = tail | 0;
    digits.whole = whole;
    return head >= 1e8 && head < 1e9;
  }
  return false;
}
