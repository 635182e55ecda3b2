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
export const sourceDeclarations: WeakMap<Descriptor, object> = new WeakMap();

const resolved = (type: Descriptor): Descriptor => (type.kind === "lazy" ? resolved(type.resolve()) : type);

/** Gives `[t.lazy(() => Post)]` the identity of `[Post]`. The list behind a Set keeps its own. */
function plainList(type: Descriptor): Descriptor {
  return type.kind === "array" && type === arrayOf(type.item) ? arrayOf(resolved(type.item)) : type;
}

/**
 * Places whose types have the same identity may hold the same object. Options that only change the wire form have no
 * effect on it. Options that change the decoded value do, and so does the union tag of a plain object.
 */
export function identityOf(type: Descriptor, outer: Scope, tag: Tag | undefined): object | undefined {
  if (type.kind === "any") return type.extension ? type : outer.values.shared ? ANY : undefined;
  const isObject = type.kind === "object";
  if (!((isObject ? type.options.shared : undefined) ?? outer.values.shared)) return undefined;
  if (!isObject && type.kind !== "record" && type.kind !== "array" && type.kind !== "tuple") return undefined;
  const { values, converters } = isObject ? outer.within(type.options) : outer;
  const node = identities.at([
    type.kind === "record" ? type.value : (sourceDeclarations.get(type) ?? plainList(type)),
    type.kind,
    isObject && type.rest,
    isObject && !type.class && JSON.stringify(tag),
    ...[values.validate, values.unknownKeys, values.missing, values.isUntyped],
    ...[...converters].flat(),
  ]);
  node.value ??= {};
  return node.value;
}

export function checkShareable(layout: "map" | "array", keys: readonly string[], path: Path): void {
  if (layout === "array")
    throw definitionError("an object in array layout cannot be shared, since it has no place for an id", path);
  const taken = keys.find((key) => REFERENCE_KEYS.test(key));
  if (taken) throw definitionError(`the wire name "${taken}" is taken by the references of a shared object`, path);
}
