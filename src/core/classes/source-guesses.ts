import jsTokens from "js-tokens";
import type { Class } from "../types/descriptor.js";
import { lineageOf } from "./lineage.js";

// Two facts of a class show only in its source: what its constructor passes on, and its private names.

const isClassSyntax = (value: unknown): value is Class =>
  typeof value === "function" && Function.prototype.toString.call(value).startsWith("class");

/** The words and marks of a class's source. */
function tokensOf(target: Class): string[] {
  return [...jsTokens(Function.prototype.toString.call(target))]
    .filter(({ type }) => /Identifier|Punctuator/.test(type))
    .map(({ value }) => value);
}

/** Whether the class has a constructor that calls `super` with arguments of its own, rather than all that it was given. */
function choosesParentArguments(target: Class): boolean {
  const tokens = tokensOf(target);
  const nesting = (token: string): number => Number(token === "{") - Number(token === "}");
  let depth = 0;
  // What it extends may hold classes too, so its body is found from the end.
  const opening = tokens.findLastIndex((token) => {
    depth += nesting(token);
    return depth === 0;
  });
  const body = tokens.slice(opening + 1);
  const start = body.findIndex((token, at) => {
    depth += nesting(token);
    return depth === 0 && token === "constructor" && body[at + 1] === "(" && body[at - 1] !== ".";
  });
  const call = start < 0 ? -1 : body.findIndex((token, at) => at > start && token === "super" && body[at + 1] === "(");
  return call >= 0 && body[call + 2] !== "...";
}

/** A subclass without a constructor has a length of 0, yet needs what its parent needs. */
function needsArguments(target: Class): boolean {
  if (target.length > 0) return true;
  const parent: unknown = Object.getPrototypeOf(target);
  return isClassSyntax(parent) && needsArguments(parent) && !choosesParentArguments(target);
}

/** How instances are made where the option `construct` does not say. */
export function defaultConstruct(target: Class): "new" | "bypass" {
  return needsArguments(target) ? "bypass" : "new";
}

/** How TypeScript, esbuild, Babel and SWC set up a private field for runtimes that have none. */
const LOWERED_PRIVATE = / (?:__privateAdd|_classPrivateFieldInitSpec|_class_private_field_init|_\w+ \. set) \( this ,/;

export function hasPrivateFields(target: Class): boolean {
  return lineageOf(target).some((at) => {
    const tokens = tokensOf(at);
    const isField = (token: string, index: number): boolean =>
      token.startsWith("#") && tokens[index + 1] !== "(" && !/^static$|\.$/.test(tokens[index - 1] ?? "");
    return tokens.some(isField) || LOWERED_PRIVATE.test(tokens.join(" "));
  });
}
