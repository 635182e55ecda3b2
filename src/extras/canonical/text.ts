import { isBareObject } from "../../../formats/bytes/plain.js";
import { isWellFormed } from "../../../formats/bytes/utf8.js";
import type { Tree } from "../../../formats/tree.js";

/** Gives the text of a part that is no plain JSON data, or that lies too deep. */
type Other = (value: unknown, depth: number) => string;

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that JSON escapes
const NEEDS_CARE = /["\\\x00-\x1f\ud800-\udfff]/;
const SHORT = 32;

/** By UTF-16 code units, as RFC 8785 asks. The built-in sort is slow to start for a few keys. */
function sorted(keys: string[]): string[] {
  if (keys.length > SHORT) return keys.sort();
  for (let next = 1; next < keys.length; next++) {
    const key = keys[next] as string;
    let at = next;
    for (; at > 0 && (keys[at - 1] as string) > key; at--) keys[at] = keys[at - 1] as string;
    keys[at] = key;
  }
  return keys;
}

/** Makes the function that writes plain data as RFC 8785 says, which for strings and numbers is as JavaScript does. */
export function canonicalWriter(maxDepth: number, other: Other): Other {
  const quoted = (text: string, depth: number): string =>
    !NEEDS_CARE.test(text) ? `"${text}"` : isWellFormed(text) ? JSON.stringify(text) : other(text, depth);

  return function textOf(value, depth): string {
    if (typeof value === "string") return quoted(value, depth);
    if (Number.isFinite(value) || typeof value === "boolean" || value === null) return String(value);
    if (typeof value !== "object" || depth >= maxDepth) return other(value, depth);
    let text = "";
    if (Array.isArray(value) && value.constructor === Array) {
      for (let index = 0; index < value.length; index++)
        text += (index > 0 ? "," : "") + textOf(value[index], depth + 1);
      return `[${text}]`;
    }
    if (!isBareObject(value)) return other(value, depth);
    for (const key of sorted(Object.keys(value))) {
      const item = value[key];
      if (item !== undefined) text += `${text ? "," : ""}${quoted(key, depth)}:${textOf(item, depth + 1)}`;
    }
    return `{${text}}`;
  };
}

/** All that a tree holds besides plain data is bigints. */
const ofTree = canonicalWriter(Number.POSITIVE_INFINITY, String);

export const textOfTree = (tree: Tree): string => ofTree(tree, 0);
