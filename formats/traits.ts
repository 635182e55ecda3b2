import type { Dialect } from "./bytes/dialect.js";
import type { Format } from "./format.js";
import type { Framing } from "./records/framing.js";

/** What we know of one of our own formats beyond its contract. */
export interface Traits {
  /** Which types need it to keep scalars' spellings. */
  readonly spellings: "none" | "digits" | "typed";
  /** Whether others put raw bytes in its strings. */
  readonly rawText?: true;
  readonly dialect?: Dialect;
  /** How its records follow one another. Those of `ByteCoding` leave this to the streams, to keep their entries small. */
  readonly framing?: Framing;
}

const TRAITS = /* @__PURE__ */ Symbol("traits");

/** The property is hidden, so that a user's format which is copied from ours goes through its own functions. */
export function withTraits(traits: Traits, format: Format): Format {
  return Object.defineProperty(format, TRAITS, { value: { ...traits, format } });
}

export function traitsOf(format: Format): Traits | undefined {
  const traits = (format as { [TRAITS]?: Traits & { readonly format: Format } })[TRAITS];
  return traits?.format === format ? traits : undefined;
}
