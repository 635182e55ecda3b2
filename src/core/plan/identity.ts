import { remembered } from "../support/remembered.js";
import type { Descriptor } from "../types/descriptor.js";
import { ANY } from "../types/shorthands.js";
import type { Tag } from "./plan.js";
import type { Scope } from "./scope.js";

const tagged = new WeakMap<Descriptor, Map<string, object>>();

/**
 * What stands for a type whose objects may be referred to. Options do not part a type from itself, but a union's tag
 * does, unless a class says which member a value is.
 */
export function identityOf(type: Descriptor, { values }: Scope, tag: Tag | undefined): object | undefined {
  if (type.kind === "any") return type.extension ? type : values.shared ? ANY : undefined;
  if (type.kind !== "object")
    return values.shared && ["array", "tuple", "record"].includes(type.kind) ? type : undefined;
  if (!(type.options.shared ?? values.shared)) return undefined;
  if (!tag || type.class) return type;
  return remembered(
    remembered(tagged, type, () => new Map()),
    JSON.stringify(tag),
    () => ({}),
  );
}
