import { FULL, flush, type Write } from "../bytes/output.js";
import { isPlainObject, type Tree } from "../tree.js";
import { keysToWrite } from "../wire-keys.js";

/** Writes each value in its smallest form. Those of a fixed size leave the check of the position to their caller. */
export interface CountedParts {
  /** Takes null too. */
  readonly boolean: Write<boolean | null>;
  /** Takes a safe integer. */
  readonly int: Write<number>;
  readonly number: Write<number>;
  readonly string: Write<string>;
  readonly date: Write<Date>;
  readonly openList: Write<number>;
  readonly openMap: Write<number>;
}

export interface CountedWriter extends CountedParts {
  readonly tree: Write<Tree>;
}

/** `rare` writes a bigint, bytes, a date or a value of the format's own. */
export function withTrees(parts: CountedParts, rare: Write<object | bigint>): CountedWriter {
  const { string, number, boolean, openList, openMap } = parts;
  function tree(position: number, value: Tree): number {
    let at = position > FULL ? flush(position) : position;
    if (typeof value === "string") return string(at, value);
    if (typeof value === "number") return number(at, value);
    if (typeof value === "boolean" || value === null) return boolean(at, value);
    if (Array.isArray(value)) {
      at = openList(at, value.length);
      for (let index = 0; index < value.length; index++) at = tree(at, value[index] as Tree);
      return at;
    }
    if (!isPlainObject(value)) return rare(at, value);
    const keys = keysToWrite(value);
    at = openMap(at, keys.length);
    for (const key of keys) at = tree(typeof key === "string" ? string(at, key) : tree(at, key), value[key] as Tree);
    return at;
  }
  return { ...parts, tree };
}
