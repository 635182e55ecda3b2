// Builds dist/: a few shared chunks, since many small modules are slow to import, each also as CommonJS.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build, transformSync } from "esbuild";
import { BUILT_IN_ALIASES, lateYaml, writeBuiltInPackages } from "./built-in-packages.js";
import { entryNames, writeEntries } from "./entries.js";
import { fewChunks } from "./few-chunks.js";
import { withCommonJsPaths, withLateExtData, withoutBareImports } from "./patches.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const built = (extension) =>
  readdirSync("dist", { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => ({ path: `dist/${name}`, text: readFileSync(`dist/${name}`, "utf8") }));

writeEntries();
const common = {
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  packages: "external",
  external: ["#zlib", "#fflate"],
  alias: BUILT_IN_ALIASES,
  plugins: [lateYaml],
  define: { BYTEFOLD_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
};
const entryPoints = {
  ...Object.fromEntries(entryNames().map((name) => [name, `src/entries/${name}.ts`])),
  "zlib-node": "compression/zlib/node.ts",
  "zlib-portable": "compression/zlib/portable.ts",
};
await build({ ...common, entryPoints, splitting: true, plugins: [lateYaml, fewChunks] });
// The command is built apart, since it would cut the shared chunks into more pieces.
await build({
  ...common,
  entryPoints: { cli: "src/cli/main.ts" },
  external: ["#fflate"],
  alias: { ...BUILT_IN_ALIASES, "#zlib": "./compression/zlib/node.ts" },
});
for (const { path, text } of withoutBareImports(built(".js"))) writeFileSync(path, text);
chmodSync("dist/cli.js", 0o755);
writeBuiltInPackages();

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });

for (const { path, text } of withCommonJsPaths(built(".d.ts"))) writeFileSync(path.replace(/ts$/, "cts"), text);

const asCommonJs = { format: "cjs", define: { "import.meta.url": "__filename" }, banner: '"use strict";' };
const modules = withCommonJsPaths(built(".js").filter(({ path }) => path !== "dist/cli.js"));
const converted = modules.map(({ path, text }) => ({ path, text: transformSync(text, asCommonJs).code }));
for (const { path, text } of withLateExtData(converted)) writeFileSync(path.replace(/js$/, "cjs"), text);
