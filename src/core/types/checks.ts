import type { Check, Keywords } from "./descriptor.js";

export const FINITE: Check = {
  predicate: (value) => typeof value !== "number" || Number.isFinite(value),
  message: "expected a finite number",
  about: "number",
};

function isUnicodePattern({ source, flags }: RegExp): boolean {
  try {
    return /^u?$/.test(flags) && new RegExp(source, "u") !== undefined;
  } catch {
    return false;
  }
}

/** JSON Schema has no flags, and its validators read patterns as Unicode. */
export function patternKeywords(regexp: RegExp): Keywords | undefined {
  const flagless = new RegExp(regexp.source, regexp.flags.replace(/[gd]/g, ""));
  return isUnicodePattern(flagless) ? { pattern: regexp.source } : undefined;
}

export function patternCheck(given: RegExp): Check {
  const regexp = new RegExp(given);
  const predicate = (value: unknown): boolean => {
    // With the flag g or y, a pattern goes on from its last match.
    regexp.lastIndex = 0;
    return typeof value !== "string" || regexp.test(value);
  };
  return {
    predicate,
    message: `expected a string that matches ${regexp}`,
    about: "string",
    keywords: patternKeywords(regexp),
    regexp,
  };
}
