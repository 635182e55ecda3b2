import { isMap, isSet } from "../types/collections.js";
import type { Steps } from "./steps.js";

// A few bytes of references can stand for billions of values. What walks a stranger's value as a tree must stop in time.

/** So many values may be gone through in any case, and so many more for each that is really there. */
export const FREE_VALUES = 1_000_000;
export const MOST_REPEATS = 32;

/** How many values there are, with each object counted once. Undefined if none stands twice, and no list has holes. */
function distinctValues(root: unknown): number | undefined {
  const seen = new Set([root]);
  let [count, hasRepeats] = [0, false];
  for (const object of seen) {
    if (ArrayBuffer.isView(object) || object instanceof ArrayBuffer) {
      count += object.byteLength;
      continue;
    }
    const parts = isSet(object) ? object : isMap(object) ? [...object].flat() : Object.values(object as object);
    hasRepeats ||= Array.isArray(object) && object.length > (parts as unknown[]).length;
    for (const part of parts) {
      count++;
      if (typeof part !== "object" || part === null) continue;
      hasRepeats ||= seen.has(part);
      seen.add(part);
    }
  }
  return hasRepeats ? count : undefined;
}

/** The same steps, which fail once they have gone through many times more values than their input holds. */
export function boundedInRepeats(steps: Steps): Steps {
  return (plan) => {
    const step = steps(plan);
    return (value, run, depth) => {
      const buffers = new Set<ArrayBufferLike>();
      let start = run.values;
      let most: number | undefined;
      run.watch = (bytes) => {
        // Bytes are copied wherever they stand, so each counts as a value from the second time on.
        if (bytes && buffers.size === buffers.add(bytes.buffer).size) start -= bytes.length;
        if (run.values - start <= (most ?? FREE_VALUES)) return;
        most ??= FREE_VALUES + (distinctValues(value) ?? Number.POSITIVE_INFINITY) * MOST_REPEATS;
        if (run.values - start > most)
          run.fail("limit", `repeated objects and holes add up to more than ${most} values`, 0);
      };
      return step(value, run, depth);
    };
  };
}
