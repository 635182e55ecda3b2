import type { Tree } from "../tree.js";

/** What a format needs to write untyped data with no tree between. */
export interface PlainOptions {
  readonly maxDepth: number;
  readonly omitNull: boolean;
  /** Gives the tree of any other value, or throws. */
  readonly other: (value: unknown, depth: number) => Tree;
}

export type PlainWrite = (at: number, value: unknown, depth: number) => number;

/** Whether an object is sure to be written as its own keys: it is of no class, and has no `toJSON`. */
export function isBareObject(value: object): value is Record<string, unknown> {
  return (
    Object.getPrototypeOf(value) === Object.prototype && typeof (value as { toJSON?: unknown }).toJSON !== "function"
  );
}
