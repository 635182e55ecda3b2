// Builds dist/ for bundlers, in chunks that they can drop, and dist/node/ for Node, which is slow to load many files.
import { execFileSync } from "node:child_process";
import { chmodSync, copyFileSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { build, transformSync } from "esbuild";
import { BUILT_IN_ALIASES, writeBuiltInPackages, YAML_FILE } from "./built-in-packages.js";
import { entryNames, writeEntries } from "./entries.js";
import { lateLibraries } from "./late-libraries.js";
import { oneCore } from "./one-core.js";
import { withCommonJsPaths, withLateExtData, withoutBareImports } from "./patches.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
rmSync("dist", { recursive: true, force: true });

const built = (extension) =>
  readdirSync("dist", { recursive: true })
    .filter((name) => name.endsWith(extension))
    .map((name) => ({ path: `dist/${name}`, text: readFileSync(`dist/${name}`, "utf8") }));

writeEntries();
const entryPoints = Object.fromEntries(entryNames().map((name) => [name, `src/entries/${name}.ts`]));
const common = { bundle: true, format: "esm", platform: "neutral", target: "es2022", packages: "external" };
await build({
  ...common,
  entryPoints: {
    ...entryPoints,
    "zlib-node": "compression/zlib/node.ts",
    "zlib-portable": "compression/zlib/portable.ts",
  },
  outdir: "dist",
  splitting: true,
  external: ["#zlib", "#fflate"],
  alias: BUILT_IN_ALIASES,
  plugins: [lateLibraries({ yaml: `./${YAML_FILE}` })],
});

// Names are kept for stack traces, and lines are short since Node prints the one where an uncaught error was thrown.
const compact = { minifyWhitespace: true, lineLimit: 120 };
const forNode = {
  ...common,
  ...compact,
  external: ["#fflate"],
  alias: { ...BUILT_IN_ALIASES, "#zlib": "./compression/zlib/node.ts" },
};
const librariesAt = (path) => lateLibraries({ msgpack: path, yaml: path });
await build({
  ...forNode,
  entryPoints,
  outdir: "dist/node",
  splitting: true,
  plugins: [librariesAt("./libraries.cjs"), oneCore],
});
// The command is built apart, since it would cut the shared chunks into more pieces.
await build({
  ...forNode,
  entryPoints: ["src/cli/main.ts"],
  outfile: "dist/cli.js",
  define: { BYTEFOLD_VERSION: JSON.stringify(JSON.parse(readFileSync("package.json", "utf8")).version) },
  plugins: [librariesAt("./node/libraries.cjs")],
});
copyFileSync("scripts/libraries.cjs", "dist/node/libraries.cjs");
for (const { path, text } of withoutBareImports(built(".js"))) writeFileSync(path, text);
chmodSync("dist/cli.js", 0o755);
writeBuiltInPackages();

const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
execFileSync(process.execPath, [tsc, "-p", "tsconfig.build.json"], { stdio: "inherit" });

for (const { path, text } of withCommonJsPaths(built(".d.ts"))) writeFileSync(path.replace(/ts$/, "cts"), text);

const asCommonJs = { format: "cjs", define: { "import.meta.url": "__filename" }, banner: '"use strict";' };
const modules = withCommonJsPaths(built(".js").filter(({ path }) => path !== "dist/cli.js"));
const converted = modules.map(({ path, text }) => ({
  path,
  text: transformSync(text, { ...asCommonJs, ...(path.startsWith("dist/node") && compact) }).code,
}));
for (const { path, text } of withLateExtData(converted)) writeFileSync(path.replace(/js$/, "cjs"), text);
