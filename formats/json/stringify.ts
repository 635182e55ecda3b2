import { numberText } from "../text.js";
import type { Tree, TreeMap } from "../tree.js";

/** Whether `JSON.parse` and `JSON.stringify` keep every number in the tree, within `levels` of nesting. */
export function suitsBuiltins(tree: Tree, levels: number, largest = Number.MAX_SAFE_INTEGER): boolean {
  if (typeof tree === "number") return Math.abs(tree) <= largest;
  if (typeof tree !== "object" || tree === null) return typeof tree !== "bigint";
  if (levels <= 0) return false;
  if (Array.isArray(tree)) {
    for (let index = 0; index < tree.length; index++) {
      if (!suitsBuiltins(tree[index] as Tree, levels - 1, largest)) return false;
    }
  } else {
    for (const key in tree) if (!suitsBuiltins((tree as TreeMap)[key] as Tree, levels - 1, largest)) return false;
  }
  return true;
}

export function stringify(tree: Tree, indent = 0): string {
  if (suitsBuiltins(tree, Number.POSITIVE_INFINITY)) return JSON.stringify(tree, null, indent);
  return stringifyExactly(tree, " ".repeat(indent), indent ? "\n" : "");
}

/** Lays text out as `JSON.stringify` does, with bigints as bare digits and large doubles with an exponent. */
function stringifyExactly(tree: Tree, step: string, newline: string): string {
  if (typeof tree === "bigint") return String(tree);
  if (typeof tree === "number") return numberText(tree);
  if (typeof tree !== "object" || tree === null) return JSON.stringify(tree);
  const inner = newline + step;
  const colon = step ? ": " : ":";
  const isList = Array.isArray(tree);
  const items = isList
    ? tree.map((item) => stringifyExactly(item, step, inner))
    : Object.entries(tree).map(([key, item]) => JSON.stringify(key) + colon + stringifyExactly(item, step, inner));
  const body = items.length > 0 ? inner + items.join(`,${inner}`) + newline : "";
  return isList ? `[${body}]` : `{${body}}`;
}
