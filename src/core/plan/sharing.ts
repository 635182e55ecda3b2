import type { Path } from "../errors/errors.js";
import { definitionError } from "../errors/report.js";
import { WeakTrie } from "../support/weak-trie.js";
import type { Descriptor } from "../types/descriptor.js";
import { ANY, arrayOf } from "../types/shorthands.js";
import type { Tag } from "./plan.js";
import type { Scope } from "./scope.js";

// The keys of references, which are .NET's.
export const ID = "$id";
export const REF = "$ref";
export const VALUES = "$values";
/** Those keys, with any number of further dollar signs before them. */
export const REFERENCE_KEYS = /^\$+(?:id|ref|values)$/;

const identities = /* @__PURE__ */ new WeakTrie<object>();

/** For object types that are copies of one declaration: that declaration. */
export const originals: WeakMap<Descriptor, object> = new WeakMap();

const resolved = (type: Descriptor): Descriptor => (type.kind === "lazy" ? resolved(type.resolve()) : type);

/** `[t.lazy(() => Post)]` is `[Post]`. The list that stands for a Set is one of its own. */
function plainList(type: Descriptor): Descriptor {
  return type.kind === "array" && type === arrayOf(type.item) ? arrayOf(resolved(type.item)) : type;
}

/**
 * What stands for a type whose objects may be referred to. Options for the wire do not part a type from itself. Those that
 * change its values do, and so does a union's tag, unless a class says which member a value is.
 */
export function identityOf(type: Descriptor, outer: Scope, tag: Tag | undefined): object | undefined {
  if (type.kind === "any") return type.extension ? type : outer.values.shared ? ANY : undefined;
  const isObject = type.kind === "object";
  if (!((isObject ? type.options.shared : undefined) ?? outer.values.shared)) return undefined;
  if (!isObject && type.kind !== "record" && type.kind !== "array" && type.kind !== "tuple") return undefined;
  const { values, converters } = isObject ? outer.within(type.options) : outer;
  const node = identities.at([
    type.kind === "record" ? type.value : (originals.get(type) ?? plainList(type)),
    type.kind,
    isObject && type.rest,
    isObject && !type.class && JSON.stringify(tag),
    ...[values.validate, values.unknownKeys, values.missing, values.isUntyped],
    ...[...converters].flat(),
  ]);
  node.value ??= {};
  return node.value;
}

export function checkShareable(
  layout: "map" | "array",
  keyed: readonly ({ key: string } | undefined)[],
  path: Path,
): void {
  if (layout === "array")
    throw definitionError("an object in array layout cannot be shared, since it has no place for an id", path);
  const taken = keyed.find((one) => REFERENCE_KEYS.test(one?.key ?? ""));
  if (taken) throw definitionError(`the wire name "${taken.key}" is taken by the references of a shared object`, path);
}
