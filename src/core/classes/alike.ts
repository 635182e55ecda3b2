/** The functions of a type that decide what is written. Others, such as checks, are made anew with each declaration. */
const DECISIVE = new Set(["class", "encode", "naming"]);

/** Whether two declarations, or parts of them, write the same. */
export function areAlike(one: unknown, other: unknown, key = ""): boolean {
  if (Object.is(one, other)) return true;
  if (typeof one === "function") return typeof other === "function" && !DECISIVE.has(key);
  if (typeof one !== "object" || typeof other !== "object" || !one || !other) return false;
  if (one instanceof Date) return +one === +other;
  // The conversions of built-in types are told by their names.
  if (key === "conversion" && "name" in one) return "name" in other && one.name === other.name;
  const partsOf = (whole: object): [unknown, unknown][] => (whole instanceof Map ? [...whole] : Object.entries(whole));
  const [parts, others] = [partsOf(one), partsOf(other)];
  const partKey = (name: unknown): string => (Array.isArray(one) ? "class" : String(name));
  return (
    key === "default" ||
    (parts.length === others.length &&
      parts.every(([name, part], at) => name === others[at]?.[0] && areAlike(part, others[at]?.[1], partKey(name))))
  );
}
