import { hasMoreDigits } from "../../../formats/tree.js";

/** Whether a bigint, or the text of one, is past the limit. It holds in both directions, so that what is written is read. */
export function exceedsDigits(input: unknown, maxDigits: number): boolean {
  if (typeof input === "bigint") return hasMoreDigits(input, maxDigits);
  return (
    typeof input === "string" &&
    input.length > maxDigits &&
    /^-?\d+$/.test(input) &&
    input.replace("-", "").length > maxDigits
  );
}
