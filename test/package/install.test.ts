import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";
import { consumer, tool } from "./consumer.js";

const ENTRIES = Object.keys(JSON.parse(readFileSync(join(ROOT, "package.json"))).exports)
  .filter((path) => !path.endsWith(".json"))
  .map((path) => `bytefold${path.slice(1)}`);

describe.each([
  ["npm pack", undefined],
  ["a git URL", `git+${pathToFileURL(ROOT)}`],
])("installed from %s", (_, source) => {
  const { inside, write, install, add } = consumer();
  beforeAll(() => {
    install(source);
    add("mixed.js");
    add("declared.cjs");
  });

  test("one class works through every entry, imported and required", () => {
    expect(inside("node", "mixed.js")).toBe("17 true");
  });

  test("every entry loads, also on a Node that cannot require ES modules", () => {
    const program = `
      const { encode, decode, t } = require("bytefold");
      const coding = "yaml+gzip";
      console.log(${JSON.stringify(ENTRIES)}.map(require).length, decode(encode(1n, t.bigint, { coding }), t.bigint, { coding }));`;
    for (const flags of [[], ["--no-experimental-require-module"]]) {
      expect(inside("node", ...flags, "--input-type=commonjs", "-e", program)).toBe(`${ENTRIES.length} 1n`);
    }
  });

  test("the command converts a file", () => {
    write("a.json", '{"id":9007199254740993}');
    inside("node_modules/.bin/bytefold", "convert", "a.json", "a.msgpack.gz");
    expect(inside("node_modules/.bin/bytefold", "show", "a.msgpack.gz")).toBe("# msgpack+gzip\nid: 9007199254740993");
  });
});

describe("the packed package", () => {
  const { cwd, inside, write, install, add, pack } = consumer();
  let tarball;
  beforeAll(() => {
    tarball = pack();
    install(tarball);
    for (const name of ["mixed.js", "declared.cjs"]) add(name);
    for (const name of ["typed.ts", "typed-required.cts"]) add("typed.ts", name);
  });
  const bundle = (options) =>
    buildSync({ absWorkingDir: cwd, bundle: true, minify: true, format: "esm", metafile: true, ...options });

  test("publint and are-the-types-wrong find nothing", () => {
    expect(inside(tool("publint"), "run", tarball, "--strict", "--level", "warning")).toContain("All good");
    expect(inside(tool("attw"), tarball, "--format", "ascii")).toContain("No problems found");
  });

  const compilers = {
    "TypeScript 5.4": join(ROOT, "test/package/node_modules/typescript-5.4/bin/tsc"),
    "the last TypeScript 5": join(ROOT, "node_modules/typescript/bin/tsc"),
    "the newest TypeScript": join(ROOT, "test/package/node_modules/typescript/bin/tsc"),
  };
  const modes = {
    nodenext: { module: "nodenext" },
    bundler: { module: "preserve", moduleResolution: "bundler", exactOptionalPropertyTypes: true },
  };
  test.each(Object.keys(compilers).flatMap((name) => Object.keys(modes).map((mode) => [name, mode])))(
    "its types check with %s under %s, without Node's or the DOM's",
    (name, mode) => {
      const compilerOptions = {
        ...modes[mode],
        strict: true,
        target: "es2022",
        lib: ["es2022"],
        types: [],
        skipLibCheck: false,
        declaration: true,
        outDir: "out",
      };
      write("tsconfig.json", JSON.stringify({ compilerOptions, files: ["typed.ts", "typed-required.cts"] }));
      expect(inside(compilers[name], "-p", ".")).toBe("");
    },
  );

  test.each(Object.keys(compilers))("%s blames a wrong value, not its type", (name) => {
    const calls = ["encode", "serialize", "dumps", "toMessage"].map((call) => `${call}({ id: "a" }, Row);`);
    const imports = { encode: "", serialize: "", t: "", dumps: "/json", toMessage: "/queue" };
    const lines = Object.entries(imports).map(([what, path]) => `import { ${what} } from "bytefold${path}";`);
    write("wrong.ts", [...lines, "const Row = t.object({ id: t.int });", ...calls].join("\n"));
    write(
      "wrong.json",
      JSON.stringify({
        compilerOptions: { ...modes.nodenext, strict: true, noEmit: true, types: [] },
        files: ["wrong.ts"],
      }),
    );
    const { stdout } = spawnSync(compilers[name], ["-p", "wrong.json"], { cwd, encoding: "utf8" });
    const errors = stdout.split(/^wrong\.ts/m).slice(1);
    expect(errors).toEqual(
      calls.map(() => expect.stringContaining("Type 'string' is not assignable to type 'number'")),
    );
  });

  test("one class works through every entry of a minified bundle", () => {
    // The yaml package's Node build calls require, which an ES module lacks.
    const banner = {
      js: 'import { createRequire } from "node:module"; const require = createRequire(import.meta.url);',
    };
    bundle({ entryPoints: ["mixed.js"], platform: "node", outfile: "mixed.min.js", banner });
    expect(inside("node", "mixed.min.js")).toBe("17 true");
  });

  test.each([
    ["bytefold/json", [], /yaml|msgpack|gzip/i],
    ["bytefold/msgpack", ["@msgpack"], /invalid YAML|trailing comma|gzip/],
    ["bytefold/yaml", ["yaml"], /MessagePack|trailing comma|gzip/],
    ["bytefold", ["@msgpack", "fflate", "yaml"], /"node:/],
  ])("a browser bundle of %s holds only the packages %j", (entry, packages, foreign) => {
    const { metafile, outputFiles } = bundle({
      stdin: { contents: `export * from "${entry}";`, resolveDir: cwd },
      platform: "browser",
      write: false,
    });
    const inputs = Object.entries(Object.values(metafile.outputs)[0].inputs).filter(
      ([, { bytesInOutput }]) => bytesInOutput > 0,
    );
    const used = new Set(inputs.flatMap(([path]) => /node_modules\/(?!bytefold)([^/]+)/.exec(path)?.[1] ?? []));
    expect([...used].sort()).toEqual(packages);
    expect(outputFiles[0].text.match(foreign)?.[0]).toBeUndefined();
  });
});
