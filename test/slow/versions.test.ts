import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";

const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile).config,
  ts.sys,
  ROOT,
);

/** How many types the compiler instantiates to check a chain, in which each version renames a field. */
function workFor(length) {
  const typeOf = (n) => `t.object({ id: t.bigint, at: t.date, lines: [t.object({ sku: t.string })], f${n}: t.int })`;
  const renaming = (from, to) => `({ f${from}, ...rest }) => ({ ...rest, f${to}: f${from} })`;
  const steps = Array.from(
    { length: length - 1 },
    (_, n) => `.next(${typeOf(n + 1)}, { up: ${renaming(n, n + 1)}, down: ${renaming(n + 1, n)} })`,
  );
  const file = join(ROOT, "build", `chain-of-${length}.ts`);
  mkdirSync(join(ROOT, "build"), { recursive: true });
  writeFileSync(
    file,
    `import { t } from "bytefold";
    import { versions } from "bytefold/versions";
    export const Chain = versions(${typeOf(0)})${steps.join("")};`,
  );
  const program = ts.createProgram([file], options);
  expect(program.getSemanticDiagnostics(program.getSourceFile(file)).map(({ messageText }) => messageText)).toEqual([]);
  return program.getInstantiationCount();
}

test("the compiler's work grows in step with a chain, and ten versions take little", () => {
  const [two, six, ten] = [2, 6, 10].map(workFor);
  expect(ten - six).toBeLessThan((six - two) * 1.1);
  expect(ten).toBeLessThan(20_000);
});
