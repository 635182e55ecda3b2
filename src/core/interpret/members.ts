import { isMsgpackrUndefined } from "../../../formats/msgpack/msgpackr.js";
import { NON_FINITE_TEXT } from "../../../formats/text.js";
import { propertyOf, unwrapSpelling } from "../../../formats/tree.js";
import { kindOfTree } from "../plan/kinds.js";
import type { Dispatch, Keyed, Tagged, Target, Tried, WireKind } from "../plan/plan.js";
import { matchLiteral } from "./read/scalar.js";
import type { Run } from "./run.js";
import { missing } from "./wording.js";

// Which member of a union a tree belongs to. Writing asks too, since a value must be read back by its own member.

export function isTagged(target: Target | undefined): target is Tagged {
  return target !== undefined && "at" in target;
}

export function isKeyed(target: Target | undefined): target is Keyed {
  return target !== undefined && "owners" in target;
}

export function isTried(target: Target | undefined): target is Tried {
  return target !== undefined && "candidates" in target;
}

export function keysIn({ owners }: Keyed, tree: unknown): string[] {
  return [...owners.keys()].filter((key) => propertyOf(tree as object, key) !== undefined);
}

export function failOnKeys(keyed: Keyed, found: readonly string[], run: Run, depth: number): undefined {
  const first = (keys: readonly string[]): string[] =>
    keys
      .filter((key, at) => keys.findIndex((other) => keyed.owners.get(other) === keyed.owners.get(key)) === at)
      .map((key) => JSON.stringify(key));
  const wanted = `expected ${keyed.keyless ? "at most" : "exactly"} one of the keys ${first([...keyed.owners.keys()]).join(" or ")}`;
  return found.length === 0
    ? run.fail("missing", `${wanted}, got none`, depth)
    : run.fail("type", `${wanted}, got ${first(found).join(" and ")}`, depth);
}

/** The first of a field's names that a map has. */
export const keyIn = <Key extends string | number>(tree: unknown, keys: readonly Key[]): Key =>
  keys.find((key) => propertyOf(tree as object, key) !== undefined) ?? (keys[0] as Key);

const tagOf = ({ at, alsoAt }: Tagged, tree: unknown): unknown =>
  propertyOf(tree as object, alsoAt.length > 0 ? keyIn(tree, [at, ...alsoAt]) : at);

/** The member that reads a tree; or the members among which its tag or its keys do not choose. */
export function memberFor(
  { byLiteral, byKind, marked, fallback, others }: Dispatch,
  tree: unknown,
): Target | undefined {
  const value = unwrapSpelling(tree);
  const target = byLiteral.get(matchLiteral(byLiteral, value)) ?? byKind.get(kindOfTree(value) as WireKind);
  // A bigint beside a number takes the integers that no number holds, and leaves it the text of NaN.
  const bigint = marked.get("BigInt");
  if (bigint && typeof value === "bigint") return bigint;
  if (bigint && target === bigint && NON_FINITE_TEXT.test(value as string)) return byKind.get("number");
  if (isKeyed(target)) {
    const [owner, rival] = new Set(keysIn(target, tree).map((key) => target.owners.get(key)));
    return rival ? target : (owner ?? target.keyless ?? fallback ?? target);
  }
  if (!isTagged(target)) return target ?? fallback;
  const tag = tagOf(target, tree);
  if (tag === undefined) return target.untagged ?? target;
  if (target.untagged && isMsgpackrUndefined(tag)) return target.untagged;
  return target.members.get(matchLiteral(target.members, tag) as string) ?? others ?? fallback ?? target;
}

export function expectedTags({ members }: Tagged): string {
  return `expected ${[...members.keys()].map((value) => JSON.stringify(value)).join(" or ")}`;
}

export function failOnTag(tagged: Tagged, tree: unknown, run: Run, depth: number): undefined {
  return tagOf(tagged, tree) === undefined
    ? run.failAt(tagged.key, "missing", missing(tagged.key, Object.keys(tree as object)), depth)
    : run.failAt(tagged.key, "type", `${expectedTags(tagged)}, got an unknown tag`, depth);
}
