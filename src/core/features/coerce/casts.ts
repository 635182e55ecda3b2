import { asBuffer } from "../../../../formats/bytes/buffer.js";
import { readUtf8 } from "../../../../formats/bytes/utf8.js";
import { isBytes, isPlainObject, unwrapSpelling } from "../../../../formats/tree.js";
import { compareDecimals, DECIMAL } from "../../types/decimal.js";
import type { ScalarName } from "../../types/descriptor.js";

const TRUE = /^(?:true|yes|y|on|1)$/i;
const FALSE = /^(?:false|no|n|off|0)$/i;
/** Enough digits to tell any two doubles apart, as C and Python print them. */
const DOUBLE_DIGITS = 17;

/** The years 0 to 9999, whose ends serve as "never". A count of milliseconds since 1978 is past them. */
const [FIRST_SECOND, LAST_SECOND] = [-62_167_219_200, 253_402_300_800];

export function booleanOf(text: string): boolean | undefined {
  return TRUE.test(text) ? true : FALSE.test(text) ? false : undefined;
}

/** The number that a decimal text stands for, unless it has digits that a number would drop. */
export function numberOf(text: string): number | undefined {
  const value = Number(text);
  if (!DECIMAL.test(text) || !Number.isFinite(value)) return undefined;
  const spellings = [String(value), value.toPrecision(DOUBLE_DIGITS)];
  return spellings.some((spelling) => compareDecimals(text, spelling) === 0) ? value : undefined;
}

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

/** PHP has one kind of array, and writes an empty one as a list. */
export function orEmptyMap(tree: unknown, isCoerced: boolean): unknown {
  return isCoerced && Array.isArray(tree) && tree.length === 0 ? {} : tree;
}

/** Lua has one kind of table, and writes an empty one as a map. */
export const isEmptyMap = (tree: unknown): boolean => isPlainObject(tree) && Object.keys(tree).length === 0;

/** The casts of the `coerce` option. Each keeps all that the tree says, or gives undefined. */
export function coerce(name: ScalarName, tree: unknown): unknown {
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
      return isNumber && tree >= FIRST_SECOND && tree <= LAST_SECOND ? new Date(Math.round(tree * 1000)) : undefined;
    default:
      return undefined;
  }
}
