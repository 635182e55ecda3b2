import { written } from "../bytes/output.js";
import { readWith } from "../bytes/reader.js";
import { countedDialect } from "../counted/dialect.js";
import type { Format } from "../format.js";
import { cborSequence } from "../records/cbor-sequence.js";
import type { Traits } from "../traits.js";
import { withTraits } from "../traits.js";
import { cborReaders, cborTreeReaders } from "./reader.js";
import { tagOfArray } from "./typed-arrays.js";
import { cborWriter } from "./writer.js";

const dialect = /* @__PURE__ */ countedDialect(cborWriter, cborReaders, "mostly");
const traits: Traits = { spellings: "typed", dialect, framing: cborSequence };

/** The CBOR format, for `{ format, compression }`. It writes RFC 8949's preferred serialization, and reads any valid form. */
export const cbor: Format = /* @__PURE__ */ withTraits(traits, {
  name: "cbor",
  native: {
    bytes: true,
    dates: true,
    bigints: true,
    nonFinite: true,
    isExtension: (value) => tagOfArray(value) !== undefined,
  },
  encode: (tree) => written(cborWriter.tree, tree),
  decode: (bytes, options) => readWith(cborTreeReaders, (reader) => reader.tree(0), bytes, options),
});
