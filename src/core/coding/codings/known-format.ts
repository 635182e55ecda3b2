import type { Dialect } from "../../../../formats/bytes/dialect.js";
import type { Format } from "../../../../formats/format.js";
import type { Framing } from "../../../../formats/records/framing.js";

/** A format, and what we know of it beyond its contract if it is one of ours. */
export interface KnownFormat {
  readonly format: Format;
  readonly builtIn?: {
    /** Which types need the format to keep scalars' spellings. */
    readonly spellings: "none" | "digits" | "typed";
    readonly dialect?: Dialect;
  };
  /** For a format outside `ByteCoding`, how its records follow one another. */
  readonly framing?: Framing;
}

/** Our formats outside `ByteCoding`, each of which is here once a program has imported it. */
export const OTHER_FORMATS: WeakMap<Format, KnownFormat> = /* @__PURE__ */ new WeakMap();
