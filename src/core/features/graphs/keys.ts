import { copyKeyOrder } from "../../../../formats/key-order.js";
import { addEntry } from "../../../../formats/memory/containers.js";
import { isPlainObject, type TreeMap, unwrapSpelling } from "../../../../formats/tree.js";
import type { REF } from "../../plan/sharing.js";
import { ID, REFERENCE_KEYS, VALUES } from "../../plan/sharing.js";

// Data that has one of the keys of references, or a mark's `$type` in a lossless value, gets one more dollar sign.

export const MARK_KEYS = /^\$+(?:id|ref|values|type)$/;

const DOLLAR = 36;

export const isDollarKey = (key: string): boolean => key.charCodeAt(0) === DOLLAR;

export const hasDollarKey = (tree: unknown): tree is Record<string, unknown> =>
  isPlainObject(tree) && Object.keys(tree).some(isDollarKey);

export const escaped = (key: string, reserved: RegExp): string =>
  isDollarKey(key) && reserved.test(key) ? `$${key}` : key;

export const unescaped = (key: string, reserved: RegExp): string =>
  key.charCodeAt(1) === DOLLAR && reserved.test(key) ? key.slice(1) : key;

/** Whether an object is sure to be a map of nothing but data. Most are, and this is quicker than asking for each key. */
export function isOrdinary(tree: object): boolean {
  if (Object.getPrototypeOf(tree) !== Object.prototype) return false;
  for (const key in tree) if (isDollarKey(key)) return false;
  return true;
}

/** The id that a map has, or that it refers to. An id that is no string or number counts as one that nothing has. */
export function idIn(tree: unknown, key: typeof ID | typeof REF): string | undefined {
  const id = !Array.isArray(tree) && isPlainObject(tree) ? unwrapSpelling(tree[key]) : undefined;
  return id === undefined ? id : typeof id === "object" ? "" : String(id);
}

/** A list or map as its type reads it: without its id, and with its keys as they were. */
export function contentOf(tree: unknown): unknown {
  if (!hasDollarKey(tree)) return tree;
  if (Array.isArray(tree[VALUES])) return tree[VALUES];
  const content: TreeMap = {};
  let size = 0;
  for (const key of Object.keys(tree))
    if (key !== ID) size = addEntry<unknown>(content, size, unescaped(key, REFERENCE_KEYS), tree[key]);
  copyKeyOrder(tree, content);
  return content;
}
