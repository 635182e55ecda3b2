import { written } from "../bytes/output.js";
import type { Format } from "../format.js";
import type { Traits } from "../traits.js";
import { withTraits } from "../traits.js";
import { readYaml } from "./read.js";
import { writeYaml } from "./write.js";

const traits: Traits = { spellings: "typed" };

/** The YAML format. It reads 1.2 with merge keys, and writes what 1.1 and 1.2 read alike. */
export const yaml: Format = /* @__PURE__ */ withTraits(traits, {
  name: "yaml",
  native: { bytes: true, nonFinite: true, loneSurrogates: true },
  encode: (tree) => written(writeYaml, tree),
  decode: (bytes, options) => readYaml(bytes, options).tree,
});
