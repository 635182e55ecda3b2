import type { Dialect } from "../../../../formats/bytes/dialect.js";
import type { Format } from "../../../../formats/format.js";

/** A format, and what we know of it beyond its contract if it is one of ours. */
export interface KnownFormat {
  readonly format: Format;
  readonly builtIn?: {
    /** Which types need the format to keep scalars' spellings. */
    readonly spellings: "none" | "digits" | "typed";
    readonly dialect?: Dialect;
  };
}
