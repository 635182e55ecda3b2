// Runs a TypeScript program of the project: node scripts/run.js examples/tour.ts [arguments]
import { spawnSync } from "node:child_process";
import { bundle } from "./bundle.js";

const [file, ...rest] = process.argv.slice(2);
process.exitCode = spawnSync(process.execPath, [bundle(file), ...rest], { stdio: "inherit" }).status ?? 1;
