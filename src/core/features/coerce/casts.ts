import { asBuffer } from "../../../../formats/bytes/buffer.js";
import { readUtf8 } from "../../../../formats/bytes/utf8.js";
import { isBytes, isPlainObject, unwrapSpelling } from "../../../../formats/tree.js";
import { booleanOf, numberOf } from "../../interpret/read/from-text.js";
import type { ScalarName } from "../../types/descriptor.js";

/** The years 0 to 9999, whose ends serve as "never". A count of milliseconds since 1978 is past them. */
const [FIRST_SECOND, LAST_SECOND] = [-62_167_219_200, 253_402_300_800];

export const isSeconds = (count: number): boolean => count >= FIRST_SECOND && count <= LAST_SECOND;

/** The text that bytes hold, if the tree is such bytes. */
export function textIn(tree: unknown): string | undefined {
  return isBytes(tree) ? readUtf8(asBuffer(tree), 0, tree.length) : undefined;
}

/** Takes a list of numbers, also in the wrapping that JSON gives a Buffer. */
function bytesIn(tree: unknown): Uint8Array | undefined {
  const list = isPlainObject(tree) && tree.type === "Buffer" ? tree.data : tree;
  if (!Array.isArray(list)) return undefined;
  const bytes = new Uint8Array(list.length);
  for (let index = 0; index < bytes.length; index++) {
    const item = unwrapSpelling(list[index]);
    if (typeof item !== "number" || (item & 0xff) !== item) return undefined;
    bytes[index] = item;
  }
  return bytes;
}

/** The casts of the `coerce` option. Each keeps all that the tree says, or gives undefined. */
export function cast(name: ScalarName, tree: unknown): unknown {
  const isNumber = typeof tree === "number" && Number.isFinite(tree);
  const number = typeof tree === "string" ? numberOf(tree) : undefined;
  switch (name) {
    case "string":
      return isNumber || typeof tree === "bigint" || typeof tree === "boolean" ? String(tree) : undefined;
    case "int":
      return Number.isSafeInteger(number) ? (number as number) + 0 : undefined;
    case "number":
      return number;
    case "boolean":
      return isNumber || typeof tree === "string" ? booleanOf(String(tree)) : undefined;
    case "bytes":
      return bytesIn(tree);
    case "date":
      return isNumber && isSeconds(tree) ? new Date(Math.round(tree * 1000)) : undefined;
    default:
      return undefined;
  }
}
