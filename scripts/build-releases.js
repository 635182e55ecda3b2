// Builds each released commit from the history, into build/releases.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, rmSync, symlinkSync } from "node:fs";
import { RELEASES } from "../test/releases/releases.js";

for (const commit of RELEASES) {
  const cwd = `build/releases/${commit}`;
  if (existsSync(`${cwd}/dist/index.cjs`)) continue;
  rmSync(cwd, { recursive: true, force: true });
  mkdirSync(cwd, { recursive: true });
  // A build may read a package's files by their path.
  symlinkSync("../../../node_modules", `${cwd}/node_modules`);
  execFileSync("tar", ["-x"], { cwd, input: execFileSync("git", ["archive", commit], { maxBuffer: 2 ** 28 }) });
  execFileSync(process.execPath, ["scripts/build.js"], { cwd, stdio: "inherit" });
}
