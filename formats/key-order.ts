import { append, reserveTable } from "./memory/containers.js";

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

export function copyKeyOrder(from: object, to: object): void {
  const order = orders.get(from);
  if (order) orders.set(to, order);
}

/** A map's keys in the order of the input, followed by any that a migration has added. */
export function keysInOrder(map: object): string[] {
  const [keys, order] = [Object.keys(map), orders.get(map)?.filter((key) => Object.hasOwn(map, key))];
  if (!order) return keys;
  reserveTable(keys.length);
  return [...new Set(order.concat(keys))];
}
