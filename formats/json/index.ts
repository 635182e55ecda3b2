import { readWith } from "../bytes/reader.js";
import { encodeUtf8 } from "../bytes/utf8.js";
import type { Format, ReadOptions } from "../format.js";
import { decodeText } from "../text.js";
import type { Tree } from "../tree.js";
import { isLongAndDeep } from "./nesting.js";
import { jsonReaders } from "./reader.js";
import { stringify, suitsBuiltins } from "./stringify.js";

/** The JSON format. Integers past 2^53 are read and written exactly. */
export const json: Format = {
  name: "json",
  native: { loneSurrogates: true },
  encode: (tree, { indent }) => encodeUtf8(stringify(tree, indent)),
  decode(bytes, options) {
    const text = decodeText(bytes, "JSON");
    return parseNatively(text, options) ?? readWith(jsonReaders, (reader) => reader.tree(0), encodeUtf8(text), options);
  },
};

/** Returns undefined for whatever our own reader must read or explain. */
function parseNatively(text: string, { maxDepth, spellings }: ReadOptions): Tree | undefined {
  if (spellings || isLongAndDeep(text, maxDepth)) return undefined;
  try {
    const tree: Tree = JSON.parse(text);
    return suitsBuiltins(tree, maxDepth) ? tree : undefined;
  } catch {
    return undefined;
  }
}
