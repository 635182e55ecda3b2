import type { MemoryGuard } from "../../../../formats/memory/guard.js";
import { isPlainObject, setKey } from "../../../../formats/tree.js";
import type { Migration } from "../../types/options.js";
import { copyScalar } from "../copy/scalar.js";

export type Container = Record<string | number, unknown>;

export const isContainer = (tree: unknown): tree is Container => Array.isArray(tree) || isPlainObject(tree);

/** The levels that are copied at once. Copying all of them for each nested migration would cost depth times size. */
const EAGER_LEVELS = 3;
/** A list of more items is slow to fill with getters, so those go on its items' parts instead. */
const SHORT_LIST = 32;

/** Gives a migration a copy of a borrowed tree, which it may change. Deeper parts are copied when it first reads them. */
export class Loan {
  /** For each list or map that the migration got, the one that it is a copy of. */
  readonly originals = new Map<object, Container>();
  /** The borrowed parts that are in the result as they were, since the migration never read them. */
  readonly untouched = new Set<unknown>();
  private isOver = false;

  constructor(
    private readonly convert: (scalar: unknown) => unknown,
    private readonly memory: MemoryGuard,
  ) {}

  run(migration: Migration, tree: unknown): unknown {
    try {
      return migration(this.copy(tree, EAGER_LEVELS));
    } finally {
      this.isOver = true;
    }
  }

  private copy(tree: unknown, levels: number): unknown {
    if (!isContainer(tree)) return this.convert(copyScalar(tree));
    const list = Array.isArray(tree) ? tree : undefined;
    const copy = (list ? [] : {}) as Container;
    const defers = levels <= (list && list.length > SHORT_LIST ? 0 : 1);
    const put = (key: string | number): void => {
      const part = tree[key];
      this.memory.count();
      if (defers && isContainer(part)) this.defer(copy, key, part);
      else setKey(copy, key as string, this.copy(part, levels - 1));
    };
    if (list) {
      this.memory.beforeBytes(list.length * 12);
      for (let index = 0; index < list.length; index++) put(index);
    } else for (const key of Object.keys(tree)) put(key);
    this.originals.set(copy, tree);
    return copy;
  }

  private defer(holder: object, key: string | number, part: Container): void {
    let held: { readonly value: unknown } | undefined;
    const get = (): unknown => {
      if (!held && this.isOver) {
        this.untouched.add(part);
        return part;
      }
      held ??= { value: this.copy(part, EAGER_LEVELS) };
      return held.value;
    };
    const set = (value: unknown): void => {
      held = { value };
    };
    Object.defineProperty(holder, key, { get, set, enumerable: true, configurable: true });
  }
}
