// Builds dist/: a few shared chunks, since many small modules are slow to import, each also as CommonJS.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build, transformSync } from "esbuild";
import { builtInPackages, writeBuiltInPackages } from "./built-in-packages.js";
import { entryNames, writeEntries } from "./entries.js";
import { fewChunks, withoutBareImports } from "./few-chunks.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

writeEntries();
const common = {
  outdir: "dist",
  bundle: true,
  format: "esm",
  platform: "neutral",
  target: "es2022",
  packages: "external",
  external: ["#zlib", "#fflate"],
  plugins: [builtInPackages],
  define: { BYTEFOLD_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
};
const entryPoints = {
  ...Object.fromEntries(entryNames().map((name) => [name, `src/entries/${name}.ts`])),
  "zlib-node": "compression/zlib/node.ts",
  "zlib-portable": "compression/zlib/portable.ts",
};
await build({ ...common, entryPoints, splitting: true, plugins: [builtInPackages, fewChunks] });
// The command is built apart, since it would cut the shared chunks into more pieces.
await build({
  ...common,
  entryPoints: { cli: "src/cli/main.ts" },
  external: ["#fflate"],
  alias: { "#zlib": "./compression/zlib/node.ts" },
});
for (const file of readdirSync("dist").map((name) => `dist/${name}`))
  writeFileSync(file, withoutBareImports(readFileSync(file, "utf8")));
chmodSync("dist/cli.js", 0o755);
writeBuiltInPackages();

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });

const toCommonJsPaths = (source) => source.replace(/("\.{1,2}\/[^"]+)\.js"/g, '$1.cjs"');

/** See formats/msgpack/extensions.ts. */
const withLateExtData = (source) =>
  source.replace(/= (require\("@msgpack\/msgpack"\));/, "= { get ExtData() { return $1.ExtData; } };");

for (const file of readdirSync("dist", { recursive: true }).map((name) => `dist/${name}`)) {
  if (file.endsWith(".d.ts")) writeFileSync(file.replace(/ts$/, "cts"), toCommonJsPaths(readFileSync(file, "utf8")));
  if (!file.endsWith(".js") || file === "dist/cli.js") continue;
  const options = { format: "cjs", define: { "import.meta.url": "__filename" }, banner: '"use strict";' };
  const { code } = transformSync(toCommonJsPaths(readFileSync(file, "utf8")), options);
  writeFileSync(file.replace(/js$/, "cjs"), withLateExtData(code));
}
