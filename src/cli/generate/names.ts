import { dirname, relative } from "node:path";
import type { ts as Compiler } from "ts-morph";
import { remembered } from "../../core/support/remembered.js";
import type { Compiled, Exported } from "./compiler.js";

/** What the generated code uses itself. */
const RESERVED =
  "t Type Fields Buffer Date Error Exclude Extract Map NonNullable Number Omit ReadonlyMap ReadonlySet Record RegExp Set URL Uint8Array".split(
    " ",
  );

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
    if (file && !isForeign(file)) {
      const name = nameIn(checker.getSymbolAtLocation(file));
      return name && this.imported(this.specifierOf(file.fileName), name, symbol, true);
    }
    // A package is imported in the way that the user's own code does it.
    for (const statement of program.getSourceFiles().flatMap((one) => (isForeign(one) ? [] : [...one.statements]))) {
      const from =
        (ts.isImportDeclaration(statement) || ts.isExportDeclaration(statement)) && statement.moduleSpecifier;
      const name =
        from && ts.isStringLiteral(from) && !from.text.startsWith(".") && nameIn(checker.getSymbolAtLocation(from));
      if (name) return this.imported(from.text, name, symbol, true);
    }
    return undefined;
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

  private imported(from: string, name: string, symbol: Compiler.Symbol, isValue: boolean): string {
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

export const isForeign = (file: Compiler.SourceFile): boolean => file.fileName.includes("/node_modules/");

/** A default export goes by the name that it was declared with. */
export function plainName(name: string, symbol: Compiler.Symbol): string {
  return name === "default"
    ? ((symbol.declarations?.[0] as Compiler.InterfaceDeclaration | undefined)?.name?.text ?? "Default")
    : name;
}
