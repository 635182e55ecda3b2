import { chunk, FULL, flush, writeText, writtenText } from "../../../formats/bytes/output.js";
import { isBareObject, type PlainWrite } from "../../../formats/bytes/plain.js";
import { isWellFormed } from "../../../formats/bytes/utf8.js";
import { jsonWriter } from "../../../formats/json/writer.js";
import type { Tree } from "../../../formats/tree.js";

const SHORT = 32;
const [COMMA, COLON, OPEN_LIST, OPEN_MAP] = [0x2c, 0x3a, 0x5b, 0x7b];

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

function put(at: number, byte: number): number {
  chunk[at] = byte;
  return at < FULL ? at + 1 : flush(at + 1);
}

/**
 * Makes the function that writes plain data as RFC 8785 says, which for strings and numbers is as JavaScript does.
 * `other` writes a part that is no plain JSON data, or that lies too deep.
 */
export function canonicalWriter(maxDepth: number, other: PlainWrite): PlainWrite {
  const { string, number, boolean } = jsonWriter;
  const quoted = (at: number, text: string, depth: number): number =>
    isWellFormed(text) ? string(at, text) : other(at, text, depth);

  return function write(start, value, depth): number {
    if (typeof value === "string") return quoted(start, value, depth);
    if (typeof value === "number" && Math.abs(value) <= Number.MAX_SAFE_INTEGER) return number(start, value);
    if (typeof value === "boolean" || value === null) return boolean(start, value);
    if (typeof value !== "object" || depth >= maxDepth) return other(start, value, depth);
    if (Array.isArray(value) && value.constructor === Array) {
      let at = put(start, OPEN_LIST);
      for (let index = 0; index < value.length; index++)
        at = write(index > 0 ? put(at, COMMA) : at, value[index], depth + 1);
      return put(at, OPEN_LIST + 2);
    }
    if (!isBareObject(value)) return other(start, value, depth);
    let [at, before] = [start, OPEN_MAP];
    for (const key of sorted(Object.keys(value))) {
      const item = value[key];
      if (item === undefined) continue;
      at = write(put(quoted(put(at, before), key, depth), COLON), item, depth + 1);
      before = COMMA;
    }
    return put(before === COMMA ? at : put(at, OPEN_MAP), OPEN_MAP + 2);
  };
}

/** All that a tree holds besides plain data is bigints and large numbers. */
export const writeTree: PlainWrite = canonicalWriter(Number.POSITIVE_INFINITY, (at, value) =>
  writeText(at, String(value)),
);

export const textOfTree = (tree: Tree, maxBytes: number): string => writtenText(writeTree, tree, maxBytes);
