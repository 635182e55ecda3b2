import type { Path } from "../errors/errors.js";
import { definitionError } from "../errors/report.js";
import type { Literal } from "../types/descriptor.js";
import { unchecked, wirePlan } from "./kinds.js";
import type { ObjectPlan, Plan, Tagged } from "./plan.js";

const NULL: Plan = { kind: "enum", values: [null], coerce: false };

/** Opens nested unions and nullables, so that every member writes one sort of thing. The unions are added to `opened`. */
export function flatten(plan: Plan, opened: Plan[]): Plan[] {
  switch (plan.kind) {
    case "union":
      opened.push(plan);
      return plan.declared.flatMap((member) => flatten(member, opened));
    case "nullable":
      return [...flatten(plan.inner, opened), NULL];
    case "checked":
      return flatten(plan.inner, opened).map((inner) => ({ ...plan, inner }));
    default:
      return [plan];
  }
}

/** A place in an object that only some literals can fill. */
export interface Slot {
  readonly at: string | number;
  readonly key: string;
  readonly values: readonly Literal[];
  /** The property of the value that holds the literal. */
  readonly name: string;
  /** Whether the object writes it whatever the value holds, as it does for a class's tag. */
  readonly isImplied: boolean;
}

function slotsOf({ fields, layout, tag, version }: ObjectPlan): Slot[] {
  const slots: Slot[] = [];
  const isMap = layout === "map";
  if (tag)
    slots.push({ at: isMap ? tag.key : 0, key: tag.key, values: [tag.value], name: tag.key, isImplied: !tag.onValue });
  const first = (tag ? 1 : 0) + (version === undefined ? 0 : 1);
  fields.forEach(({ name, key, plan, omitNull }, index) => {
    const core = unchecked(plan);
    if (core.kind !== "enum" || (omitNull && core.values.includes(null))) return;
    slots.push({ at: isMap ? key : first + index, key, values: core.values, name, isImplied: false });
  });
  return slots;
}

interface Discriminator extends Tagged {
  readonly slots: ReadonlyMap<Plan, Slot>;
}

/** Finds a literal field that all the members have in one place, with no value in common. */
export function findDiscriminator(members: readonly Plan[]): Discriminator | undefined {
  const slotLists = members.map(wirePlan).map((plan) => (plan.kind === "object" ? slotsOf(plan) : []));
  for (const { at, key } of slotLists[0] ?? []) {
    const found = slotLists.flatMap((slots) => slots.find((slot) => slot.at === at) ?? []);
    if (found.length < members.length) continue;
    const slots = new Map(members.map((member, index) => [member, found[index] as Slot]));
    const pairs = [...slots].flatMap(([member, { values }]) => values.map((value) => [value, member] as const));
    const byValue = new Map(pairs);
    if (byValue.size === pairs.length) return { at, key, members: byValue, slots };
  }
  return undefined;
}

export function ambiguous(reason: string, path: Path): Error {
  return definitionError(`union members cannot be told apart: ${reason}`, path);
}
