// Reads real YAML files against js-yaml, in a process of its own: yaml-files.js DATA
import { deepStrictEqual } from "node:assert";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { loads } from "bytefold/yaml";
import * as jsYaml from "js-yaml";
import { interleavedMedians } from "./timing.js";

/** For each file that js-yaml reads, its time over ours: as the file is, and with `ADDED`. */
export type FileRatios = [name: string, asItIs: number, withAdded: number][];

const ADDED = {
  list: "- &added a text\n  that goes on\n- *added\n",
  map: "one: &added a text\n  that goes on\ntwo: *added\n",
};
const schema = jsYaml.CORE_SCHEMA.withTags(jsYaml.mergeTag);
const theirs = (text: string): unknown => jsYaml.load(text, { schema });

function ratio(text: string): number {
  deepStrictEqual(loads(text), theirs(text));
  const [ourTime = 0, theirTime = 0] = interleavedMedians([() => loads(text), () => theirs(text)]);
  return theirTime / ourTime;
}

function kindOf(text: string): keyof typeof ADDED | undefined {
  try {
    return Array.isArray(theirs(text)) ? "list" : "map";
  } catch {
    return undefined;
  }
}

const ratios: FileRatios = [];
for (const folder of ["yaml", "convert"].map((name) => join(process.argv[2] as string, name)))
  for (const name of readdirSync(folder).filter((name) => /\.ya?ml$/.test(name))) {
    const text = readFileSync(join(folder, name), "utf8");
    const kind = kindOf(text);
    if (kind) ratios.push([name, ratio(text), ratio(`${text}\n${ADDED[kind]}`)]);
  }
console.log(JSON.stringify(ratios));
