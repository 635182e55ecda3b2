import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, extname, join, relative, resolve } from "node:path";
import type * as Morph from "ts-morph";
import { CommandError } from "../command-error.js";

export type Ts = typeof Morph.ts;

/** A type that the source file exports. */
export interface Exported {
  readonly name: string;
  readonly symbol: Morph.ts.Symbol;
  /** Undefined for a generic type that cannot stand without arguments. */
  readonly type: Morph.ts.Type | undefined;
}

export interface Compiled {
  readonly ts: Ts;
  readonly program: Morph.ts.Program;
  readonly checker: Morph.ts.TypeChecker;
  readonly source: Morph.ts.SourceFile;
  readonly exported: readonly Exported[];
}

/** ts-morph carries a compiler of its own, so the user's version does not matter. It is looked for beside us, then beside the source. */
function loadMorph(file: string): typeof Morph {
  for (const from of [import.meta.url, file]) {
    try {
      return createRequire(from)("ts-morph");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "MODULE_NOT_FOUND") throw error;
    }
  }
  throw new CommandError(["generate needs the package ts-morph; run: npm install --save-dev ts-morph"]);
}

/** The nearest tsconfig.json; or, where that only lists other projects, the one of those that holds the file. */
function configFor(ts: Ts, morph: typeof Morph, file: string): string | undefined {
  let folder = dirname(file);
  while (!existsSync(join(folder, "tsconfig.json"))) {
    if (dirname(folder) === folder) return undefined;
    folder = dirname(folder);
  }
  const nearest = join(folder, "tsconfig.json");
  const { config } = ts.parseConfigFileTextToJson(nearest, readFileSync(nearest, "utf8"));
  if (config?.files?.length !== 0) return nearest;
  const referenced = ((config.references ?? []) as { path: string }[]).map(({ path }) =>
    resolve(folder, path.endsWith(".json") ? path : join(path, "tsconfig.json")),
  );
  const holdsFile = (tsConfigFilePath: string): boolean =>
    existsSync(tsConfigFilePath) &&
    new morph.Project({ tsConfigFilePath, skipFileDependencyResolution: true }).getSourceFile(file) !== undefined;
  return referenced.find(holdsFile) ?? nearest;
}

export function placeOf(node: Morph.ts.Node | undefined): string {
  if (!node) return "";
  const file = node.getSourceFile();
  return `${relative(".", file.fileName)}:${file.getLineAndCharacterOfPosition(node.getStart()).line + 1}: `;
}

export function compile(path: string): Compiled {
  const file = resolve(path);
  if (!existsSync(file)) throw new CommandError([`${path}: there is no such file`]);
  const morph = loadMorph(file);
  const { ts } = morph;
  const tsConfigFilePath = configFor(ts, morph, file);
  const stated = tsConfigFilePath
    ? morph.getCompilerOptionsFromTsConfig(tsConfigFilePath).options
    : { module: ts.ModuleKind.Preserve };
  // Without strictNullChecks the compiler forgets null. TypeScript 5 loads all global types unless told otherwise.
  const compilerOptions = { target: ts.ScriptTarget.ESNext, types: ["*"], ...stated, strictNullChecks: true };
  const project = new morph.Project({
    ...(tsConfigFilePath && { tsConfigFilePath }),
    compilerOptions,
    skipFileDependencyResolution: true,
  });
  // Of the project's other files, only those that add to a module or to the globals can matter.
  for (const other of project.getSourceFiles())
    if (!other.isDeclarationFile() && !/\bdeclare\s+(?:module|global)\b/.test(other.getFullText()))
      project.removeSourceFile(other);
  const added = project.addSourceFileAtPath(file);
  // Global declarations are part of a project though nothing imports them.
  if (tsConfigFilePath)
    project.addSourceFilesAtPaths([
      join(dirname(tsConfigFilePath), "{,src/**/,types/**/}*.d.ts"),
      "!**/node_modules/**",
    ]);

  const [fault] = project.getProgram().compilerObject.getSyntacticDiagnostics(added.compilerNode);
  if (fault) {
    const { line } = added.compilerNode.getLineAndCharacterOfPosition(fault.start);
    throw new CommandError([`${path}:${line + 1}: ${ts.flattenDiagnosticMessageText(fault.messageText, " ")}`]);
  }
  const typesOf = (checker: Morph.ts.TypeChecker, source: Morph.ts.SourceFile): [string, Morph.ts.Symbol][] => {
    const module = checker.getSymbolAtLocation(source);
    return (module ? checker.getExportsOfModule(module) : [])
      .map((alias): [string, Morph.ts.Symbol] => [
        alias.name,
        alias.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(alias) : alias,
      ])
      .filter(([, { flags }]) => flags & ts.SymbolFlags.Type);
  };

  // Naming each type in a file of its own gives a generic one its default arguments.
  const names = typesOf(project.getTypeChecker().compilerObject, added.compilerNode).map(([name]) => name);
  const specifier = JSON.stringify(`./${basename(file).replace(/(?:\.d)?\.([cm]?)tsx?$/, ".$1js")}`);
  const lines = [
    `import type * as source from ${specifier};`,
    ...names.map((name, at) => `export type T${at} = source.${name};`),
  ];
  const probe = project.createSourceFile(`${file}.probe${extname(file)}`, lines.join("\n"), {
    overwrite: true,
  }).compilerNode;
  const program = project.getProgram().compilerObject;
  const checker = program.getTypeChecker();
  const source = program.getSourceFile(file) as Morph.ts.SourceFile;
  const exported = typesOf(checker, source).map(([name, symbol]) => {
    const parameters =
      symbol.declarations?.flatMap((node) => (node as Morph.ts.InterfaceDeclaration).typeParameters ?? []) ?? [];
    const alias = probe.statements[names.indexOf(name) + 1] as Morph.ts.TypeAliasDeclaration;
    return {
      name,
      symbol,
      type: parameters.every((parameter) => parameter.default) ? checker.getTypeFromTypeNode(alias.type) : undefined,
    };
  });
  return { ts, program, checker, source, exported };
}
