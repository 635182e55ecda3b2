import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";
import { project } from "./project.js";

// These load modules by their own means. Jest with CommonJS is in compilers.test.ts.

const FILES = {
  "package.json": { private: true, type: "module" },
  "late.js": readFileSync(join(ROOT, "test/package/programs/late.js"), "utf8"),
  "late.test.js": `test("late", async () => {
    const printed = [];
    console.log = (text) => printed.push(text);
    await import("./late.js");
    expect(printed).toEqual(["true"]);
  });`,
};

test("Jest with ES modules", () => {
  const { inside } = project("jest-esm", { ...FILES, "jest.config.json": { transform: {} } });
  expect(inside("NODE_OPTIONS=--experimental-vm-modules jest")).toMatch(/Tests: +1 passed, 1 total/);
});

test.each([[[]], [["bytefold"]]])("Vitest, which inlines %j", (inline) => {
  const config = `export default ${JSON.stringify({ test: { globals: true, server: { deps: { inline } } } })};`;
  const { inside } = project(`vitest${inline.length}`, { ...FILES, "vitest.config.js": config });
  expect(inside(`node ${join(ROOT, "node_modules/vitest/vitest.mjs")} run`)).toMatch(/Tests +1 passed \(1\)/);
});
