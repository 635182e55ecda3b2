import { execFile } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { expect } from "vitest";
import { ROOT, run, scratchFolder } from "./helpers.js";

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];

/** nano is installed with the service tests only. */
const NANO = `
import { createRequire } from "node:module";
const nano: typeof import("../../test/services/node_modules/nano/lib/nano.js") = createRequire(${JSON.stringify(join(ROOT, "test/services/"))})("nano");`;

/** A page's samples are one program, in which `// → value` and `// throws: text` are assertions. */
function programOf(page) {
  const samples = [...readFileSync(join(ROOT, page), "utf8").matchAll(/^```ts\n(.*?)^```/gms)].map((match) => match[1]);
  return samples
    .join("\n")
    .replace(/^(\s*)(.+); \/\/ → (.+)$/gm, "$1sameValue($2, $3);")
    .replace(
      /^(\s*)(.+); \/\/ throws: (.+)$/gm,
      (_, indent, code, text) => `${indent}await throwsText(async () => ${code}, ${JSON.stringify(text)});`,
    )
    .replace('import nano from "nano";', NANO);
}

const PRELUDE = `
import { deepStrictEqual, rejects } from "node:assert";
let assertions = 0;
function sameValue(actual: unknown, expected: unknown) {
  deepStrictEqual(actual, expected);
  assertions++;
}
async function throwsText(work: () => Promise<unknown>, text: string) {
  await rejects(work, (error: Error) => error.message.includes(text));
  assertions++;
}
process.on("exit", () => console.log(assertions));
`;

const programs = PAGES.map((page) => ({ page, program: programOf(page) })).filter(({ program }) => program);
const needsServer = ({ program }) => /process\.env\.\w+_URL/.test(program);
export const LOCAL_SAMPLES = programs.filter((sample) => !needsServer(sample));
export const SERVER_SAMPLES = programs.filter(needsServer);

/** Type-checks a page's samples against the built package, runs them, and expects each assertion to be reached. */
export async function checkSamples({ page, program }, env = process.env) {
  const file = `build/samples/${basename(page, ".md")}.ts`;
  mkdirSync(join(ROOT, "build/samples"), { recursive: true });
  writeFileSync(join(ROOT, file), PRELUDE + program);
  const options = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    types: ["node"],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  };
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([join(ROOT, file)], options));
  expect(diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);

  run(process.execPath, ["scripts/run.js", "--build-only", file]);
  const built = join(ROOT, "build", file.replace(/ts$/, "js"));
  const { stdout } = await promisify(execFile)(process.execPath, [built], {
    cwd: scratchFolder(),
    env,
    timeout: 60_000,
  });
  expect(Number(stdout)).toBe(program.match(/sameValue\(|throwsText\(/g).length);
}
