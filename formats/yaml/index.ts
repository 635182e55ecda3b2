import { written } from "../bytes/output.js";
import type { Format } from "../format.js";
import { guarded } from "../memory/guard.js";
import { decodeText } from "../text.js";
import { readCommonYaml } from "./common/reader.js";
import { readYaml } from "./read.js";
import { writeYaml } from "./write.js";

/** The YAML format. It reads 1.2 with merge keys, and writes what 1.1 and 1.2 read alike. */
export const yaml: Format = {
  name: "yaml",
  native: { bytes: true, nonFinite: true, loneSurrogates: true },
  encode: (tree) => written(writeYaml, tree),
  decode(bytes, options) {
    const tree = readCommonYaml(bytes, options);
    return tree === undefined ? guarded(() => readYaml(decodeText(bytes, "YAML"), options)) : tree;
  },
};
