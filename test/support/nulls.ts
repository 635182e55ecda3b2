/** A value without the nulls that `omitNull` may turn into absence: those of the fields that `kept` lacks. */
export function withoutOmitted(value, kept) {
  if (typeof value !== "object" || value === null || typeof kept !== "object" || kept === null) return value;
  if (value instanceof Set || value instanceof Map) return new value.constructor(withoutOmitted([...value], [...kept]));
  if (Array.isArray(value)) return value.map((item, at) => withoutOmitted(item, kept[at]));
  if (Object.prototype.toString.call(value) !== "[object Object]") return value;
  const entries = Object.entries(value).filter(([key, item]) => item !== null || Object.hasOwn(kept, key));
  const copy = Object.fromEntries(entries.map(([key, item]) => [key, withoutOmitted(item, kept[key])]));
  return Object.setPrototypeOf(copy, Object.getPrototypeOf(value));
}
