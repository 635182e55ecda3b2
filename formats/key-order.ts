import { append, put, reserveTable } from "./memory/containers.js";

// An object lists keys such as "10" first and in rising order, whatever order they were set in. A Map must have the input's.

export const mayBeIndex = (key: string): boolean => key >= "0" && key < ":";

const orders = /* @__PURE__ */ new WeakMap<object, string[]>();

/** To be called before each key is set in a map whose order matters. */
export function noteKey(map: object, key: string): void {
  const order = orders.get(map);
  if (order) append(order, key);
  else if (mayBeIndex(key) && /^\d+$/.test(key)) {
    // Most such maps are short and in rising order, and need no note.
    const keys = Object.keys(map);
    const last = keys.at(-1) ?? "0";
    if (keys.length >= 16 || !/^(?:0|[1-9]\d{0,8})$/.test(last) || Number(last) > Number(key))
      orders.set(map, [...keys, key]);
  }
}

/** The bytes that a map's keys were made of, where `coerce` has read them as text. A Map of bytes must have those. */
export const binaryKeys: WeakMap<object, Map<string, Uint8Array>> = /* @__PURE__ */ new WeakMap();

export function noteBinaryKey(map: object, key: string, bytes: Uint8Array): void {
  const noted = binaryKeys.get(map) ?? new Map<string, Uint8Array>();
  binaryKeys.set(map, noted);
  put(noted, key, bytes);
}

export function copyKeyOrder(from: object, to: object): void {
  for (const notes of [orders, binaryKeys] as WeakMap<object, unknown>[])
    if (notes.has(from)) notes.set(to, notes.get(from));
}

/** A map's keys in the order of the input, followed by any that a migration has added. */
export function keysInOrder(map: object): string[] {
  const [keys, order] = [Object.keys(map), orders.get(map)?.filter((key) => Object.hasOwn(map, key))];
  if (!order) return keys;
  reserveTable(keys.length);
  return [...new Set(order.concat(keys))];
}
