import type { Class, Conversion, Descriptor, IsSame } from "../types/descriptor.js";
import { Mismatch } from "../types/descriptor.js";
import { ANY } from "../types/shorthands.js";
import { fromTree, toTree } from "./hooks.js";
import { className, subclassProblem } from "./lineage.js";

export type Hooked = Class<{ [toTree]?(): unknown }> & { [fromTree]?(tree: unknown): unknown };

type Instance = Record<string, unknown>;

/** The type of a class that has a form of its own. `added` are the fields declared since that form was. */
export function hookedType(target: Hooked, added: readonly (readonly [string, Descriptor | undefined])[]): Descriptor {
  const name = className(target);
  const problem = `class ${name} inherits a [toTree] that does not keep its own fields; give it both hooks of its own`;
  const isKept = (value: Instance, copy: Instance, isSame: IsSame): boolean =>
    added.every(([field, type]) => isSame(value[field], copy[field], type)) && copy instanceof target;
  const conversion: Conversion = {
    name: `an instance of ${name}`,
    isUsersOwn: true as const,
    is: (value) => value instanceof target,
    encode(value: Hooked["prototype"]) {
      const refusal = subclassProblem(target, value) ?? (added.length > 0 && !target[fromTree] ? problem : undefined);
      if (refusal) throw new Mismatch(refusal);
      return value[toTree]?.();
    },
    decode: (tree) => target[fromTree]?.(tree),
    roundTrip: added.length > 0 ? { isKept, problem } : undefined,
  };
  return { kind: "custom", wire: ANY, conversion };
}
