import type { Path } from "../core/errors/errors.js";
import { isKeyed, isTagged } from "../core/interpret/members.js";
import { wirePlan } from "../core/plan/kinds.js";
import type { Keyed, ObjectPlan, Plan, Target } from "../core/plan/plan.js";
import { ambiguous } from "../core/plan/union-members.js";
import { type Discriminator, findDiscriminator } from "../core/plan/union-tags.js";
import type { Earlier } from "./convert.js";

function hasKeysOf(member: Plan, { owners, keyless }: Keyed, version: Plan): boolean {
  const telling = (wirePlan(version) as ObjectPlan).fields.filter(({ key }) => owners.has(key));
  return (
    telling.every(({ key }) => owners.get(key) === member) &&
    (member === keyless || telling.some(({ isRequired }) => isRequired))
  );
}

function hasTagOf(member: Plan, { key, alsoAt, members, untagged, lacking }: Discriminator, version: Plan): boolean {
  const mayLack = untagged !== undefined && lacking.includes(member);
  const own = [key, ...alsoAt].map((name) => findDiscriminator([version], true, name)).find(Boolean);
  if (!own) return mayLack && !(wirePlan(version) as ObjectPlan).fields.some((field) => field.key === key);
  return (mayLack || own.lacking.length === 0) && [...own.members.keys()].every((tag) => members.get(tag) === member);
}

/** A union chooses its member before the version is read, by what the newest version has. */
export function checkAsMember(versions: readonly Earlier[], member: Plan, target: Target, path: Path): void {
  for (const { number, plan } of versions) {
    const isTold = isKeyed(target)
      ? hasKeysOf(member, target, plan)
      : !isTagged(target) || hasTagOf(member, target as Discriminator, plan);
    if (!isTold)
      throw ambiguous(
        `version ${number} of a chain differs from its newest in the tag or keys that tell it from the rest; give all its versions the same, or pass { match: "first" } if there is no tag`,
        path,
      );
  }
}
