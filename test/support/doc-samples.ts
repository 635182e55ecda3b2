import { execFile } from "node:child_process";
import { existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { promisify } from "node:util";
import ts from "typescript";
import { expect } from "vitest";
import { ROOT, scratchFolder } from "./helpers.js";

export const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"), { recursive: true }).flatMap((name) =>
    name.endsWith(".md") ? `docs/${name}` : [],
  ),
];

export const blocksOf = (page, language) =>
  [...readFileSync(join(ROOT, page), "utf8").matchAll(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "gms"))].map(
    (match) => match[1],
  );

const FILE_NAME = /^\/\/ ([\w/-]+\.tsx?)\n/;

/** The samples that start with a file's name. They belong to a project, which test/hosts builds. */
export const filesOf = (page) =>
  Object.fromEntries(
    blocksOf(page, "tsx?").flatMap((text) => (FILE_NAME.test(text) ? [[FILE_NAME.exec(text)[1], text]] : [])),
  );

/** A page's other samples are one program, in which `// → value` and `// throws: text` are assertions. */
function programOf(page) {
  return blocksOf(page, "[jt]s")
    .filter((text) => !FILE_NAME.test(text))
    .join("\n")
    .replace(/^console\.log(\(.+\)); \/\/ →/gm, "$1; // →")
    .replace(/^(\s*)(.+); \/\/ → (.+)$/gm, "$1sameValue($2, $3);")
    .replace(
      /^(\s*)(.+); \/\/ throws: (.+)$/gm,
      (_, indent, code, text) => `${indent}await throwsText(async () => ${code}, ${JSON.stringify(text)});`,
    );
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
const needsLegacyDecorators = (program) => /from "(?:@nestjs|typeorm)/.test(program);
const needsServer = ({ program }) => /process\.env\.\w+_URL/.test(program) || needsLegacyDecorators(program);
export const LOCAL_SAMPLES = programs.filter((sample) => !needsServer(sample));
export const SERVER_SAMPLES = programs.filter(needsServer);

/** A sample also sees the packages of the suite that runs it. */
function folderFor(sample) {
  const [name, suite] = needsServer(sample) ? ["service-samples", "services"] : ["samples", "slow"];
  const folder = join(ROOT, "build", name);
  const packages = join(folder, "node_modules");
  mkdirSync(folder, { recursive: true });
  if (!existsSync(packages)) symlinkSync(join(ROOT, "test", suite, "node_modules"), packages);
  return folder;
}

/** Type-checks a page's samples against the built package, runs them, and expects each assertion to be reached. */
export async function checkSamples({ page, program }, env = process.env) {
  const file = join(folderFor({ program }), `${basename(page, ".md")}.ts`);
  writeFileSync(file, PRELUDE + program);
  const options = {
    strict: true,
    experimentalDecorators: needsLegacyDecorators(program),
    emitDecoratorMetadata: needsLegacyDecorators(program),
    skipLibCheck: true,
    types: ["node"],
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.NodeNext,
  };
  const compiled = ts.createProgram([file], options);
  const diagnostics = ts.getPreEmitDiagnostics(compiled);
  expect(diagnostics.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, "\n"))).toEqual([]);

  compiled.emit();
  const built = file.replace(/ts$/, "js");
  const { stdout } = await promisify(execFile)(process.execPath, [built], {
    cwd: scratchFolder(),
    env,
    timeout: 60_000,
  });
  expect(Number(stdout)).toBe(program.match(/sameValue\(|throwsText\(/g).length);
}
