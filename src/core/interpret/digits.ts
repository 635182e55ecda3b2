import { tooManyDigits } from "../../../formats/fault.js";
import { hasMoreDigits } from "../../../formats/tree.js";
import type { Step } from "./run.js";

/** Whether a bigint, or the text of one, is past the limit. */
export function exceedsDigits(input: unknown, maxDigits: number): boolean {
  if (typeof input === "bigint") return hasMoreDigits(input, maxDigits);
  return (
    typeof input === "string" &&
    input.length > maxDigits &&
    /^-?\d+$/.test(input) &&
    input.replace("-", "").length > maxDigits
  );
}

/** A step for bigints that first holds them to the limit. It serves both directions, so that what is written is read. */
export function withinDigits(step: Step): Step {
  return (input, run, depth) => {
    const { maxDigits } = run.limits;
    return exceedsDigits(input, maxDigits) ? run.exceed(tooManyDigits(maxDigits), depth) : step(input, run, depth);
  };
}
