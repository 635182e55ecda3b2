// The numbers of the tags that we know, as IANA has registered them.

export const DATE_TEXT = 0;
export const DATE_SECONDS = 1;
export const BIG_POSITIVE = 2;
export const BIG_NEGATIVE = 3;
export const DECIMAL_FRACTION = 4;
export const URI = 32;
export const UUID = 37;
export const DAYS = 100;
export const SET = 258;
export const MAP = 259;
export const DAY_TEXT = 1004;
export const SELF_DESCRIBED = 55_799;

/** These say nothing that their content does not. */
export const isWrapper = (tag: unknown): boolean => tag === SET || tag === MAP || tag === SELF_DESCRIBED;

/** What is wrong with reading a tag's content by itself, where that only points to other data. */
export function pointerProblem(tag: number | bigint): string | undefined {
  if (tag === 105 || (tag >= 57_342 && tag <= 57_599))
    return "these are records of cbor-x, which only it reads; write them with useRecords: false";
  const isPointer = tag === 6 || tag === 25 || tag === 29 || tag === 51 || tag === 113;
  return isPointer ? `the tag ${tag} refers to shared values, which we do not follow` : undefined;
}
