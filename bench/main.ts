// npm run bench -- [--only WORDS] [--node PATH] [--costs] [--write-docs] [FILE.json …]
import { existsSync, readdirSync } from "node:fs";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { measureRows, ratioTable, sizeTable } from "./ratios.js";
import { ROWS } from "./rows.js";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, node: { type: "string" } },
});
const CORPUS = "../shared/data/corpus";
const files =
  positionals.length > 0 || !existsSync(CORPUS)
    ? positionals
    : readdirSync(CORPUS).map((name) => resolve(CORPUS, name));
const workloads = ["message", "batch", ...files];
const results = measureRows(
  ROWS.filter(({ name }) => new RegExp(flags.only ?? "", "i").test(name)),
  workloads,
  flags.node ?? process.execPath,
);
console.log(ratioTable(results, workloads));
console.log(sizeTable(results, workloads));
