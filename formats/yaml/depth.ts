import { FormatFault } from "../fault.js";

/** The library recurses, and goes on after a stack overflow, which can crash V8. It overflows near 800 levels. */
export const DEEPEST_YAML = 600;

export function tooDeepForYaml(): FormatFault {
  return new FormatFault("limit", {
    reason: `YAML cannot nest deeper than ${DEEPEST_YAML}, whatever limits.maxDepth is`,
  });
}
