import type { Class } from "../types/descriptor.js";
import { lineageOf } from "./lineage.js";

// Two facts of a class show only in its source: what its constructor passes on, and its private names.

const SKIPPED = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const STRING = /"(?:\\[\s\S]|[^"\\])*"|'(?:\\[\s\S]|[^'\\])*'/y;
const TEMPLATE_PART = /[`}](?:\\[\s\S]|\$(?!\{)|[^`\\$])*(?:`|\$\{)/y;
const PATTERN = /\/(?:\\.|\[(?:\\.|[^\]\\\n])*\]|[^/\\\n[])+\//y;
const TOKEN = /#?[\p{ID_Continue}$]+|\.\.\.|\+\+|--|[\s\S]/uy;
/** After these a slash divides. After anything else it starts a pattern. */
const OPERAND =
  /^(?!(?:return|typeof|case|in|of|void|delete|throw|yield|await|else|do)$)(?:[\p{ID_Continue}$#)\]"]|\+\+|--)/u;

/** The words and marks of a class's source, without comments, and with each text or pattern as one quote mark. */
function tokensOf(target: Class): string[] {
  const source = Function.prototype.toString.call(target);
  const tokens: string[] = [];
  const braces: ("block" | "template")[] = [];
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    const text = pattern.exec(source)?.[0];
    at += text?.length ?? 0;
    return text;
  };
  while (at < source.length) {
    if (take(SKIPPED)) continue;
    const resumesTemplate = source[at] === "}" && braces.pop() === "template";
    const part = resumesTemplate || source[at] === "`" ? take(TEMPLATE_PART) : undefined;
    const isLiteral = part ?? take(STRING) ?? (OPERAND.test(tokens.at(-1) ?? "") ? undefined : take(PATTERN));
    const token = isLiteral ? '"' : (take(TOKEN) as string);
    if (part?.endsWith("${")) braces.push("template");
    if (token === "{") braces.push("block");
    tokens.push(token);
  }
  return tokens;
}

/** The tokens inside the brackets that end a list of them, such as a class's body. */
function lastGroup(tokens: readonly string[]): string[] {
  let depth = 0;
  const start = tokens.findLastIndex((token) => {
    depth += Number(token === "}") - Number(token === "{");
    return depth === 0;
  });
  return tokens.slice(start + 1, -1);
}

/** Whether the class has a constructor that calls `super` with arguments of its own, rather than all that it was given. */
export function choosesParentArguments(target: Class): boolean {
  const body = lastGroup(tokensOf(target));
  let depth = 0;
  const start = body.findIndex((token, at) => {
    depth += Number(token === "{") - Number(token === "}");
    return depth === 0 && token === "constructor" && body[at + 1] === "(" && body[at - 1] !== ".";
  });
  const call = start < 0 ? -1 : body.findIndex((token, at) => at > start && token === "super" && body[at + 1] === "(");
  return call >= 0 && body[call + 2] !== "...";
}

/** How TypeScript, esbuild, Babel and SWC set up a private field for engines that have none. */
const LOWERED_PRIVATE = / (?:__privateAdd|_classPrivateFieldInitSpec|_class_private_field_init|_\w+ \. set) \( this ,/;

export function hasPrivateFields(target: Class): boolean {
  return lineageOf(target).some((at) => {
    const tokens = tokensOf(at);
    const isField = (token: string, index: number): boolean =>
      token.startsWith("#") && tokens[index + 1] !== "(" && tokens[index - 1] !== "static" && tokens[index - 1] !== ".";
    return tokens.some(isField) || LOWERED_PRIVATE.test(tokens.join(" "));
  });
}
