import { cborDialect } from "../../../../formats/cbor/dialect.js";
import { cborFormat } from "../../../../formats/cbor/index.js";
import type { Format } from "../../../../formats/format.js";
import { cborSequence } from "../../../../formats/records/cbor-sequence.js";
import { type KnownFormat, OTHER_FORMATS } from "./known-format.js";

export const knownCbor: KnownFormat = {
  format: cborFormat,
  builtIn: { spellings: "typed", dialect: cborDialect },
  framing: cborSequence,
};

OTHER_FORMATS.set(cborFormat, knownCbor);

/** The CBOR format, for `{ format, compression }`. It writes RFC 8949's preferred serialization, and reads any valid form. */
export const cbor: Format = knownCbor.format;
