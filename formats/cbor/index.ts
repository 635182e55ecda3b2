import { written } from "../bytes/output.js";
import { readWith } from "../bytes/reader.js";
import type { Format } from "../format.js";
import { cborTreeReaders } from "./reader.js";
import { tagOfArray } from "./typed-arrays.js";
import { cborWriter } from "./writer.js";

export const cborFormat: Format = {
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
};
