import { kindOfTree } from "../../plan/kinds.js";
import type { Dispatch, Keyed, Plan, Tagged, WireKind } from "../../plan/plan.js";
import type { Literal } from "../../types/descriptor.js";
import { isKeyed } from "../members.js";

export type Route = Plan | Tagged | Keyed;

/** The same plan, whose object gives up at any of these keys. */
function withRivals(plan: Plan, rivals: readonly string[]): Plan {
  if (plan.kind === "checked") return { ...plan, inner: withRivals(plan.inner, rivals) };
  if (plan.kind === "custom") return { ...plan, wire: withRivals(plan.wire, rivals) };
  return plan.kind === "object" ? { ...plan, rivals } : plan;
}

/** The first key that a member owns chooses it, and the member then watches for the keys of the others. */
function byFirstKey({ owners }: Keyed): Keyed {
  const rivalsOf = (member: Plan): string[] => [...owners.keys()].filter((key) => owners.get(key) !== member);
  const watchful = new Map(
    [...new Set(owners.values())].map((member) => [member, withRivals(member, rivalsOf(member))]),
  );
  return { owners: new Map([...owners].map(([key, member]) => [key, watchful.get(member) as Plan])) };
}

/** The kinds whose member is found with no tree of the value. Literals beside another member are not. */
export function plainRoutes({ byKind, byLiteral, fallback }: Dispatch): Map<WireKind, Route> {
  const routes = new Map([...byKind].map(([kind, route]) => [kind, isKeyed(route) ? byFirstKey(route) : route]));
  for (const kind of ["null", "boolean", "number", "string"] as const) {
    const values = [...byLiteral.keys()].filter((value) => kindOfTree(value) === kind) as Literal[];
    if (values.length === 0) continue;
    const isAlone = !byKind.has(kind) && !fallback && values.every((value) => byLiteral.get(value)?.kind === "enum");
    if (isAlone) routes.set(kind, { kind: "enum", values, coerce: false });
    else routes.delete(kind);
  }
  return routes;
}
