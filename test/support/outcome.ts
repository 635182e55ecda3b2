import { inspect } from "node:util";
import { BytefoldError } from "bytefold";

/** Shows all that tells two values apart: classes, key order, -0 and bytes. */
export const shown = (value) =>
  inspect(value, { depth: null, maxArrayLength: null, maxStringLength: null, breakLength: Number.POSITIVE_INFINITY });

/** What a call gives, as text that is equal only for the same value or the same error. Any other exception passes. */
export function outcomeOf(work) {
  try {
    const value = work();
    return { ok: true, value, text: shown(value) };
  } catch (error) {
    if (!(error instanceof BytefoldError)) throw error;
    return { ok: false, error, text: `${error.name} ${error.message} ${shown(error.issues)}` };
  }
}
