import type { Path } from "../errors/errors.js";
import { definitionError } from "../errors/report.js";
import type { Literal } from "../types/descriptor.js";
import { unchecked, wirePlan } from "./kinds.js";
import type { FieldPlan, Keyed, ObjectPlan, Plan, Tagged } from "./plan.js";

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
      return flatten(plan.inner, opened).map((inner) => ({
        ...plan,
        inner,
        description: plan.inner === inner ? plan.description : undefined,
      }));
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

/** A union that stands for several objects has the slots in which they all agree. */
function slotsOfMember(member: Plan): Slot[] {
  const plan = wirePlan(member);
  if (plan.kind !== "union") return plan.kind === "object" ? slotsOf(plan) : [];
  const [first = [], ...others] = plan.declared.map(slotsOfMember);
  return first.filter((slot) =>
    others.every((slots) => slots.some((other) => signatureOf(other) === signatureOf(slot))),
  );
}

const signatureOf = ({ at, name, values, isImplied }: Slot): string => JSON.stringify([at, name, values, isImplied]);

/** Splits objects by a literal field that some of them have the same values in, if there is one that parts them at all. */
export function partition(members: readonly Plan[]): Plan[][] | undefined {
  const slotLists = members.map(slotsOfMember);
  for (const { at } of slotLists[0] ?? []) {
    const slots = slotLists.flatMap((list) => list.find((slot) => slot.at === at && !slot.isImplied) ?? []);
    if (slots.length < members.length) continue;
    const distinct = new Map(slots.map((slot) => [signatureOf(slot), slot.values]));
    const values = [...distinct.values()].flat();
    if (distinct.size > 1 && new Set(values).size === values.length) {
      return [...distinct.keys()].map((signature) =>
        members.filter((_, index) => signatureOf(slots[index] as Slot) === signature),
      );
    }
  }
  return undefined;
}

interface Discriminator extends Tagged {
  readonly slots: ReadonlyMap<Plan, Slot>;
}

/** Finds a literal field that all the members have in one place, with no value in common. */
export function findDiscriminator(members: readonly Plan[]): Discriminator | undefined {
  const slotLists = members.map(slotsOfMember);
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

/** The fields of a member that are required, and that no other member has under the same key or name. */
export function ownFields(member: Plan, members: readonly Plan[]): FieldPlan[] {
  const fieldsOf = (one: Plan): readonly FieldPlan[] => {
    const plan = wirePlan(one);
    return plan.kind === "object" && plan.layout === "map" ? plan.fields : [];
  };
  const others = members.filter((other) => other !== member).flatMap(fieldsOf);
  return fieldsOf(member).filter(
    ({ name, key, isRequired }) => isRequired && !others.some((other) => other.key === key || other.name === name),
  );
}

export function findKeys(members: readonly Plan[]): Keyed | undefined {
  const owned = members.map((member) => ownFields(member, members).map(({ key }) => [key, member] as const));
  return owned.every((keys) => keys.length > 0) ? { owners: new Map(owned.flat()) } : undefined;
}

export function ambiguous(reason: string, path: Path): Error {
  return definitionError(`union members cannot be told apart: ${reason}`, path);
}
