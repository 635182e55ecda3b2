import type { Write } from "./bytes/output.js";
import type { StringTable } from "./bytes/string-table.js";
import type { Tree } from "./tree.js";
import type { WireKeys } from "./wire-keys.js";

/**
 * Takes values in order, for a format's bytes or for a tree. Each method takes the position in the output,
 * and returns the next. A string that the format cannot hold makes it throw.
 */
export interface Writer {
  readonly isTree: boolean;

  readonly string: Write<string>;
  /** Takes a safe integer. */
  readonly int: Write<number>;
  /** Takes a finite number. */
  readonly number: Write<number>;
  readonly boolean: Write<boolean>;
  readonly tree: Write<Tree>;
  null(at: number): number;

  openList(at: number, count: number): number;
  /** To be called before each item. */
  item(at: number, index: number): number;
  closeList(at: number): number;

  /** What `closeMap` needs of a map that is about to be opened. Its count is known only at its end. */
  startOfMap(at: number): number;
  /** A map whose count is given here is closed with a `start` of -1. Only a tree has to be told its `wireKeys`. */
  openMap(at: number, count?: number, wireKeys?: WireKeys): number;
  /** The keys of a tree's map, where they are not written just as the map lists them. */
  readonly keysOf?: (map: object) => (string | number)[];
  /** `written` counts the entries before it. */
  knownKey(at: number, written: number, keys: StringTable, index: number): number;
  key(at: number, written: number, key: string | number): number;
  closeMap(at: number, start: number, count: number): number;
}
