import { existsSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import type { ts as Compiler } from "ts-morph";
import { remembered } from "../../core/support/remembered.js";
import type { Compiled, Exported } from "./compiler.js";

/** What the generated code uses itself. */
const RESERVED =
  "t Type Fields Buffer Date Error Exclude Extract Map NonNullable Number Omit ReadonlyMap ReadonlySet Record RegExp Set URL Uint8Array".split(
    " ",
  );

/** A `--use` flag: the type to use wherever a TypeScript type's name stands. */
export interface Use {
  readonly name: string;
  /** As the generated file imports it. */
  readonly from: string;
  readonly exported: string;
}

interface Import {
  readonly from: string;
  readonly name: string;
  readonly local: string;
  isValue: boolean;
}

/** The names in the generated file, and its imports. */
export class Names {
  private readonly taken = new Set(RESERVED);
  private readonly imports = new Map<string, Import>();

  constructor(
    private readonly compiled: Compiled,
    private readonly outFile: string,
    readonly uses: readonly Use[],
  ) {}

  unique(wanted: string): string {
    let name = wanted;
    for (let count = 2; this.taken.has(name); count++) name = wanted + count;
    this.taken.add(name);
    return name;
  }

  /** The local name of one of the source's exports. */
  ofExport({ name, symbol }: Exported, isValue = false): string {
    return this.imported(this.specifierOf(this.compiled.source.fileName), name, symbol, isValue);
  }

  ofUse({ from, exported }: Use): string {
    return this.imported(from, exported, undefined, true);
  }

  /** The local name of a class or enum, if it can be imported. */
  ofValue(symbol: Compiler.Symbol): string | undefined {
    const { ts, checker, program, exported } = this.compiled;
    const target = (alias: Compiler.Symbol): Compiler.Symbol =>
      alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias;
    const nameIn = (module: Compiler.Symbol | undefined): string | undefined =>
      module &&
      checker
        .getExportsOfModule(module)
        .find((alias) => target(alias) === symbol && !alias.declarations?.some(ts.isTypeOnlyImportOrExportDeclaration))
        ?.name;
    const file = symbol.valueDeclaration?.getSourceFile();
    const own = exported.find((one) => one.symbol === symbol);
    if (own && nameIn(checker.getSymbolAtLocation(this.compiled.source))) return this.ofExport(own, true);
    const byPath = (): string | undefined => {
      const name = file && !isForeign(file) ? nameIn(checker.getSymbolAtLocation(file)) : undefined;
      return name && file && this.imported(this.specifierOf(file.fileName), name, symbol, true);
    };
    // A package of the same workspace is linked, and so lies outside node_modules.
    const home = packageOf(this.compiled.source.fileName);
    if (file && !isForeign(file) && packageOf(file.fileName) === home) return byPath();
    // A package is imported in the way that the user's own code does it.
    for (const statement of program
      .getSourceFiles()
      .flatMap((one) => (isForeign(one) || packageOf(one.fileName) !== home ? [] : [...one.statements]))) {
      const from =
        (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) && statement.moduleSpecifier;
      const name =
        from && ts.isStringLiteral(from) && !from.text.startsWith(".") && nameIn(checker.getSymbolAtLocation(from));
      if (name) return this.imported(from.text, name, symbol, true);
    }
    return byPath();
  }

  /** The import statements for those names that the code uses. */
  statements(isUsed: (name: string) => boolean): string[] {
    const used = [...this.imports.values()]
      .filter(({ local }) => isUsed(local))
      .sort((a, b) => (a.name < b.name ? -1 : 1));
    return [...new Set(used.map(({ from }) => from))].sort().map((from) => {
      const some = used.filter((one) => one.from === from);
      const isMixed = some.some(({ isValue }) => isValue);
      const parts = some.map(
        ({ name, local, isValue }) =>
          `${isMixed && !isValue ? "type " : ""}${name === local ? name : `${name} as ${local}`}`,
      );
      const braces =
        parts.join(", ").length > 80
          ? `{\n${parts.map((part) => `  ${part},\n`).join("")}}`
          : `{ ${parts.join(", ")} }`;
      return `import ${isMixed ? "" : "type "}${braces} from ${JSON.stringify(from)};`;
    });
  }

  private imported(from: string, name: string, symbol: Compiler.Symbol | undefined, isValue: boolean): string {
    const one = remembered(this.imports as Map<never, Import>, `${from} ${name}` as never, () => ({
      from,
      name,
      local: this.unique(plainName(name, symbol)),
      isValue,
    }));
    one.isValue ||= isValue;
    return one.local;
  }

  private specifierOf(file: string): string {
    const { ts, program } = this.compiled;
    const options = program.getCompilerOptions();
    const path = relative(dirname(this.outFile), file).replaceAll("\\", "/");
    const isNode =
      options.module !== undefined &&
      options.module >= ts.ModuleKind.Node16 &&
      options.module <= ts.ModuleKind.NodeNext;
    const keepsExtension =
      (options.rewriteRelativeImportExtensions || (isNode && options.allowImportingTsExtensions)) &&
      !/\.d\.[cm]?ts$/.test(path);
    const needsExtension = isNode || !options.configFilePath || /\.[cm]ts$/.test(path);
    const name = keepsExtension ? path : path.replace(/(?:\.d)?\.([cm]?)tsx?$/, needsExtension ? ".$1js" : "");
    return name.startsWith("../") ? name : `./${name}`;
  }
}

function packageOf(path: string): string {
  const folder = dirname(path);
  return folder === path || existsSync(join(folder, "package.json")) ? folder : packageOf(folder);
}

export const isForeign = (file: Compiler.SourceFile): boolean => file.fileName.includes("/node_modules/");

/** A default export goes by the name that it was declared with. */
export function plainName(name: string, symbol: Compiler.Symbol | undefined): string {
  return name === "default"
    ? ((symbol?.declarations?.[0] as Compiler.InterfaceDeclaration | undefined)?.name?.text ?? "Default")
    : name;
}
