// Floats of 16 bits, which DataView has only on the newest hosts.

export function fromHalf(bits: number): number {
  const exponent = (bits >> 10) & 31;
  const fraction = bits & 0x3ff;
  if (exponent === 31 && fraction > 0) return Number.NaN;
  const finite = exponent === 0 ? fraction / 2 ** 24 : ((fraction + 0x400) * (1 << exponent)) / 2 ** 25;
  const size = exponent === 31 ? Number.POSITIVE_INFINITY : finite;
  return bits & 0x8000 ? -size : size;
}

/** The half that equals a float of 32 bits, which is no zero and no NaN; or else -1. */
export function toHalf(single: number): number {
  const sign = (single >>> 16) & 0x8000;
  const exponent = ((single >> 23) & 0xff) - 112;
  const fraction = single & 0x7fffff;
  if (exponent === 143) return sign | 0x7c00;
  if (exponent > 30 || exponent < -9) return -1;
  const [digits, dropped] = exponent > 0 ? [(exponent << 23) | fraction, 13] : [0x800000 | fraction, 14 - exponent];
  return digits & ((1 << dropped) - 1) ? -1 : sign | (digits >> dropped);
}
