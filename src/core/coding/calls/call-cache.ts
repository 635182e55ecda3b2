import { isPlainObject } from "../../../../formats/tree.js";
import { memoizeUntilRedeclared } from "../../classes/declarations.js";
import { DefinitionError } from "../../errors/errors.js";
import { flatOptions } from "../../types/check-options.js";
import type { Descriptor } from "../../types/descriptor.js";
import { ANY, descriptorOf, isTypeLike } from "../../types/shorthands.js";

/** Enough for every coding with a few variations. Options that hold fresh functions never match, and age out. */
const MOST_PER_TYPE = 32;
/** The options and their own objects (`limits`, `coding`) are data; objects below that go by identity. */
const DATA_LEVELS = 2;
const NO_OPTIONS = {};

/** A copy, since the caller may change the options before the next call. */
function snapshot(value: unknown, levels: number): unknown {
  if (Array.isArray(value)) return value.map((item) => snapshot(item, 0));
  if (levels === 0 || !isPlainObject(value)) return value;
  return new Copied(Object.entries(flatOptions(value)).map(([key, item]) => [key, snapshot(item, levels - 1)]));
}

class Copied {
  constructor(readonly entries: readonly (readonly [string, unknown])[]) {}
}

function matches(copy: unknown, value: unknown): boolean {
  if (copy === value) return true;
  if (Array.isArray(copy)) {
    return Array.isArray(value) && value.length === copy.length && copy.every((item, at) => matches(item, value[at]));
  }
  if (!(copy instanceof Copied) || !isPlainObject(value)) return false;
  let count = 0;
  for (const key in value) {
    const entry = copy.entries[count++];
    if (entry === undefined || entry[0] !== key || !matches(entry[1], value[key])) return false;
  }
  return count === copy.entries.length;
}

/** Options may stand in the type's place. */
function startsWithType(first: unknown, second: unknown): boolean {
  return second !== undefined || isTypeLike(first) || !isPlainObject(first);
}

/** The `(type?, options?)` of a function that must look at its options first. */
export function typeAndOptions<O>(first: unknown, second: O | undefined): [type: unknown, options: Partial<O>] {
  const [type, options] = startsWithType(first, second) ? [first, second ?? {}] : [undefined, first];
  return [type, (isPlainObject(options) ? flatOptions(options) : options) as Partial<O>];
}

/** Reads the `(type?, options?)` of a free function, and remembers what `make` builds from them. */
export function cachedByCall<O, R>(
  make: (type: Descriptor, options: O) => R,
): (type?: unknown, options?: unknown) => R {
  const caches = memoizeUntilRedeclared(() => new WeakMap<Descriptor, { options: unknown; result: R }[]>());
  return (first, second) => {
    const byType = caches();
    const hasType = startsWithType(first, second);
    const type = hasType && first !== undefined ? descriptorOf(first) : ANY;
    const options = (hasType ? second : first) ?? NO_OPTIONS;
    const known = byType.get(type) ?? [];
    for (const entry of known) if (matches(entry.options, options)) return entry.result;

    if (!hasType && Object.values(first as object).some((value) => "~bytefold" in Object(value))) {
      throw new DefinitionError("the argument is not a type: wrap its fields in t.object()");
    }
    const result = make(type, options as O);
    byType.set(type, [{ options: snapshot(options, DATA_LEVELS), result }, ...known.slice(0, MOST_PER_TYPE - 1)]);
    return result;
  };
}
