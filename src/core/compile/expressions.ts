import { isInherited } from "../../../formats/tree.js";
import { quote } from "./program.js";

/** The name of a generated reader's input: the byte reader, or the tree. */
export const INPUT = "r";

/** The expression for `object[key]`, where an inherited `constructor` or `toString` does not count. */
export function property(object: string, key: string): string {
  const access = `${object}[${quote(key)}]`;
  return isInherited(key) ? `(Object.hasOwn(${object}, ${quote(key)}) ? ${access} : undefined)` : access;
}

/** `isPlainObject`'s quick test. Made in place it sees only one type's objects, and costs next to nothing. */
export function looksPlain(value: string): string {
  return `(${value}?.constructor === Object && ${value}[Symbol.toStringTag] === undefined)`;
}

export function withoutNegativeZero(value: string): string {
  return `(${value} === 0 ? 0 : ${value})`;
}

/** The expression for the depth at `levels` below a generated function's own, which is `d`. */
export function depthAt(levels: number): string {
  return levels === 0 ? "d" : `d + ${levels}`;
}
