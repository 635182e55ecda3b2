import { encodeUtf8 } from "../bytes/utf8.js";
import type { Format } from "../format.js";
import type { Traits } from "../traits.js";
import { withTraits } from "../traits.js";
import { jsonDialect } from "./dialect.js";
import { parseJson } from "./parse.js";
import { stringify } from "./stringify.js";

const traits: Traits = { spellings: "digits", dialect: jsonDialect };

/** The JSON format. Integers past 2^53 are read and written exactly. */
export const json: Format = /* @__PURE__ */ withTraits(traits, {
  name: "json",
  native: { loneSurrogates: true },
  encode: (tree, { indent }) => encodeUtf8(stringify(tree, indent)),
  decode: parseJson,
});
