import type { ts as Compiler } from "ts-morph";
import { serialize } from "../../core/coding/calls/functions.js";
import type { Type } from "../../core/types/type.js";
import type { Compiled, Ts } from "./compiler.js";
import type { Expression } from "./expression.js";
import { builtIn, code, data, evaluate, method } from "./expression.js";

/** What JSDoc says of a field or type. */
export interface Docs {
  readonly description?: string | undefined;
  /** Each with the declaration that has it. */
  readonly tags: ReadonlyMap<string, { readonly text: string; readonly node: Compiler.Node }>;
}

const TAGS =
  /(?<=^|\s)@(integer|minimum|maximum|minLength|maxLength|minItems|maxItems|pattern|format|default)\b(.*?)(?=\s@[a-zA-Z]+(?:\s|$)|$)/gm;

/** The last doc comment before a node, unless that ends the line of something else. */
const COMMENT = /(\n)?[ \t]*\/\*\*((?:(?!\*\/)[\s\S])*)\*\/([ \t]*\r?\n)?(?:\s|\/\/.*)*$/;

/** Reads the comment itself, since the compiler misses one within a line, and ends a tag at the `@` of a pattern. */
function ownDocs(node: Compiler.Node): Docs {
  const [, start, comment = "", lineEnd] =
    COMMENT.exec(node.getFullText().slice(0, node.getLeadingTriviaWidth())) ?? [];
  const isOwn = start === "\n" || !lineEnd || node.getFullStart() === 0;
  const text = isOwn ? comment.replace(/\r/g, "").replace(/^[ \t]*\* ?/gm, "") : "";
  const description = text.split(/(?:^|\s)@[a-zA-Z]+(?:\s|$)/)[0]?.trim() || undefined;
  return {
    description,
    tags: new Map([...text.matchAll(TAGS)].map(([, name = "", value = ""]) => [name, { text: value.trim(), node }])),
  };
}

/** A type's node without its brackets, `readonly`, null and undefined. */
export function bareNode(ts: Ts, node: Compiler.TypeNode | undefined): Compiler.TypeNode | undefined {
  if (node && (ts.isParenthesizedTypeNode(node) || ts.isTypeOperatorNode(node) || ts.isNamedTupleMember(node)))
    return bareNode(ts, node.type);
  if (!node || !ts.isUnionTypeNode(node)) return node;
  const others = node.types.filter((member) => !/^(?:null|undefined)$/.test(member.getText()));
  return others.length === 1 ? bareNode(ts, others[0]) : node;
}

export function aliasOf(
  { ts, checker }: Compiled,
  typeNode: Compiler.TypeNode | undefined,
): Compiler.TypeAliasDeclaration | undefined {
  const node = bareNode(ts, typeNode);
  const symbol = node && ts.isTypeReferenceNode(node) ? checker.getSymbolAtLocation(node.typeName) : undefined;
  return (
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  )?.declarations?.find(ts.isTypeAliasDeclaration);
}

/** The docs of a declaration, with the tags of the aliases that its type is written with: the compiler forgets an alias of `string`. */
export function docsOf(
  compiled: Compiled,
  declaration: Compiler.Node | undefined,
  typeNode: Compiler.TypeNode | undefined,
  depth = 0,
): Docs {
  const own = declaration ? ownDocs(declaration) : { tags: new Map() };
  const alias = depth < 20 ? aliasOf(compiled, typeNode) : undefined;
  return alias ? { ...own, tags: new Map([...docsOf(compiled, alias, alias.type, depth + 1).tags, ...own.tags]) } : own;
}

export type Kind = "string" | "number" | "bigint" | "date" | "collection" | "other";

const FORMATS: Readonly<Record<string, () => Expression>> = {
  email: () => builtIn("email"),
  uuid: () => builtIn("uuid"),
  date: () => builtIn("isoDate"),
  time: () => builtIn("isoTime"),
  duration: () => builtIn("isoDuration"),
  decimal: () => builtIn("decimal"),
  "date-time": () =>
    method(
      builtIn("string"),
      "pattern",
      pattern(String.raw`^\d{4}-\d\d-\d\d[Tt ]\d\d:\d\d:\d\d(\.\d+)?([Zz]|[+-]\d\d:\d\d)$`),
    ),
  uri: () => method(builtIn("string"), "pattern", pattern(String.raw`^[a-zA-Z][a-zA-Z\d+.-]*:\S*$`)),
};

export function pattern(source: string): Expression {
  // A pattern for a path may start and end with a slash too, so an anchor has to show that they are a literal's.
  const [, inner, flags] = /^\/(\^.*|.*\$)\/([imsu]*)$/.exec(source) ?? [];
  const text = inner ?? source;
  const regexp = new RegExp(text, flags || (/\\[pP]\{|\\u\{/.test(text) ? "u" : ""));
  return code(String(regexp), regexp);
}

function tagValue(text: string, kind: Kind): Expression {
  const unquoted = text.replace(/^(["'`])(.*)\1$/, "$2");
  if (kind === "bigint") return code(`${BigInt(unquoted.replace(/n$/, ""))}n`, BigInt(unquoted.replace(/n$/, "")));
  if (kind === "date") return code(`new Date(${JSON.stringify(unquoted)})`, new Date(unquoted));
  try {
    const value: unknown = JSON.parse(text);
    return data(kind === "string" && typeof value !== "string" && value !== null ? text : value);
  } catch {
    return data(unquoted);
  }
}

const FITTING: Readonly<Record<string, readonly Kind[]>> = {
  integer: ["number", "bigint"],
  format: ["string", "date"],
  minimum: ["number", "bigint", "date"],
  maximum: ["number", "bigint", "date"],
  minLength: ["string"],
  maxLength: ["string"],
  minItems: ["collection"],
  maxItems: ["collection"],
  pattern: ["string"],
};

/** In the order in which they are applied: those that choose the type come first. */
export const RULE_TAGS: readonly string[] = Object.keys(FITTING);

/** The type with one tag's rule. Throws where the tag does not fit. */
export function withTag(type: Expression, kind: Kind, tag: string, text: string): Expression {
  if (!FITTING[tag]?.includes(kind)) throw new Error("it does not fit this type");
  if (tag === "integer") return kind === "number" ? builtIn("int") : type;
  if (tag === "pattern") return method(type, "pattern", pattern(text));
  if (tag !== "format") return method(type, tag.slice(0, 3), tagValue(text, tag.endsWith("imum") ? kind : "number"));
  if (!Object.hasOwn(FORMATS, text)) throw new Error(`the formats are ${Object.keys(FORMATS).join(", ")}`);
  return kind === "date" ? type : (FORMATS[text] as () => Expression)();
}

/** Whether a `@default` describes the value, and does not state it. In a package, bare words do. */
export function isProse(text: string, isInPackage: boolean): boolean {
  return (
    /^`?undefined\b/.test(text) ||
    (isInPackage && /\s/.test(text) && !/^(?:(["'`])(?:(?!\1).)*\1|[[{].*[\]}])$/.test(text))
  );
}

/** The default as the type's own value. Throws where it is none. */
export function defaultOf(type: Expression, kind: Kind, text: string): Expression {
  const value = tagValue(text, text === "null" ? "other" : kind);
  serialize(evaluate(value), evaluate(type) as Type);
  return value;
}
