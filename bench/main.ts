// npm run bench -- [--only PATTERN] [--write-docs] [FILE.json …]; docs/reference/performance.md explains it.
// The pattern matches the names of rows, and of the docs' tables, such as "ratios" and "records".
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { cpus, totalmem } from "node:os";
import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { cacheTable } from "./cache.js";
import { chartOf } from "./chart.js";
import { COST_TABLES } from "./costs.js";
import { dictionaryTable, redisTable } from "./dictionaries.js";
import { dictionaryRatioTable } from "./dictionary-ratios.js";
import { filesTable } from "./files.js";
import { integerKeysTable } from "./integer-keys.js";
import { withOwnRedis } from "./own-redis.js";
import { inNewProcess, table } from "./processes.js";
import { linesOf, measureRows, ratioTable, shortfalls, summaryTable } from "./ratios.js";
import { ROWS } from "./rows.js";
import { sizeTable } from "./sizes.js";
import { versionsTable } from "./versions.js";
import type { FileRatios } from "./yaml-files.js";

const DATA = resolve(process.env.BYTEFOLD_DATA ?? "../shared/data");
const CORPUS = resolve(DATA, "corpus");
const NEWEST_NODE = "build/newest-node/bin/node";
const DOCS = "docs/reference/performance.md";

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { only: { type: "string" }, "write-docs": { type: "boolean" } },
});
const given = positionals.map((file) => resolve(process.env.INIT_CWD ?? ".", file));
const corpus = existsSync(CORPUS) ? readdirSync(CORPUS).map((name) => resolve(CORPUS, name)) : [];
const workloads = ["message", "batch", ...(given.length > 0 ? given : corpus)];
const isWanted = (name: string): boolean => new RegExp(flags.only ?? "", "i").test(name);

/** Prints a section, and if asked puts it or its short form between its marks in the docs, where it has any. */
function report(name: string, text: string, short: string = text): void {
  console.log(`${text}\n`);
  if (!flags["write-docs"]) return;
  const place = new RegExp(`(?<=<!-- ${name} -->\n).*?(?=<!-- end -->)`, "s");
  writeFileSync(
    DOCS,
    readFileSync(DOCS, "utf8").replace(place, () => `${short}\n`),
  );
}

function machine(node: string): string {
  const version = execFileSync(node, ["--version"], { encoding: "utf8" }).trim();
  return `Node ${version}, ${process.platform}, ${cpus().length} cores of ${cpus()[0]?.model}, ${Math.round(totalmem() / 2 ** 30)} GiB.`;
}

const rows = ROWS.filter(({ name }) => isWanted("ratios") || isWanted(name));
if (rows.length > 0) {
  const results = measureRows(rows, workloads, process.execPath);
  const isWhole = rows.length === ROWS.length;
  report(
    isWhole ? "ratios" : "some",
    ratioTable(results, workloads),
    `${machine(process.execPath)}\n\n${summaryTable(results)}`,
  );
  for (const line of shortfalls(results)) console.log(line);
  const charted = results.flatMap((result) =>
    result.row.isCharted ? linesOf(result).filter(({ target }) => target) : [],
  );
  if (isWhole && flags["write-docs"]) writeFileSync("docs/reference/performance.svg", chartOf(charted));
}

if (isWanted("sizes")) report("sizes", sizeTable(workloads));

if (isWanted("newest")) {
  if (existsSync(NEWEST_NODE)) {
    const results = measureRows(
      ROWS.filter(({ newest }) => newest),
      workloads,
      NEWEST_NODE,
    );
    report("newest", ratioTable(results, workloads), `${machine(NEWEST_NODE)}\n\n${summaryTable(results)}`);
    for (const line of shortfalls(results)) console.log(line);
  } else console.log("For the newest Node, first run: scripts/conda-forge.sh newest-node\n");
}

if (isWanted("yaml-files")) {
  const files = inNewProcess<FileRatios>("yaml-files", [DATA]);
  const cells = files.map(([name, ...ratios]) => [name, ...ratios.map((ratio) => ratio.toFixed(1))]);
  report("yaml-files", table(["File", "As it is", "With an anchor and a wrapped line"], cells));
}

for (const [name, measure] of Object.entries(COST_TABLES)) if (isWanted(name)) report(name, measure());

if (isWanted("files")) report("files", filesTable());

if (isWanted("cache")) report("cache", await withOwnRedis(cacheTable));

if (isWanted("versions")) report("versions", versionsTable());

if (isWanted("integer-keys")) report("integer-keys", integerKeysTable());

// Last, since they make this process large, and a child starts with its parent's peak of memory.
if (isWanted("dictionary-ratios")) report("dictionary-ratios", dictionaryRatioTable());
if (isWanted("dictionaries")) report("dictionaries", dictionaryTable(CORPUS));

if (isWanted("redis")) report("redis", await withOwnRedis(redisTable));
