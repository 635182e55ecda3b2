import { dirname, relative, resolve } from "node:path";
import { CommandError } from "../command-error.js";
import type { Exported } from "./compiler.js";
import { compile } from "./compiler.js";
import type { Use } from "./names.js";
import { Names, plainName } from "./names.js";
import { holdsNoData } from "./objects.js";
import { Printer } from "./print.js";
import { TypeReader } from "./type-reader.js";

export interface Generated {
  readonly text: string;
  /** The exported types that need arguments, and so have no one type. */
  readonly generics: readonly string[];
  /** The exported types that hold no data. */
  readonly empties: readonly string[];
}

/** The source of the file that declares a TypeScript file's exported types, or only those in `only`. */
export function generateTypes(
  file: string,
  outFile: string,
  only: readonly string[],
  uses: readonly Use[] = [],
): Generated {
  const compiled = compile(file);
  const nameOf = ({ name, symbol }: Exported): string => plainName(name, symbol);
  const chosen = compiled.exported.filter((one) => only.length === 0 || only.includes(nameOf(one)));
  const unknown = only
    .filter((name) => !chosen.some((one) => nameOf(one) === name))
    .map((name) => `${file} exports no type named ${name}`);
  const generics = chosen.filter(({ type }) => !type).map(nameOf);
  if (only.length > 0)
    unknown.push(...generics.map((name) => `${name} is generic; export an instance of it, such as ${name}<string>`));
  const empties = only.length > 0 ? [] : chosen.filter(({ type }) => type && holdsNoData(compiled, type));
  const wanted = chosen.filter((one) => one.type && !empties.includes(one));
  if (unknown.length > 0 || wanted.length === 0)
    throw new CommandError(unknown.length > 0 ? unknown : [`${file} exports no type to generate`]);

  const names = new Names(compiled, resolve(outFile), uses);
  // These come first, so that an import gives way to them.
  const constants = wanted.map((one) => names.unique(`${nameOf(one)}Type`));
  const reader = new TypeReader(compiled, names);
  const shapes = reader.readExports(wanted);
  if (reader.problems.length > 0) throw new CommandError([...new Set(reader.problems)]);

  const flags = uses.map(({ name, from, exported }) => ` --use ${name}=${from}#${exported}`);
  const command = `bytefold generate ${relative(dirname(resolve(outFile)), resolve(file)).replaceAll("\\", "/")}${flags.join("")}`;
  return {
    text: new Printer(names).file(new Map(shapes.map((shape, at) => [shape, constants[at] as string])), command),
    generics,
    empties: empties.map(nameOf),
  };
}
