import { LONG, memory } from "../../../../formats/memory/guard.js";
import { setKey } from "../../../../formats/tree.js";
import type { Program } from "../program.js";

/** Generates the storing of an item in a list, within the heap. */
export function storeItem(program: Program, list: string, index: string, item: string): void {
  program.line(`${program.constant(memory)}.beforeItem(${list}, ${index}, ${item});`);
  program.line(`${list}[${index}] = ${item};`);
}

/** Generates the making of a list that has room for so many items, and returns its name. */
export function listOfLength(program: Program, length: string): string {
  program.line(`if (${length} >= ${LONG}) ${program.constant(memory)}.count(${length} * 8);`);
  return program.local(`new Array(${length})`);
}

/** Generates the storing of an entry in a map, whose count of keys is in the variable `size`. */
export function storeEntry(program: Program, map: string, size: string, key: string, item: string): void {
  program.line(`${size} = ${program.constant(memory)}.beforeEntry(${map}, ${size}, ${key});`);
  program.line(`if (${key} !== "__proto__") ${map}[${key}] = ${item};`);
  program.line(`else ${program.call(setKey, map, key, item)};`);
}
