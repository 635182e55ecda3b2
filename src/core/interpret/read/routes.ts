import { kindOfTree } from "../../plan/kinds.js";
import type { Dispatch, Keyed, Plan, Tagged, WireKind } from "../../plan/plan.js";
import type { Literal } from "../../types/descriptor.js";
import { isKeyed, isTried } from "../members.js";

export type Route = Plan | Tagged | Keyed;

/** The same plan, whose object gives up at any of these keys. */
function withOtherMembersKeys(plan: Plan, otherMembersKeys: readonly string[]): Plan {
  if (plan.kind === "checked") return { ...plan, inner: withOtherMembersKeys(plan.inner, otherMembersKeys) };
  if (plan.kind === "custom") return { ...plan, wire: withOtherMembersKeys(plan.wire, otherMembersKeys) };
  return plan.kind === "object" ? { ...plan, otherMembersKeys } : plan;
}

/** The first key that a member owns chooses it, and the member then watches for the keys of the others. */
function byFirstKey({ owners, keyless }: Keyed): Keyed {
  const keysOfOthers = (member: Plan): string[] => [...owners.keys()].filter((key) => owners.get(key) !== member);
  const watchful = new Map(
    [...new Set(owners.values())].map((member) => [member, withOtherMembersKeys(member, keysOfOthers(member))]),
  );
  return { owners: new Map([...owners].map(([key, member]) => [key, watchful.get(member) as Plan])), keyless };
}

/** A route's members by what looking ahead finds: the tag, or the index of the first key that a member owns. */
export function casesOf(route: Tagged | Keyed): Map<Literal | undefined, Plan> {
  const [cases, none, otherwise] = isKeyed(route)
    ? [[...route.owners.values()].entries(), -1, route.keyless]
    : [route.members, undefined, route.alsoAt.length > 0 ? undefined : route.untagged];
  const members = new Map<Literal | undefined, Plan>(cases);
  return otherwise ? members.set(none, otherwise) : members;
}

/** The kinds whose member is found with no tree of the value. Literals beside another member are not. */
export function plainRoutes({ byKind, byLiteral, marked, fallback }: Dispatch): Map<WireKind, Route> {
  const routes = new Map<WireKind, Route>();
  for (const [kind, target] of byKind) {
    const mayBeMarked = kind === "object" ? marked.size > 0 : kind !== "array" && marked.has("BigInt");
    if (!isTried(target) && !mayBeMarked) routes.set(kind, isKeyed(target) ? byFirstKey(target) : target);
  }
  for (const kind of ["null", "boolean", "number", "string"] as const) {
    const values = [...byLiteral.keys()].filter((value) => kindOfTree(value) === kind) as Literal[];
    if (values.length === 0) continue;
    const isAlone = !byKind.has(kind) && !fallback && values.every((value) => byLiteral.get(value)?.kind === "enum");
    if (isAlone) routes.set(kind, { kind: "enum", values });
    else routes.delete(kind);
  }
  return routes;
}
