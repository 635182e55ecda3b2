import type { Dialect } from "../bytes/dialect.js";
import { encodeUtf8 } from "../bytes/utf8.js";
import { BracketWriter } from "../bytes/writers.js";
import type { Format } from "../format.js";
import { asPlainUtf8 } from "../text.js";
import type { Traits } from "../traits.js";
import { withTraits } from "../traits.js";
import { withoutComments } from "./comments.js";
import { parseJson } from "./parse.js";
import { jsonReaders } from "./reader.js";
import { stringify } from "./stringify.js";
import { jsonWriter } from "./writer.js";

const code = (character: string): number => character.charCodeAt(0);

export const jsonDialect: Dialect = {
  writer: jsonWriter,
  Writer: BracketWriter,
  readers: jsonReaders,
  normalise: (bytes, { comments }) => asPlainUtf8(comments ? withoutComments(bytes) : bytes, "JSON"),
  lengths: "never",
  afterKey: code(":"),
  marks: { brackets: { list: [code("["), code("]")], map: [code("{"), code("}")] }, separator: code(",") },
};

const traits: Traits = { spellings: "digits", dialect: jsonDialect };

/** The JSON format. Integers past 2^53 are read and written exactly. */
export const json: Format = /* @__PURE__ */ withTraits(traits, {
  name: "json",
  native: { loneSurrogates: true },
  encode: (tree, { indent }) => encodeUtf8(stringify(tree, indent)),
  decode: parseJson,
});
