import type { Path } from "../errors/errors.js";
import { definitionError } from "../errors/report.js";
import { unchecked, wireKinds, wirePlan } from "./kinds.js";
import type { Dispatch, Keyed, Plan, Tagged, UnionPlan, WireKind } from "./plan.js";
import { choicesOf } from "./union-choices.js";
import { ambiguous, findDiscriminator, findKeys, flatten, partition, type Slot } from "./union-members.js";

/** Works out how to tell a union's members apart, on the wire and as values, or refuses the union. */
export function dispatchOf(union: UnionPlan, path: Path): Dispatch {
  const opened: Plan[] = [];
  const members = inSubgroups([...new Set(flatten(union, opened))], path);
  // A cycle that went through an opened union now goes through this one.
  if (opened.some(({ recursive }) => recursive)) union.recursive = true;
  const fallbacks = opened.flatMap((plan) => (plan.kind === "union" && plan.declaredFallback) || []);
  if (fallbacks.length > 1) throw definitionError("nested unions can have only one fallback among them", path);
  const [fallback] = fallbacks;

  const byLiteral = new Map<unknown, Plan>();
  const groups = new Map<WireKind, Plan[]>();
  for (const member of members) {
    const core = unchecked(member);
    if (core.kind === "enum") for (const value of core.values) byLiteral.set(value, byLiteral.get(value) ?? member);
    else for (const kind of new Set(wireKinds(member))) groups.set(kind, [...(groups.get(kind) ?? []), member]);
  }

  const byKind = new Map<WireKind, Plan | Tagged | Keyed>();
  let keyed: readonly Plan[] = [];
  const slots = new Map<Plan, Slot>();
  for (const [kind, group] of groups) {
    const only = group.length === 1 ? group[0] : undefined;
    const discriminator = only && !fallback && !hasTag(only) ? undefined : findDiscriminator(group);
    const target = discriminator ?? only ?? findKeys(group);
    if (!target) throw ambiguous(whyAmbiguous(kind, group), path);
    byKind.set(kind, target);
    if ("owners" in target) keyed = group;
    for (const [member, slot] of discriminator?.slots ?? []) slots.set(member, slot);
  }

  const mapReader = members.find((member) => {
    const wire = wirePlan(member);
    return wire.kind === "array" && wire.readsMaps;
  });
  if (mapReader && !fallback && !byKind.has("object")) byKind.set("object", mapReader);

  return {
    members,
    fallback,
    byLiteral,
    byKind,
    choices: choicesOf(members, { slots, keyed, hasFallback: fallback !== undefined }, path),
  };
}

/** Where one literal field does not tell all the objects apart, those that share its value become a union of their own. */
function inSubgroups(members: Plan[], path: Path): Plan[] {
  const objects = members.filter((member) => {
    const wire = wirePlan(member);
    return wire.kind === "object" && wire.layout === "map";
  });
  const parts =
    objects.length > 2 && !findDiscriminator(objects) && !findKeys(objects) ? partition(objects) : undefined;
  if (!parts) return members;
  const subgroups = parts.map((declared): Plan => {
    if (declared.length === 1) return declared[0] as Plan;
    const union = { kind: "union", declared, declaredFallback: undefined } as unknown as UnionPlan;
    union.dispatch = dispatchOf(union, path);
    return union;
  });
  return [...members.filter((member) => !objects.includes(member)), ...subgroups];
}

function hasTag(member: Plan): boolean {
  const wire = wirePlan(member);
  return wire.kind === "object" && wire.tag !== undefined;
}

function whyAmbiguous(kind: WireKind, group: readonly Plan[]): string {
  if (group.every((member) => wirePlan(member).kind === "object")) {
    const place = kind === "array" ? " in the same position" : ", or each a required key of its own";
    return `give the objects a shared literal field${place}, or name them, as in t.union({ a: A, b: B }, { tag: "type" })`;
  }
  return `more than one can be written as ${kind === "array" || kind === "object" ? "an" : "a"} ${kind}`;
}
