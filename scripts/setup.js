// Installs and builds whatever is missing or stale, here and in the folders given as arguments.
import { execSync } from "node:child_process";
import { readdirSync, statSync } from "node:fs";
import { join } from "node:path";

const changedAt = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;
const run = (command, cwd) => execSync(command, { cwd, stdio: ["ignore", process.stderr, process.stderr] });

for (const folder of [".", ...process.argv.slice(2)]) {
  const installedAt = changedAt(join(folder, "node_modules/.package-lock.json"));
  if (installedAt < changedAt(join(folder, "package-lock.json"))) run("npm ci --include=dev", folder);
}

const sources = ["src", "formats", "compression"].flatMap((folder) =>
  readdirSync(folder, { recursive: true }).map((file) => join(folder, file)),
);
const builtAt = changedAt("dist/index.cjs");
if (["package.json", "scripts/build.js", ...sources].some((file) => changedAt(file) > builtAt))
  run("npm run build", ".");
