import { readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import commonjs from "@rollup/plugin-commonjs";
import { nodeResolve } from "@rollup/plugin-node-resolve";
import { build } from "esbuild";
import { rolldown } from "rolldown";
import { rollup } from "rollup";
import { expect, test } from "vitest";
import webpack from "webpack";
import { ROOT, run, scratchFolder } from "../support/helpers.js";
import { project } from "./project.js";

// A bundler that does not set the condition "module" gets the build for Node, so both builds are bundled here.

const PROGRAM = readFileSync(join(ROOT, "test/package/programs/late.js"), "utf8");
const { cwd } = project("bundlers", { "late.js": PROGRAM });
const input = join(cwd, "late.js");

const esbuild = (options) => (format, outfile) =>
  build({ entryPoints: [input], bundle: true, platform: "node", logLevel: "error", format, outfile, ...options });

const webpackWith = (resolve) => (format, file) =>
  new Promise((done, fail) => {
    const isModule = format === "esm";
    const output = { path: dirname(file), filename: basename(file), module: isModule };
    const options = { mode: "production", target: "node20", entry: input, optimization: { minimize: false } };
    webpack({ ...options, resolve, output, experiments: { outputModule: isModule } }, (error, stats) =>
      error || stats.hasErrors() || stats.hasWarnings() ? fail(error ?? new Error(stats.toString())) : done(),
    );
  });

const BUNDLERS = {
  esbuild: esbuild({}),
  "esbuild with conditions of the user's": esbuild({ conditions: ["production"] }),
  "esbuild with conditions, preferring ES modules": esbuild({ conditions: [], mainFields: ["module", "main"] }),
  webpack: webpackWith({}),
  "webpack with conditions of the user's": webpackWith({ conditionNames: ["node", "import", "require"] }),
  async rollup(format, file) {
    const plugins = [nodeResolve({ exportConditions: ["node"] }), commonjs()];
    await (await rollup({ input, plugins })).write({ format, file });
  },
  async rolldown(format, file) {
    await (await rolldown({ input, platform: "node" })).write({ format, file });
  },
};

test.each(Object.keys(BUNDLERS).flatMap((name) => ["esm", "cjs"].map((format) => [name, format])))(
  "a bundle by %s, as %s, reads an extension and rare YAML with no packages beside it",
  async (name, format) => {
    const alone = scratchFolder();
    const file = join(alone, format === "esm" ? "late.mjs" : "late.cjs");
    await BUNDLERS[name](format, file);
    expect(run(process.execPath, [file], { cwd: alone, env: {} })).toBe("true\n");
  },
);
