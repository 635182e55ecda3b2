import { fileURLToPath } from "node:url";
import { transform } from "esbuild";
import { defineConfig } from "vitest/config";

const source = (path) => fileURLToPath(new URL(path, import.meta.url));

/** Vite's own compiler passes standard decorators through, and Node cannot run them. */
const standardDecorators = {
  name: "standard-decorators",
  enforce: "pre",
  transform: (code, id) =>
    /^\s*@(?:serializable|field)\(/m.test(code) && id.endsWith(".ts")
      ? transform(code, { loader: "ts", target: "es2022", sourcemap: true, sourcefile: id })
      : undefined,
};

const project = (name) => ({
  extends: true,
  test: {
    name,
    include: [name === "unit" ? "test/unit/**/*.test.ts" : `test/${name}/*.test.ts`],
    // Packing rebuilds dist/, so those files take turns.
    maxWorkers: name === "package" ? 1 : "100%",
    // Loading the source anew for each file would take as long as the quick tests themselves.
    isolate: name !== "unit",
  },
});

export default defineConfig({
  plugins: [standardDecorators],
  resolve: {
    alias: [
      { find: "#zlib", replacement: source("compression/zlib/node.ts") },
      { find: /^bytefold$/, replacement: source("src/entries/index.ts") },
      { find: /^bytefold\/(\w+)$/, replacement: source("src/entries/$1.ts") },
    ],
  },
  test: {
    setupFiles: ["test/support/watch-generator.ts"],
    testTimeout: 120_000,
    hookTimeout: 300_000,
    projects: ["unit", "slow", "memory", "releases", "generate", "conformance", "services", "package", "hosts"].map(
      project,
    ),
  },
});
