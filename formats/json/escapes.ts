/** Whether any of four bytes is a control character, a quote or a backslash: the subtraction then borrows. */
export function holdsSpecialByte(word: number): boolean {
  const borrows = (word - 0x20202020) | ((word ^ 0x22222222) - 0x01010101) | ((word ^ 0x5c5c5c5c) - 0x01010101);
  return (borrows & ~word & 0x80808080) !== 0;
}
