import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, scratchFolder } from "./helpers.js";

export const CLI = join(ROOT, "dist/cli.js");

/** A folder with these files, and the command to run in it. */
export function workspace(files = {}) {
  const cwd = scratchFolder();
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  const bytefold = (line, input) => {
    const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...line.split(" ").filter(Boolean)], {
      cwd,
      input,
      maxBuffer: 2 ** 28,
    });
    return { status, bytes: stdout, out: String(stdout), error: String(stderr) };
  };
  return { cwd, bytefold, read: (name, encoding = "utf8") => readFileSync(join(cwd, name), encoding) };
}
