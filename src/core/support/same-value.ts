import { builtinTag, isDate, isPlainObject } from "../../../formats/tree.js";

/**
 * Whether `copy`, which is finite, holds what `value` does. An instance counts as the same if its class
 * is, since its own type answers for its fields.
 */
export function isSameValue(value: unknown, copy: unknown): boolean {
  if (value === copy || Object.is(value, copy)) return true;
  if (typeof value !== "object" || typeof copy !== "object" || value === null || copy === null) return false;
  if (isDate(value)) return isDate(copy) && value.getTime() === copy.getTime();
  if (isPlainObject(value) && isPlainObject(copy)) {
    return Object.keys({ ...value, ...copy }).every((key) => isSameValue(value[key], copy[key]));
  }
  const tag = builtinTag(value);
  if (!/Array$|^Set$|^Map$/.test(tag)) return Object.getPrototypeOf(value) === Object.getPrototypeOf(copy);
  if (tag !== builtinTag(copy)) return false;
  const [items, copies] = [[...(value as unknown[])], [...(copy as unknown[])]];
  return items.length === copies.length && items.every((item, index) => isSameValue(item, copies[index]));
}
