import { written } from "../bytes/output.js";
import { readWith } from "../bytes/reader.js";
import { countedDialect } from "../counted/dialect.js";
import type { Format } from "../format.js";
import type { Traits } from "../traits.js";
import { withTraits } from "../traits.js";
import { isExtension } from "./extensions.js";
import { msgpackReaders, msgpackTreeReaders } from "./reader.js";
import { msgpackWriter } from "./writer.js";

const dialect = /* @__PURE__ */ countedDialect(msgpackWriter, msgpackReaders, "always");
const traits: Traits = { spellings: "none", rawText: true, dialect };

/** The MessagePack format. Unknown extensions are read and written as `ExtData` of `@msgpack/msgpack`. */
export const msgpack: Format = /* @__PURE__ */ withTraits(traits, {
  name: "msgpack",
  native: { bytes: true, dates: true, int64: true, nonFinite: true, isExtension },
  encode: (tree) => written(msgpackWriter.tree, tree),
  decode: (bytes, options) => readWith(msgpackTreeReaders, (reader) => reader.tree(0), bytes, options),
});
