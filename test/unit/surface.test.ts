import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import { ROOT } from "../support/helpers.js";

// What several entries export is described under the first of them, which must be the main one.
const sortedAs = (file) => file.replace("cbor", "index_cbor");
const files = readdirSync(join(ROOT, "src/entries")).sort((a, b) => (sortedAs(a) < sortedAs(b) ? -1 : 1));
const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile(join(ROOT, "tsconfig.json"), ts.sys.readFile).config,
  ts.sys,
  ROOT,
);
const program = ts.createProgram(
  files.map((file) => join(ROOT, "src/entries", file)),
  options,
);
const checker = program.getTypeChecker();
const pathOf = (file) => (file === "index.ts" ? "" : `/${file.slice(0, -3)}`);

const exported = files.flatMap((file) =>
  checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(join(ROOT, "src/entries", file))))
    .map((alias) => ({
      entry: `bytefold${pathOf(file)}`,
      name: alias.name,
      symbol: alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias,
    }))
    .sort((a, b) => (a.name < b.name ? -1 : 1)),
);

const FLAGS = ts.TypeFormatFlags.NoTruncation | ts.TypeFormatFlags.UseAliasDefinedOutsideCurrentScope;
const textOf = (type) => checker.typeToString(type, undefined, FLAGS);
const isOurs = (symbol) => symbol.declarations?.some((node) => !node.getSourceFile().fileName.includes("node_modules"));

/** A function's signatures, or the members of anything else. */
function linesOf(symbol) {
  const isType = symbol.flags & (ts.SymbolFlags.Interface | ts.SymbolFlags.TypeAlias | ts.SymbolFlags.Class);
  const type = isType ? checker.getDeclaredTypeOfSymbol(symbol) : checker.getTypeOfSymbol(symbol);
  const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()].map((signature) =>
    checker.signatureToString(signature, undefined, FLAGS),
  );
  const members =
    symbol.flags & ts.SymbolFlags.TypeAlias
      ? []
      : type.getProperties().filter((member) => isOurs(member) && !member.name.startsWith("__@"));
  return [...signatures, ...members.map((member) => `${member.name}: ${textOf(checker.getTypeOfSymbol(member))}`)];
}

test("the public surface is the recorded one", async () => {
  const described = new Set();
  const lines = exported.flatMap(({ entry, name, symbol }) => {
    const details = described.has(symbol) ? [] : linesOf(symbol);
    described.add(symbol);
    return [
      `${entry}: ${symbol.flags & ts.SymbolFlags.Value ? "" : "type "}${name}`,
      ...details.map((line) => `    ${line}`),
    ];
  });
  await expect(`${lines.join("\n")}\n`).toMatchFileSnapshot("../golden/surface.txt");
});

test("every export, and every member of t, has a doc comment", () => {
  const types = checker.getTypeOfSymbol(exported.find(({ name }) => name === "t").symbol).getProperties();
  const symbols = [...exported.map(({ symbol }) => symbol), ...types];
  expect(
    symbols.filter((symbol) => symbol.getDocumentationComment(checker).length === 0).map(({ name }) => name),
  ).toEqual([]);
});

test("package.json exports each entry, and nothing else", () => {
  const { exports } = JSON.parse(readFileSync(join(ROOT, "package.json")));
  expect(Object.keys(exports).sort()).toEqual([...files.map((file) => `.${pathOf(file)}`), "./package.json"].sort());
});
