import type { ts as Compiler } from "ts-morph";
import type { Compiled } from "./compiler.js";
import { aliasOf, bareNode } from "./docs.js";
import type { Expression } from "./expression.js";
import { builtIn, cast, code, list, made } from "./expression.js";
import type { Reader, Site } from "./site.js";
import { NoWireForm, within } from "./site.js";

const PLAIN_BUILT_INS: Readonly<Record<string, "date" | "url" | "regexp" | "error" | "bytes">> = {
  Date: "date",
  URL: "url",
  RegExp: "regexp",
  Error: "error",
  Uint8Array: "bytes",
};

/** The name of a type that the language or the host declares. */
export function builtInName({ program, checker }: Compiled, type: Compiler.Type): string | undefined {
  const { symbol } = type;
  const isHost = (file: Compiler.SourceFile): boolean =>
    program.isSourceFileDefaultLibrary(file) || /\/(?:typescript\/lib|@types\/node)\//.test(file.fileName);
  if (!symbol || symbol.name.startsWith("__") || checker.isTupleType(type)) return undefined;
  return symbol.declarations?.some((node) => isHost(node.getSourceFile())) ? symbol.name : undefined;
}

export function builtInType(reader: Reader, type: Compiler.Type, name: string, site: Site): Expression | undefined {
  const { ts, checker } = reader.compiled;
  const args = checker.getTypeArguments(type as Compiler.TypeReference);
  const node = writtenAs(reader.compiled, site.node);
  const nodeOf = (at: number): Compiler.TypeNode | undefined =>
    node && ts.isArrayTypeNode(node)
      ? node.elementType
      : node && ts.isTypeReferenceNode(node)
        ? node.typeArguments?.[at]
        : undefined;
  const part = (at: number, text: (outer: string) => string): Expression =>
    reader.read(
      args[at] as Compiler.Type,
      within(site, "[]", text, {
        node: nodeOf(at),
        hint: `${site.hint}${at === 0 && args.length > 1 ? "Key" : "Item"}`,
      }),
    );
  const exact = (expression: Expression): Expression =>
    checker.typeToString(type).includes("<ArrayBuffer>") ? cast(expression, site.text) : expression;

  if (/^(?:Readonly)?Array$/.test(name))
    return made(
      "array",
      part(0, (list) => `${list}[number]`),
    );
  if (/^(?:Readonly)?Set$/.test(name))
    return made(
      "set",
      part(0, (set) => `(${set} extends ReadonlySet<infer Item> ? Item : never)`),
    );
  if (/^(?:Readonly)?Map$/.test(name)) {
    const key = part(0, (map) => `(${map} extends ReadonlyMap<infer Key, unknown> ? Key : never)`);
    return made(
      "map",
      key,
      part(1, (map) => `(${map} extends ReadonlyMap<unknown, infer Value> ? Value : never)`),
    );
  }
  if (Object.hasOwn(PLAIN_BUILT_INS, name)) return exact(builtIn(PLAIN_BUILT_INS[name] as "date"));
  if (/^(?:(?:Big)?(?:Int|Uint)|Float)\d+(?:Clamped)?Array$/.test(name))
    return exact(made("typedArray", code(name, Int8Array)));
  if (name === "ArrayBuffer") {
    const text =
      "{ encode: (buffer: ArrayBuffer) => new Uint8Array(buffer), decode: (bytes) => new Uint8Array(bytes).buffer as ArrayBuffer, is: (value) => value instanceof ArrayBuffer }";
    return made("custom", builtIn("bytes"), code(text, { encode: Object, decode: Object, is: ArrayBuffer.isView }));
  }
  if (name !== "Buffer") return undefined;
  const text = "{ encode: (buffer: Buffer) => buffer, decode: (bytes) => Buffer.from(bytes), is: Buffer.isBuffer }";
  return exact(made("custom", builtIn("bytes"), code(text, { encode: Object, decode: Object, is: Buffer.isBuffer })));
}

/** The node that spells a type out, behind its aliases. */
export function writtenAs(
  compiled: Compiled,
  node: Compiler.TypeNode | undefined,
  depth = 0,
): Compiler.TypeNode | undefined {
  const alias = depth < 20 ? aliasOf(compiled, node) : undefined;
  return alias && !alias.typeParameters ? writtenAs(compiled, alias.type, depth + 1) : bareNode(compiled.ts, node);
}

export function tupleType(reader: Reader, type: Compiler.TupleTypeReference, site: Site): Expression {
  const { ts, checker } = reader.compiled;
  const { elementFlags } = type.target;
  const node = writtenAs(reader.compiled, site.node);
  const items = checker
    .getTypeArguments(type)
    .slice(0, elementFlags.length)
    .map((item, at) => {
      const more = {
        hint: `${site.hint}${at}`,
        node: node && ts.isTupleTypeNode(node) ? node.elements[at] : undefined,
      };
      return reader.read(
        item,
        within(site, `[${at}]`, (tuple) => `${tuple}[${at}]`, more),
      );
    });
  const restAt = elementFlags.findIndex((flags) => flags & ts.ElementFlags.Variable);
  if (restAt >= 0 && restAt < items.length - 1) throw new NoWireForm(site, "a tuple can have its rest only at its end");
  const tuple =
    restAt < 0 ? made("tuple", list(items)) : made("tuple", list(items.slice(0, -1)), items[restAt] as Expression);
  return elementFlags.some((flags) => flags & ts.ElementFlags.Optional) ? cast(tuple, site.text) : tuple;
}
