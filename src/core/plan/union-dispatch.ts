import { DefinitionError, type Path } from "../errors/errors.js";
import { definitionError } from "../errors/report.js";
import { othersKeyOf, wireKinds, wirePlan, withoutChecks } from "./kinds.js";
import type { Dispatch, ObjectPlan, Plan, Target, UnionPlan, WireKind } from "./plan.js";
import { choicesOf } from "./union-choices.js";
import { ambiguous, findKeys, flatten, isMap, markName } from "./union-members.js";
import { findDiscriminator, partition } from "./union-tags.js";

/** Works out how to tell a union's members apart, on the wire and as values, or refuses the union. */
export function dispatchOf(union: UnionPlan, path: Path): Dispatch {
  const unions: UnionPlan[] = [];
  const members = [...new Set(flatten(union, unions))];
  // A cycle that went through an opened union now goes through this one.
  if (unions.some(({ recursive }) => recursive)) union.recursive = true;
  const [fallback, rival] = unions.flatMap(({ declaredFallback }) => declaredFallback ?? []);
  if (rival) throw definitionError("nested unions can have only one fallback among them", path);

  const mayTry = unions.some(({ match }) => match);
  if (!unions.some(({ match }) => match === "first")) {
    try {
      return dispatchAmong(inSubgroups(members, path), fallback, mayTry ? "untagged" : "nothing", path);
    } catch (error) {
      if (!mayTry || !(error instanceof DefinitionError)) throw error;
    }
  }
  return dispatchAmong(members, fallback, "overlapping", path);
}

/** What may be tried in turn: the members that lack their tag, those that no tag tells apart, or all of one kind. */
type Trying = "nothing" | "untagged" | "overlapping" | "all";

/** What tells apart the members that write one kind. The plain ways come first, since their errors say the most. */
function targetOf(
  group: readonly Plan[],
  hasFallback: boolean,
  trying: Trying,
  path: Path,
  othersKey?: string,
): Target | undefined {
  const only = group.length === 1 ? group[0] : undefined;
  const isPlain = trying === "all" || (only && !hasFallback && !hasTag(only));
  const tagged = isPlain ? undefined : findDiscriminator(group, false, othersKey);
  if (tagged && trying !== "nothing" && !tagged.untagged && tagged.lacking.length > 0 && tagged.at === tagged.key) {
    const untagged = { kind: "union", declared: tagged.lacking } as UnionPlan;
    untagged.dispatch = dispatchAmong([...tagged.lacking], undefined, "all", path);
    return { ...tagged, untagged };
  }
  if (trying === "overlapping" || trying === "all") return tagged ?? only ?? { candidates: group };
  return tagged ?? only ?? findKeys(group) ?? findDiscriminator(group, true, othersKey) ?? findKeys(group, true);
}

function dispatchAmong(members: Plan[], fallback: Plan | undefined, trying: Trying, path: Path): Dispatch {
  const byLiteral = new Map<unknown, Plan>();
  const groups = new Map<WireKind, Plan[]>();
  for (const member of members) {
    const core = withoutChecks(member);
    if (core.kind === "enum") for (const value of core.values) byLiteral.set(value, byLiteral.get(value) ?? member);
    else for (const kind of new Set(wireKinds(member))) groups.set(kind, [...(groups.get(kind) ?? []), member]);
  }

  const others = members.find((member) => othersKeyOf(member) !== undefined);
  const byKind = new Map<WireKind, Target>();
  const marked = new Map<string, Plan>();
  for (const [kind, all] of groups) {
    const group = all.filter((member) => {
      const name = all.length > 1 && markName(member, members);
      if (name) marked.set(name, member);
      return !name;
    });
    if (group.length === 0) continue;
    const target = targetOf(group, (fallback ?? others) !== undefined, trying, path, others && othersKeyOf(others));
    if (!target) throw ambiguous(whyAmbiguous(kind, group), path);
    for (const member of group) (wirePlan(member) as ObjectPlan).chain?.checkIn(member, target, path);
    byKind.set(kind, target);
  }

  const mapReader = members.find((member) => {
    const wire = wirePlan(member);
    return wire.kind === "array" && wire.readsMaps;
  });
  if (mapReader && !fallback && !byKind.has("object")) byKind.set("object", mapReader);

  const targets = [...byKind.values()];
  if (others && !targets.some((target) => "at" in target))
    throw ambiguous('with "others", give the objects a shared literal field', path);
  const { choices, problem, needsNoTrial } = choicesOf(members, targets, fallback);
  if (problem && (trying === "nothing" || trying === "untagged")) throw ambiguous(problem, path);
  const triesValues = !needsNoTrial || targets.some((target) => "candidates" in target);
  return { members, fallback, others, byLiteral, byKind, marked, choices, triesValues };
}

/** Where one literal field does not tell all the objects apart, those that share its value become a union of their own. */
function inSubgroups(members: Plan[], path: Path): Plan[] {
  const objects = members.filter(isMap);
  const parts =
    objects.length > 2 && !findDiscriminator(objects) && !findKeys(objects) ? partition(objects) : undefined;
  if (!parts) return members;
  const subgroups = parts.map((declared): Plan => {
    if (declared.length === 1) return declared[0] as Plan;
    const union = { kind: "union", declared } as unknown as UnionPlan;
    union.dispatch = dispatchOf(union, path);
    return union;
  });
  return [...members.filter((member) => !objects.includes(member)), ...subgroups];
}

function hasTag(member: Plan): boolean {
  const wire = wirePlan(member);
  return wire.kind === "object" && wire.tag !== undefined;
}

const TRY = '; to try them in turn, pass { match: "first" }';

function whyAmbiguous(kind: WireKind, group: readonly Plan[]): string {
  if (group.every((member) => wirePlan(member).kind === "object")) {
    const place = kind === "array" ? " in the same position" : ", or all but one a required key of their own";
    return `give the objects a shared literal field${place}, or name them, as in t.union({ a: A, b: B }, { tag: "type" })${TRY}`;
  }
  return `more than one can be written as ${kind === "array" || kind === "object" ? "an" : "a"} ${kind}${TRY}`;
}
