import type { Native } from "../../../formats/format.js";

/** What the trees of `serialize` hold: the same as JSON's. */
export const PLAIN_TREE: Native = { loneSurrogates: true };

/** For trees that only pass from our writer to our reader. */
export const EVERYTHING: Native = { bytes: true, dates: true, nonFinite: true, loneSurrogates: true };
