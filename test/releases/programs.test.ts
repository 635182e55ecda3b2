import { copyFileSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import { ROOT, run, scratchFolder } from "../support/helpers.js";
import { RELEASES } from "./releases.js";
import { UPGRADES } from "./upgrades.js";

const PROGRAMS = join(ROOT, "test/releases/programs");
const OPTIONS = { strict: true, skipLibCheck: true, target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.NodeNext };

/** Compiles a program in a project of its own, in which "bytefold" is the package built in `library`. */
function compile(source, library) {
  const cwd = scratchFolder();
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(library, join(cwd, "node_modules/bytefold"));
  symlinkSync(join(ROOT, "node_modules/zod"), join(cwd, "node_modules/zod"));
  writeFileSync(join(cwd, "package.json"), '{ "type": "module" }');
  writeFileSync(join(cwd, "main.ts"), source);
  copyFileSync(join(PROGRAMS, "exactly.ts"), join(cwd, "exactly.ts"));
  const program = ts.createProgram([join(cwd, "main.ts")], { ...OPTIONS, types: ["node"] });
  const host = { getCurrentDirectory: () => cwd, getCanonicalFileName: String, getNewLine: () => "\n" };
  const errors = ts.formatDiagnostics(ts.getPreEmitDiagnostics(program), host);
  program.emit();
  return { cwd, errors };
}

function expectToWork(source, library) {
  const { cwd, errors } = compile(source, library);
  expect(errors).toBe("");
  expect(run(process.execPath, ["main.js"], { cwd })).toBe("finished\n");
}

describe.each(RELEASES)("the program for %s", (commit) => {
  const source = readFileSync(join(PROGRAMS, `${commit}.ts`), "utf8");
  const needed = UPGRADES.filter(({ commits }) => commits.includes(commit));
  const upgraded = (upgrades) => upgrades.reduce((text, { line, becomes }) => text.replace(line, becomes), source);

  test("compiles and runs with its own release", () => expectToWork(source, join(ROOT, "build/releases", commit)));

  test("compiles and runs with today's package", () => expectToWork(upgraded(needed), ROOT));

  test.each(needed)("does need its upgrade: $reason", (upgrade) => {
    expect(compile(upgraded(needed.filter((other) => other !== upgrade)), ROOT).errors).toMatch(upgrade.error);
  });
});
