/** The powers of ten that a double holds exactly. */
const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));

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
/** The powers of two from the one below that range on, by their exponent's bits. */
const LEAST_EXPONENT = 1023 - 17;
const POWERS_OF_TWO = Float64Array.from({ length: 68 }, (_, index) => 2 ** (index - 17));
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
 * false outside the range 2e-5 to 1e15, and where a choice is too close to call.
 */
export function findDigits(value: number, digits: Digits): boolean {
  if (value < 2e-5 || value >= 1e15) return false;
  bits.setFloat64(0, value, true);
  const exponent = (bits.getInt32(4, true) >> 20) - LEAST_EXPONENT;
  const powerOfTwo = POWERS_OF_TWO[exponent] as number;
  // The power of two tells the count of digits, or one fewer.
  let whole = (((exponent - 17) * 1233) >> 12) + 1;
  if (value * (POWERS_OF_TEN[17 - whole] as number) >= 1e17) whole++;
  const scale = POWERS_OF_TEN[17 - whole] as number;
  const scaled = value * scale;
  let head = Math.floor(scaled * 1e-8);
  const exactTail = scaled - head * 1e8 + productError(value, scale, scaled);

  // Any decimal within half the gap to the next double reads back as this one. The fewest digits win.
  const reach = powerOfTwo * 2 ** -53 * scale;
  let step = 100;
  let tail = Math.floor(exactTail * 0.01 + 0.5) * 100;
  if (Math.abs(tail - exactTail) > reach + MARGIN) {
    step = 10;
    tail = Math.floor(exactTail * 0.1 + 0.5) * 10;
    if (Math.abs(tail - exactTail) > reach + MARGIN) {
      step = 1;
      tail = Math.floor(exactTail + 0.5);
    }
  }
  // Below a power of two the gap is half as wide.
  const sure = value === powerOfTwo ? 0 : Math.min(reach, step / 2) - MARGIN;
  if (Math.abs(tail - exactTail) > sure) return false;
  if (tail < 0 || tail >= 1e8) {
    const carry = Math.floor(tail / 1e8);
    head += carry;
    tail -= carry * 1e8;
  }
  digits.head = head | 0;
  digits.tail = tail | 0;
  digits.whole = whole;
  return head >= 1e8 && head < 1e9;
}
