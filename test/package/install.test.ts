import { spawnSync } from "node:child_process";
import { readdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { buildSync } from "esbuild";
import { beforeAll, describe, expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";
import { consumer, ENTRIES, tool } from "./consumer.js";

const WITHOUT_ZOD = ENTRIES.filter((entry) => entry !== "bytefold/zod");

describe.each([
  ["npm pack", undefined],
  ["a git URL", `git+${pathToFileURL(ROOT)}`],
])("installed from %s", (_, source) => {
  const { cwd, inside, write, install, add } = consumer();
  beforeAll(() => {
    install(source);
    add("mixed.js");
    add("declared.cjs");
  });

  test("one class works through every entry, imported and required", () => {
    expect(inside("node", "mixed.js")).toBe("17 true");
  });

  test("every entry but Zod's loads with no optional peer, also on a Node that cannot require ES modules", () => {
    expect(readdirSync(join(cwd, "node_modules")).filter((name) => /zod|ts-morph/.test(name))).toEqual([]);
    const program = `
      const { encode, decode, t } = require("bytefold");
      const coding = "yaml+gzip";
      console.log(${JSON.stringify(WITHOUT_ZOD)}.map(require).length, decode(encode(1n, t.bigint, { coding }), t.bigint, { coding }));`;
    for (const flags of [[], ["--no-experimental-require-module"]]) {
      expect(inside("node", ...flags, "--input-type=commonjs", "-e", program)).toBe(`${WITHOUT_ZOD.length} 1n`);
    }
  });

  test("the command converts a file", () => {
    write("a.json", '{"id":9007199254740993}');
    inside("node_modules/.bin/bytefold", "convert", "a.json", "a.msgpack.gz");
    expect(inside("node_modules/.bin/bytefold", "show", "a.msgpack.gz")).toBe("# msgpack+gzip\nid: 9007199254740993");
  });

  test("the generator says which peer it lacks", () => {
    write("models.ts", "export interface Row { id: bigint }");
    const command = ["node_modules/.bin/bytefold", ["generate", "models.ts"], { cwd, encoding: "utf8" }];
    expect(spawnSync(...command)).toMatchObject({ status: 1, stderr: expect.stringContaining("ts-morph") });
  });
});

describe("the packed package", () => {
  const { cwd, inside, write, install, add, pack } = consumer();
  let tarball;
  beforeAll(() => {
    tarball = pack();
    install(tarball);
    for (const peer of ["zod", "ts-morph"])
      symlinkSync(join(ROOT, "node_modules", peer), join(cwd, "node_modules", peer));
    for (const name of ["mixed.js", "declared.cjs"]) add(name);
    for (const name of ["typed.ts", "typed-required.cts"]) add("typed.ts", name);
  });
  const bundle = (options) =>
    buildSync({ absWorkingDir: cwd, bundle: true, minify: true, format: "esm", metafile: true, ...options });

  test("publint and are-the-types-wrong find nothing", () => {
    expect(inside(tool("publint"), "run", tarball, "--strict", "--level", "warning")).toContain("All good");
    expect(inside(tool("attw"), tarball, "--format", "ascii")).toContain("No problems found");
  });

  test("where the peers are installed, only Zod's entry loads Zod, and none loads ts-morph", () => {
    write(
      "hooks.js",
      "export const load = (url, context, next) => { if (/\\/(zod|ts-morph)\\//.test(url.split('node_modules').pop()) && !url.includes('/bytefold/')) throw new Error('loaded ' + url); return next(url, context); };",
    );
    const importing = (entries) => {
      const program = `(await import("node:module")).register("./hooks.js", import.meta.url);
        for (const entry of ${JSON.stringify(entries)}) await import(entry);`;
      write("importing.js", program);
      return spawnSync("node", ["importing.js"], { cwd, encoding: "utf8" });
    };
    expect(importing(WITHOUT_ZOD)).toMatchObject({ status: 0, stderr: "" });
    expect(importing(["bytefold/zod"]).stderr).toMatch(/loaded .*\/zod\//);
  });

  test("a Zod schema works when imported and when required", () => {
    const use = "const Row = fromZod(z.object({ id: z.bigint() })); console.log(decode(encode({ id: 1n }, Row), Row));";
    const names = { "decode, encode": "bytefold", fromZod: "bytefold/zod", z: "zod" };
    const loading = (line) => `${Object.entries(names).map(line).join("")} ${use}`;
    const imported = loading(([what, path]) => `import { ${what} } from "${path}";`);
    const required = loading(([what, path]) => `const { ${what} } = require("${path}");`);
    expect(inside("node", "--input-type=module", "-e", imported)).toBe("{ id: 1n }");
    for (const flags of [[], ["--no-experimental-require-module"]]) {
      expect(inside("node", ...flags, "--input-type=commonjs", "-e", required)).toBe("{ id: 1n }");
    }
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

  test("TypeScript 5.0 finds nothing too new in its types", () => {
    const compilerOptions = { ...modes.nodenext, strict: true, target: "es2022", types: [], noEmit: true };
    write("entries.ts", WITHOUT_ZOD.map((entry) => `import "${entry}";`).join("\n"));
    write("oldest.json", JSON.stringify({ compilerOptions, files: ["entries.ts", "typed.ts"] }));
    expect(inside(join(ROOT, "test/package/node_modules/typescript-5.0/bin/tsc"), "-p", "oldest.json")).toBe("");
  });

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
    bundle({ entryPoints: ["mixed.js"], platform: "node", outfile: "mixed.min.js" });
    expect(inside("node", "mixed.min.js")).toBe("17 true");
  });

  test("a frozen instance is refused in a bundle that is not strict code", () => {
    write(
      "frozen.js",
      `import { deserialize, t } from "bytefold";
      class Money { constructor(cents = 0) { this.cents = cents; Object.freeze(this); } }
      try { deserialize({ cents: 5 }, t.class(Money, { cents: t.int })); } catch (error) { console.log(error.option); }`,
    );
    bundle({ entryPoints: ["frozen.js"], platform: "node", format: "cjs", outfile: "frozen.cjs" });
    expect(inside("node", "frozen.cjs")).toBe("construct");
  });

  test.each([
    ["bytefold/json", [], /yaml(?!Version)|msgpack(?!r)|gzip/i],
    ["bytefold/msgpack", ["@msgpack"], /invalid YAML|trailing comma|gzip/],
    ["bytefold/yaml", [], /MessagePack|trailing comma|gzip/],
    ["bytefold/cbor", [], /invalid YAML|MessagePack|trailing comma|gzip/],
    ["bytefold", ["@msgpack", "fflate"], /cbor-x|"node:|\$ZodType|ts-morph/],
    ["bytefold/cache", ["@msgpack", "fflate"], /"node:|\$ZodType|ts-morph/],
    ["bytefold/queue", ["@msgpack", "fflate"], /"node:|\$ZodType|ts-morph/],
    ["bytefold/dictionary", ["fflate"], /"node:|invalid YAML|MessagePack/],
    ["bytefold/versions", [], /"node:|invalid YAML|MessagePack|gzip/],
    ["bytefold/zod", ["zod"], /"node:|ts-morph|invalid YAML|gzip/],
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
