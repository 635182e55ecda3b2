import { spawnSync } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";
import { ROOT, run, scratchFolder } from "../support/helpers.js";

export const COMPILERS = ["node_modules", "test/package/node_modules"].map((folder) =>
  join(ROOT, folder, "typescript/bin/tsc"),
);
const STRICT = {
  strict: true,
  noUnusedLocals: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
  skipLibCheck: true,
};

/** Where a package is installed: for these tests alone, or else for the whole checkout. */
export function installed(name) {
  const own = join(ROOT, "test/generate/node_modules", name);
  return existsSync(own) ? own : join(ROOT, "node_modules", name);
}

/** A project that also has these packages. */
export function projectWith(packages, files) {
  const made = project(files);
  for (const name of packages) symlinkSync(installed(name), join(made.cwd, "node_modules", name));
  return made;
}

/** A user's project, with bytefold and some packages of types installed. */
export function project(files = {}, compilerOptions = {}) {
  const cwd = scratchFolder();
  const write = (name, text) => writeFileSync(join(cwd, name), text);
  mkdirSync(join(cwd, "node_modules/@types"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/bytefold"));
  for (const name of ["node", "geojson", "aws-lambda"])
    symlinkSync(installed(`@types/${name}`), join(cwd, "node_modules/@types", name));
  cpSync(join(ROOT, "test/generate/models"), join(cwd, "src"), { recursive: true });
  write("package.json", '{ "type": "module" }');
  write(
    "tsconfig.json",
    JSON.stringify({
      compilerOptions: {
        ...STRICT,
        module: "nodenext",
        target: "es2022",
        noEmit: true,
        types: ["node"],
        ...compilerOptions,
      },
    }),
  );
  for (const [name, text] of Object.entries(files)) write(name, text);
  const node = (...args) => spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  return {
    cwd,
    write,
    read: (name) => (existsSync(join(cwd, name)) ? readFileSync(join(cwd, name), "utf8") : undefined),
    generate: (...args) => node(join(ROOT, "dist/cli.js"), "generate", ...args),
    /** What TypeScript 5 and 7 say. */
    typeErrors: (compilers = COMPILERS) =>
      compilers.map((tsc) => spawnSync(tsc, ["-p", "."], { cwd, encoding: "utf8" }).stdout),
    /** Runs a module, in which `assert` and all of bytefold are at hand. */
    execute(program) {
      const contents = `import assert from "node:assert/strict"; import { readFileSync } from "node:fs"; import * as bytefold from "bytefold"; ${program}`;
      buildSync({
        stdin: { contents, resolveDir: cwd },
        bundle: true,
        format: "esm",
        platform: "node",
        external: ["bytefold"],
        outfile: join(cwd, "out.mjs"),
      });
      return run(process.execPath, ["out.mjs"], { cwd }).trim();
    },
  };
}
