// Compiles a TypeScript program of the project into build/, and runs it against the built package:
// node scripts/run.js [--build-only] examples/tour.ts [arguments]
import { spawnSync } from "node:child_process";
import { existsSync, symlinkSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { buildSync } from "esbuild";

const isBuildOnly = process.argv[2] === "--build-only";
const [file, ...rest] = process.argv.slice(isBuildOnly ? 3 : 2);
const outfile = `build/${file.replace(/\.ts$/, ".js")}`;

buildSync({
  entryPoints: [file],
  outfile,
  bundle: true,
  format: "esm",
  platform: "node",
  target: "es2022",
  packages: "external",
  external: ["bytefold", "bytefold/*"],
});

// The program needs its folder's packages, but cannot run there: a package.json of its own hides "bytefold".
const [packages, link] = [file, outfile].map((path) => resolve(dirname(path), "node_modules"));
if (existsSync(packages) && !existsSync(link)) symlinkSync(packages, link, "junction");

if (!isBuildOnly) process.exitCode = spawnSync(process.execPath, [outfile, ...rest], { stdio: "inherit" }).status ?? 1;
