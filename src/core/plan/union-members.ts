import type { Path } from "../errors/errors.js";
import { definitionError } from "../errors/report.js";
import { wirePlan } from "./kinds.js";
import type { FieldPlan, Keyed, Plan, UnionPlan } from "./plan.js";
import { NULL } from "./union-tags.js";

/** Opens nested unions and nullables, so that every member writes one sort of thing. The unions are added to `opened`. */
export function flatten(plan: Plan, opened: UnionPlan[]): Plan[] {
  switch (plan.kind) {
    case "union":
      opened.push(plan);
      return plan.declared.flatMap((member) => flatten(member, opened));
    case "nullable":
      return [...flatten(plan.inner, opened), NULL];
    case "checked":
      return flatten(plan.inner, opened).map((inner) => ({
        ...plan,
        inner,
        description: plan.inner === inner ? plan.description : undefined,
      }));
    default:
      return [plan];
  }
}

/** The fields of a member that are required, and that no other member has under the same key or name. */
export function uniqueRequiredFields(member: Plan, members: readonly Plan[]): FieldPlan[] {
  const fieldsOf = (one: Plan): readonly FieldPlan[] => {
    const plan = wirePlan(one);
    return plan.kind === "object" && plan.layout === "map" ? plan.fields : [];
  };
  const others = members.filter((other) => other !== member).flatMap(fieldsOf);
  return fieldsOf(member).filter(
    ({ name, keys, isRequired }) =>
      isRequired && !others.some((other) => other.name === name || keys.some((key) => other.keys.includes(key))),
  );
}

export function isMap(member: Plan): boolean {
  const plan = wirePlan(member);
  return plan.kind === "object" && plan.layout === "map";
}

/** With `isWide`, one of the members may have no key of its own. */
export function findKeys(members: readonly Plan[], isWide = false): Keyed | undefined {
  const owned = members.map((member) =>
    uniqueRequiredFields(member, members).flatMap(({ keys }) => keys.map((key) => [key, member] as const)),
  );
  const [keyless, rival] = members.filter((_, index) => owned[index]?.length === 0);
  return !keyless || (isWide && !rival && isMap(keyless)) ? { owners: new Map(owned.flat()), keyless } : undefined;
}

const MARK_NAMES: Readonly<Record<string, string>> = { date: "Date", bigint: "BigInt", bytes: "Uint8Array" };

/** The name that a member is marked with where it could be mistaken, if no other member has that name. */
export function markName(member: Plan, members: readonly Plan[]): string | undefined {
  const nameOf = (one: Plan): string | undefined => {
    const plan = wirePlan(one);
    return plan.kind === "scalar" ? MARK_NAMES[plan.name] : undefined;
  };
  const name = nameOf(member);
  return name && members.every((other) => other === member || nameOf(other) !== name) ? name : undefined;
}

export function ambiguous(reason: string, path: Path): Error {
  return definitionError(`union members cannot be told apart: ${reason}`, path);
}
