import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT, scratchFolder } from "../support/helpers.js";
import { consumer, ENTRIES, tool } from "./consumer.js";

const { inside, write, install, add } = consumer();
beforeAll(() => {
  install();
  for (const name of ["late.js", "loading.js"]) add(name);
});

const NODES = {
  "this Node": process.execPath,
  "the oldest Node": join(ROOT, "build/oldest-node/bin/node"),
  "the newest Node": join(ROOT, "build/newest-node/bin/node"),
};

describe.each(Object.entries(NODES))("on %s", (_, node) => {
  test.each(["import", "require"])("after %s, each installed package is loaded when it is first needed", (way) => {
    expect(JSON.parse(inside(node, "loading.js", way))).toEqual({
      usual: [],
      afterExtension: ["@msgpack"],
      afterRareYaml: ["@msgpack", "yaml"],
      isExtData: true,
    });
  });

  test.each([
    ["module", 'import { decode, t } from "bytefold";'],
    ["commonjs", 'const { decode, t } = require("bytefold");'],
  ])("a stack trace in a %s program has our functions' names", (kind, first) => {
    const program = `${first} Error.stackTraceLimit = 50;
      try { decode(Uint8Array.of(0xc1), t.int); } catch (error) { console.log(error.stack); }`;
    expect(inside(node, `--input-type=${kind}`, "-e", program)).toMatch(/at Pipeline\.decode .*at decode /s);
  });
});

test("the main entry is three files: itself, the core, and what loads the packages", () => {
  write(
    "hooks.js",
    `import { writeSync } from "node:fs";
    export const load = (url, context, next) => (url.startsWith("file:") && writeSync(1, url + "\\n"), next(url, context));`,
  );
  write("files.js", '(await import("node:module")).register("./hooks.js", import.meta.url); await import("bytefold");');
  expect(inside("node", "files.js").split("\n")).toHaveLength(3);
});

test.each(["this Node", "the newest Node"])("on %s, import and require give the same entries", (name) => {
  const program = `const require = (await import("node:module")).createRequire(import.meta.url);
    for (const entry of ${JSON.stringify(ENTRIES.filter((entry) => entry !== "bytefold/zod"))}) {
      const [imported, required] = [await import(entry), require(entry)];
      if (Object.keys(imported).some((key) => imported[key] !== required[key])) console.log(entry);
    }
    console.log(require("bytefold/json").t === (await import("bytefold")).t);`;
  expect(inside(NODES[name], "--input-type=module", "-e", program)).toBe("true");
});

test.each([
  ["Bun", ["DO_NOT_TRACK=1", tool("bun"), "--no-install"]],
  ["Deno, with no permissions,", ["DENO_NO_UPDATE_CHECK=1", tool("deno"), "run"]],
])("%s reads an extension and rare YAML", (_, command) => {
  expect(inside("env", ...command, "late.js")).toBe("true");
});

test.each(["node", "bun"])("so does Bun's bundle for %s, with no packages beside it", (target) => {
  const bun = ["DO_NOT_TRACK=1", tool("bun")];
  const outfile = join(scratchFolder(), "late.mjs");
  inside("env", ...bun, "build", "late.js", `--target=${target}`, `--outfile=${outfile}`);
  expect(inside("env", ...(target === "bun" ? [...bun, "--no-install"] : ["node"]), outfile)).toBe("true");
});

test("the yaml package's debugging variables add nothing to the command's output", () => {
  write("rare.yaml", "[a: 1]");
  const command = ["node_modules/.bin/bytefold", "convert", "rare.yaml", "-", "--to", "json"];
  expect(JSON.parse(inside("env", "LOG_STREAM=stdout", "LOG_TOKENS=1", ...command))).toEqual([{ a: 1 }]);
});

test("nor to a program's, and a package that cannot be loaded is no fault of the data", () => {
  write("rare.mjs", 'import { loads } from "bytefold/yaml"; console.log(JSON.stringify(loads("[a: 1]")));');
  expect(inside("env", "LOG_STREAM=stdout", "node", "rare.mjs")).toBe('[{"a":1}]');
  write(
    "lost.mjs",
    `import { renameSync } from "node:fs";
    import { loads } from "bytefold/msgpack";
    renameSync("node_modules/@msgpack", "away");
    try { loads(Uint8Array.of(0xd4, 5, 1)); } catch (error) { console.log(error.name); }
    renameSync("away", "node_modules/@msgpack");`,
  );
  expect(inside("node", "lost.mjs")).toBe("DefinitionError");
});
