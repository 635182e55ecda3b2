// Installs and builds whatever is missing or stale, here and in the folders given as arguments:
// node scripts/setup.js [--install-only] [folders]
import { execSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";

const { values: flags, positionals: folders } = parseArgs({
  allowPositionals: true,
  options: { "install-only": { type: "boolean" } },
});

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command, cwd) => execSync(command, { cwd, stdio: ["ignore", process.stderr, process.stderr] });

const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, "utf8")).packages : {});

function isInstalled(folder) {
  const wanted = packagesIn(join(folder, "package-lock.json"));
  const present = packagesIn(join(folder, "node_modules/.package-lock.json"));
  const names = Object.keys({ ...wanted[""].dependencies, ...wanted[""].devDependencies });
  return names.every((name) => present[`node_modules/${name}`]?.version === wanted[`node_modules/${name}`].version);
}

for (const folder of [".", ...folders]) if (!isInstalled(folder)) run("npm ci --include=dev", folder);
if (flags["install-only"]) process.exit();

const sources = ["src", "formats", "compression", "scripts"].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
);
const builtAt = changedAt("dist/index.cjs");
if (["package.json", ...sources].some((file) => changedAt(file) > builtAt)) run("npm run build", ".");
