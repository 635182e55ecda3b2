import { isBareObject } from "../../../formats/bytes/plain.js";
import { isWellFormed } from "../../../formats/bytes/utf8.js";
import { tooLarge } from "../../../formats/fault.js";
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

/**
 * Makes the function that writes plain data as RFC 8785 says, which for strings and numbers is as JavaScript does.
 * It throws once the items and the characters of strings are more than `most`.
 */
export function canonicalWriter(maxDepth: number, most: number, textOfOther: Other): (value: unknown) => string {
  let left = 0;

  function spend(count: number): void {
    left -= count;
    if (left < 0) throw tooLarge("the text", most);
  }

  function other(value: unknown, depth: number): string {
    const text = textOfOther(value, depth);
    spend(text.length);
    return text;
  }

  function quoted(text: string, depth: number): string {
    spend(text.length + 1);
    return !NEEDS_CARE.test(text) ? `"${text}"` : isWellFormed(text) ? JSON.stringify(text) : other(text, depth);
  }

  function textOf(value: unknown, depth: number): string {
    if (typeof value === "string") return quoted(value, depth);
    if (Number.isFinite(value) || typeof value === "boolean" || value === null) return String(value);
    if (typeof value !== "object" || depth >= maxDepth) return other(value, depth);
    let text = "";
    if (Array.isArray(value) && value.constructor === Array) {
      spend(value.length);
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
  }

  return (value) => {
    left = most;
    return textOf(value, 0);
  };
}

/** All that a tree holds besides plain data is bigints. */
export const treeWriter = (most: number): ((tree: Tree) => string) =>
  canonicalWriter(Number.POSITIVE_INFINITY, most, String);

export const textOfTree: (tree: Tree) => string = treeWriter(Number.POSITIVE_INFINITY);
