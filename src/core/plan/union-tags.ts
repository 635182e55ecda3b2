import type { Literal } from "../types/descriptor.js";
import { wirePlan, withoutChecks } from "./kinds.js";
import type { ObjectPlan, Plan, Tagged } from "./plan.js";

// How the objects among a union's members are told apart by a literal.

/** A place in an object that only some literals can fill. */
export interface TagPosition {
  readonly at: string | number;
  readonly key: string;
  readonly alsoAt?: readonly string[];
  readonly values: readonly Literal[];
  /** The property of the value that holds the literal. */
  readonly name: string;
  /** Whether the object writes it whatever the value holds, as it does for a class's tag. */
  readonly isImplied: boolean;
  /** Whether the value holds something else, which is converted to the literal. */
  readonly isConverted?: boolean;
}

/** The plans that a plan's values end up with, through unions, and whether a conversion is on the way. */
function endsOf(plan: Plan, isConverted: boolean): (readonly [Plan, boolean])[] {
  const core = withoutChecks(plan);
  if (core.kind === "custom") return endsOf(core.wire, true);
  if (core.kind === "nullable") return [...endsOf(core.inner, isConverted), [NULL, isConverted]];
  return core.kind === "union" && !core.declaredFallback
    ? core.declared.flatMap((member) => endsOf(member, isConverted))
    : [[core, isConverted]];
}

export const NULL: Plan = { kind: "enum", values: [null] };

/** With `isWide`, a union of literals counts too, and so does a conversion to one. */
function positionsOf({ fields, layout, tag, version }: ObjectPlan, isWide: boolean): TagPosition[] {
  const positions: TagPosition[] = [];
  const isMap = layout === "map";
  if (tag)
    positions.push({
      at: isMap ? tag.key : 0,
      key: tag.key,
      values: [tag.value],
      name: tag.key,
      isImplied: !tag.onValue,
    });
  const first = (tag ? 1 : 0) + (version === undefined ? 0 : 1);
  fields.forEach(({ name, key, keys, plan, omitNull }, index) => {
    const ends = isWide ? endsOf(plan, false) : [[withoutChecks(plan), false] as const];
    const values = [...new Set(ends.flatMap(([end]) => (end.kind === "enum" ? end.values : [])))];
    if (ends.some(([end]) => end.kind !== "enum") || (omitNull && values.includes(null))) return;
    const isConverted = ends.some(([, converts]) => converts);
    positions.push({
      at: isMap ? key : first + index,
      key,
      alsoAt: keys.slice(1),
      values,
      name,
      isImplied: false,
      isConverted,
    });
  });
  return positions;
}

/** A union that stands for several objects has the positions in which they all agree. */
function positionsOfMember(member: Plan, isWide = false): TagPosition[] {
  const plan = wirePlan(member);
  if (plan.kind !== "union") return plan.kind === "object" ? positionsOf(plan, isWide) : [];
  const [first = [], ...others] = plan.declared.map((one) => positionsOfMember(one, isWide));
  return first.filter((position) =>
    others.every((positions) => positions.some((other) => signatureOf(other) === signatureOf(position))),
  );
}

const signatureOf = ({ at, name, values, isImplied }: TagPosition): string =>
  JSON.stringify([at, name, values, isImplied]);

/** Splits objects by a literal field that some of them have the same values in, if there is one that parts them at all. */
export function partition(members: readonly Plan[]): Plan[][] | undefined {
  const positionLists = members.map((member) => positionsOfMember(member));
  for (const { at } of positionLists[0] ?? []) {
    const positions = positionLists.flatMap(
      (list) => list.find((position) => position.at === at && !position.isImplied) ?? [],
    );
    if (positions.length < members.length) continue;
    const distinct = new Map(positions.map((position) => [signatureOf(position), position.values]));
    const values = [...distinct.values()].flat();
    if (distinct.size > 1 && new Set(values).size === values.length) {
      return [...distinct.keys()].map((signature) =>
        members.filter((_, index) => signatureOf(positions[index] as TagPosition) === signature),
      );
    }
  }
  return undefined;
}

/** Whether a member's values may be written with nothing in a position's place. */
function mayLack(member: Plan, key: string): boolean {
  const plan = wirePlan(member);
  if (plan.kind === "union") return plan.declared.some((one) => mayLack(one, key));
  return (
    plan.kind === "object" && plan.tag?.key !== key && !plan.fields.some((one) => one.key === key && one.isRequired)
  );
}

/** The position of a map that has nothing in the place of another member's position. */
function emptyPosition(member: Plan, { at, key, name }: TagPosition): TagPosition | undefined {
  const plan = wirePlan(member);
  const isFree =
    plan.kind === "object" &&
    plan.layout === "map" &&
    !plan.fields.some((one) => one.keys.includes(key) || one.name === name);
  return isFree ? { at, key, name, values: [], isImplied: false } : undefined;
}

export interface Discriminator extends Tagged {
  readonly positions: ReadonlyMap<Plan, TagPosition>;
  /** The members whose tag may be absent. */
  readonly lacking: readonly Plan[];
}

/** Finds a literal field that all the members have in one place, with no value in common. With `isWide`, one may lack it. */
export function findDiscriminator(
  members: readonly Plan[],
  isWide = false,
  onlyKey?: string,
): Discriminator | undefined {
  const positionLists = members.map((member) => positionsOfMember(member, isWide));
  for (const place of positionLists.slice(0, isWide ? 2 : 1).flat()) {
    const { at, key } = place;
    if (key !== (onlyKey ?? key)) continue;
    const positions = new Map<Plan, TagPosition>();
    members.forEach((member, index) => {
      const position = positionLists[index]?.find((one) => one.at === at) ?? (isWide && emptyPosition(member, place));
      if (position) positions.set(member, position);
    });
    if (positions.size < members.length) continue;
    const pairs = [...positions].flatMap(([member, { values }]) => values.map((value) => [value, member] as const));
    const byValue = new Map(pairs);
    const lacking = members.filter((member) => mayLack(member, key));
    const [only, rival] = lacking;
    const untagged = only && !rival && at === key && wirePlan(only).kind === "object" ? only : undefined;
    const alsoAt = [...positions.values()].flatMap((position) => position.alsoAt ?? []);
    if (byValue.size === pairs.length && (!isWide || !only || untagged))
      return { at, key, alsoAt, members: byValue, untagged, positions, lacking };
  }
  return undefined;
}
