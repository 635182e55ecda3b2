import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { gzipSync } from "node:zlib";
import { buildSync } from "esbuild";
import { beforeAll, expect, test } from "vitest";
import { blocksOf, PAGES } from "../support/doc-samples.js";
import { ROOT } from "../support/helpers.js";
import { consumer } from "./consumer.js";

// What a newcomer does with the manual, in an empty folder.

const GUIDE = "docs/guide/getting-started.md";
const { cwd, inside, write, install } = consumer();
beforeAll(() => install());

test.each(["README.md", GUIDE])("the JavaScript of %s runs as pasted, and prints what it says", (page) => {
  const program = blocksOf(page, "js").join("\n");
  write("pasted.mjs", program);
  const promised = [...program.matchAll(/\/\/ → (["']?)(.+)\1$/gm)].map((match) => match[2]);
  expect(promised.length).toBeGreaterThan(2);
  expect(inside("env", "NO_COLOR=1", "FORCE_COLOR=0", "node", "pasted.mjs").split("\n")).toEqual(promised);
});

test("decorators fail under vitest as the guide says, and work with its set-up", () => {
  symlinkSync(join(ROOT, "node_modules/vitest"), join(cwd, "node_modules/vitest"));
  const imports = 'import { decode, encode, t } from "bytefold";\nimport { expect, test } from "vitest";\n';
  const sample = blocksOf(GUIDE, "ts")[0].replace(/^(.+); \/\/ → (.+)$/m, 'test("it", () => expect($1).toBe($2));');
  write("customer.test.ts", imports + sample);
  const vitest = () => spawnSync("node", ["node_modules/vitest/vitest.mjs", "run"], { cwd, encoding: "utf8" });
  expect(vitest()).toMatchObject({ status: 1, stderr: expect.stringContaining("Invalid or unexpected token") });
  write("tsconfig.json", blocksOf(GUIDE, "json")[0]);
  expect(vitest()).toMatchObject({ status: 0, stdout: expect.stringContaining("1 passed") });
});

test("every link leads to a file of the installed package", () => {
  const installed = (page) => join(cwd, "node_modules/bytefold", page);
  const targets = PAGES.flatMap((page) =>
    [...readFileSync(installed(page), "utf8").matchAll(/\]\(([^)#\s]+)[)#]/g)].map(([, file]) =>
      join(dirname(installed(page)), file),
    ),
  );
  expect(targets.filter((path) => !existsSync(path))).toEqual([]);
});

/** The kilobytes of a program with one model, minified and gzipped. */
function bundleSize(entry) {
  return sizeOf(`import { Model, t } from "${entry}";
    class Row extends Model({ id: t.int }) {}
    console.log(Row.decode(new Row({ id: 1 }).encode()));`);
}

function sizeOf(program) {
  const stdin = { contents: program, resolveDir: cwd };
  const [{ contents }] = buildSync({ stdin, bundle: true, minify: true, format: "esm", write: false }).outputFiles;
  return gzipSync(contents, { level: 9 }).length / 1000;
}

const BUDGETS_IN_KB = { "bytefold/json": 78, "bytefold/msgpack": 78, bytefold: 145 };

test.each(Object.entries(BUDGETS_IN_KB))("a program with a model of %s is within %i KB", (entry, budget) => {
  expect(bundleSize(entry)).toBeLessThanOrEqual(budget);
});

test("all of bytefold/dictionary is within 16 KB", () => {
  expect(sizeOf('export * from "bytefold/dictionary";')).toBeLessThanOrEqual(16);
});

test("the README states the sizes of its program and of one with bytefold/json, to within a kilobyte", () => {
  const stated = [...readFileSync(join(ROOT, "README.md"), "utf8").matchAll(/about (\d+) KB gzipped/g)];
  const withoutFile = blocksOf("README.md", "js")[0].replace(/^.*\b(?:save|load)\b.*$/gm, "");
  const sizes = [sizeOf(withoutFile), bundleSize("bytefold/json")];
  expect(stated).toHaveLength(2);
  for (const [at, size] of sizes.entries()) expect(Math.abs(size - stated[at][1]), String(size)).toBeLessThan(1);
});
