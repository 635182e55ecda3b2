import type { Tree, TreeMap } from "../tree.js";

// What both readers make of a document. Most of it is a finished tree. The rest waits for the builder, which alone
// knows what anchors, tags and merge keys mean, so a reader can drop a part and have it read again.

export type Node = Tree | Bare | Alias | Marked | Items | Entries;

/** A scalar without quotes, whose type is still open. Each `at` is an offset in the input. */
export class Bare {
  constructor(
    readonly text: string,
    readonly at: number,
  ) {}
}

export class Alias {
  constructor(
    readonly name: string,
    readonly at: number,
  ) {}
}

/** A node with an anchor or a tag. If it is a scalar, its content is a `Bare`, or else the string. */
export class Marked {
  constructor(
    readonly anchor: string | undefined,
    readonly tag: string | undefined,
    readonly content: Node,
    readonly at: number,
  ) {}
}

/** A list that is not finished. */
export class Items {
  constructor(readonly items: readonly Node[]) {}
}

export interface Pair {
  readonly key: Node;
  readonly value: Node;
  readonly at: number;
}

/** A map that is finished only up to some entry. */
export class Entries {
  constructor(
    readonly head: TreeMap,
    readonly pairs: readonly Pair[],
  ) {}
}

export const CORE_TAG = "tag:yaml.org,2002:";
