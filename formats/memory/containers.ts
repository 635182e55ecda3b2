import { setKey } from "../tree.js";
import { isPowerOfTwo, LONG, memory } from "./guard.js";

// Containers that are filled through these stay within the heap.

export function append<T>(list: T[], item: T): void {
  memory.beforeItem(list, list.length, item);
  list[list.length] = item;
}

/** Sets a key in a map that has `size` of them, and returns the size afterwards. */
export function addEntry<T>(map: Record<string, T>, size: number, key: string, item: T): number {
  const grown = memory.beforeEntry(map, size, key);
  setKey(map, key, item);
  return grown;
}

/** Comes before a Set or Map is filled. Its table doubles when it is full, and with the one before takes 42 bytes a slot. */
export function reserveTable(size: number): void {
  if (size >= LONG) memory.count(2 ** Math.ceil(Math.log2(size)) * 42);
}

export function put<K, V>(table: Map<K, V>, key: K, value: V): void {
  memory.count();
  if (isPowerOfTwo(table.size)) reserveTable(table.size + 1);
  table.set(key, value);
}

export function collectionOf<T, C>(Class: new (items: T[]) => C, items: T[]): C {
  reserveTable(items.length);
  return new Class(items);
}

/** A list that has grown has room to spare, which for a short one is several times its size. */
export function fitted<T>(list: T[]): T[] {
  return list.length < LONG ? list.slice() : list;
}
