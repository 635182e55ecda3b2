import { encodeUtf8 } from "../bytes/utf8.js";
import type { Format } from "../format.js";
import { parseJson } from "./parse.js";
import { stringify } from "./stringify.js";

/** The JSON format. Integers past 2^53 are read and written exactly. */
export const json: Format = {
  name: "json",
  native: { loneSurrogates: true },
  encode: (tree, { indent }) => encodeUtf8(stringify(tree, indent)),
  decode: parseJson,
};
