import type { StringTable } from "./bytes/string-table.js";

export type Kind = "string" | "number" | "boolean" | "null" | "array" | "object";

/**
 * Gives values in order, from a format's bytes or from a tree. A method that is named for a kind returns
 * undefined, without moving, where the next value is not plainly of that kind. `depth` counts the containers around it.
 */
export interface Reader {
  readonly isTree: boolean;
  /** Whether the trees that it gives may be kept or changed. */
  readonly isOwned: boolean;

  string(): string | undefined;
  int(): number | undefined;
  number(): number | undefined;
  boolean(): boolean | undefined;
  /** A short list of nothing but floats, such as a point. */
  floats(): number[] | undefined;
  takeNull(): boolean;
  /** Takes what others write for undefined, and also a hole. */
  takeUndefined(): boolean;
  /** Whether there is no value here at all, as only a tree can have it. */
  isHole(): boolean;

  /** What the next value is, where that is plain to see. */
  kind(): Kind | undefined;
  /** The next value, whatever it is. */
  tree(depth: number): unknown;
  /** The same, but a list or map may come back empty. */
  readScalar(depth: number): unknown;
  skip(depth: number): void;

  /** Returns -1 where no list starts, 0 for an empty one, and otherwise what `nextItem` needs. */
  openList(): number;
  /** How many items to make room for, given what `openList` returned. */
  safeLength(left: number): number;
  /** To be called after each item, with the last result. Returns 0 once the list has ended. */
  nextItem(left: number): number;

  openMap(): number;
  /** Opens a map of which only some keys are wanted, unless `wantsOthers`. The others may come all the same. */
  openFields(keys: StringTable, wantsOthers: boolean): number;
  /** Takes the next key if it is plainly one of these, and returns its index; or else -1. */
  knownKey(keys: StringTable, likely: number): number;
  anyKey(depth: number): string;
  /** To be called between a key and its value. */
  toValue(): void;
  nextEntry(left: number): number;

  /** The value at a position of the next list, or at the one key of a table, without moving. It may be among `likely`. */
  peek(where: StringTable | number, depth: number, likely?: StringTable): unknown;
  mark(): unknown;
  /** Goes back to a mark, from the end of the value that stands there. */
  rewind(mark: unknown): void;
  /** To be called at a key that makes the order of reading matter, such as a repeated one. A tree has none. */
  giveUp(): void;
}
