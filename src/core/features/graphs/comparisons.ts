import { countValues } from "../../../../formats/tree.js";
import { FREE_VALUES, MOST_REPEATS } from "../../interpret/expansion.js";
import type { Run } from "../../interpret/run.js";

/** The prototype of a built-in collection, and then all that it holds. */
function partsOf(value: unknown): unknown[] {
  const prototype: unknown = value && Object.getPrototypeOf(value);
  if (prototype === Set.prototype) return [prototype, ...(value as Set<unknown>)];
  if (prototype === Map.prototype) return [prototype, ...[...(value as Map<unknown, unknown>)].flat()];
  if (prototype !== Array.prototype && prototype !== Object.prototype) return [value];
  return [prototype, (value as unknown[]).length, ...Object.entries(value as object).flat()];
}

/** Compares the getters of one input's objects with what was stored, which references can make far more than the input. */
export class Comparisons {
  private compared = 0;
  /** The input's values, counted only as far as has been needed. */
  private size = 0;

  constructor(
    private readonly tree: unknown,
    private readonly run: Run,
  ) {}

  /** `inFull` goes through all that the two reach. A new collection of the very same objects is spared that. */
  areSame(given: unknown, stored: unknown, inFull: () => boolean, depth: number): boolean {
    if (Object.is(given, stored)) return true;
    const [before, parts, others] = [this.run.values, partsOf(given), partsOf(stored)];
    const isSame =
      (parts.length === others.length && parts.every((part, at) => Object.is(part, others[at]))) || inFull();
    this.compared += this.run.values - before + others.length;
    const needed = (this.compared - FREE_VALUES) / MOST_REPEATS;
    if (this.size < needed) this.size = countValues(this.tree, needed * 2);
    if (this.size < needed)
      this.run.fail("limit", "comparing getters with what was stored repeats too many shared values", depth);
    return isSame;
  }
}
