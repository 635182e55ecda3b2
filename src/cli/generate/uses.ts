import { dirname, relative, resolve } from "node:path";
import type { ts as Compiler } from "ts-morph";
import { t } from "../../core/declare/t.js";
import { UsageError } from "../usage.js";
import type { Compiled } from "./compiler.js";
import { bareNode } from "./docs.js";
import { code, type Expression, made } from "./expression.js";
import type { Names, Use } from "./names.js";

export function parseUse(flag: string, outFile: string): Use {
  const [, name, path, exported] = /^([\w$]+)=(.+)#([\w$]+)$/.exec(flag) ?? [];
  if (!name || !path || !exported)
    throw new UsageError("--use takes NAME=MODULE#EXPORT, as in Decimal=./money.js#Money");
  if (!path.startsWith(".")) return { name, from: path, exported };
  const from = relative(dirname(resolve(outFile)), resolve(path)).replaceAll("\\", "/");
  return { name, from: from.startsWith("../") ? from : `./${from}`, exported };
}

/** Source text for a type of the user's, whose wire form is taken to be like no other. */
export function opaque(text: string): Expression {
  return code(text, t.custom(t.object({ [text]: t.null }), { encode: Object, decode: Object, is: () => false }));
}

/** The flag's type for one that has that name, or is written with it: the compiler forgets an alias of `string`. */
export function usedFor(
  { ts }: Compiled,
  names: Names,
  type: Compiler.Type,
  written: Compiler.TypeNode | undefined,
): Expression | undefined {
  const node = bareNode(ts, written);
  const stated = node && ts.isTypeReferenceNode(node) ? node.typeName.getText().split(".").at(-1) : undefined;
  const use = names.uses.find(({ name }) => [stated, type.aliasSymbol?.name, type.symbol?.name].includes(name));
  return use && opaque(names.ofUse(use));
}

/** The type of a class in a namespace `Temporal`, be that the host's or a polyfill's. */
export function temporalType(
  { ts, checker }: Compiled,
  names: Names,
  { symbol }: Compiler.Type,
): Expression | undefined {
  const namespace = symbol?.declarations?.[0]?.parent?.parent;
  if (!namespace || !ts.isModuleDeclaration(namespace) || namespace.name.text !== "Temporal") return undefined;
  const holder = checker.getSymbolAtLocation(namespace.name) as Compiler.Symbol;
  if (!checker.getTypeOfSymbol(holder).getProperty(symbol.name)) return undefined;
  return made(
    "temporal",
    code(`${names.ofValue(holder) ?? "Temporal"}.${symbol.name}`, { prototype: {}, from: Object }),
  );
}
