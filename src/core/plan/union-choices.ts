import { isPlainObject, propertyOf } from "../../../formats/tree.js";
import { hasFields, IS_SCALAR, withoutChecks } from "./kinds.js";
import type { Choice, Dispatch, ObjectPlan, Plan, Target } from "./plan.js";
import { uniqueRequiredFields } from "./union-members.js";
import type { Discriminator, TagPosition } from "./union-tags.js";

/** The order in which choices are asked, most specific first. */
const RANKS = [
  "literal",
  "class",
  "guard",
  "property",
  "subclass",
  "shape",
  "opaque",
  "anyObject",
  "standIn",
  "untagged",
] as const;
type Rank = (typeof RANKS)[number];

/** `claim` names the values that a choice takes; two members with one claim cannot be told apart. */
type Ranked = Choice & { readonly rank: Rank; readonly claim?: unknown };

interface Choices {
  readonly choices: Choice[];
  /** Why two members cannot be told apart as values, if they cannot. */
  readonly problem: string | undefined;
  readonly needsNoTrial: boolean;
}

/** How a union finds the member for a value, given how it tells them apart on the wire. */
export function choicesOf(members: readonly Plan[], targets: readonly Target[], fallback: Plan | undefined): Choices {
  const tags = targets.filter((target) => "positions" in target) as Discriminator[];
  const positions = new Map(tags.flatMap((tag) => [...tag.positions]));
  const byKeys = targets.find((target) => "owners" in target);
  const keyed = byKeys ? [...new Set(byKeys.owners.values())].concat(byKeys.keyless ?? []) : [];
  const choices = members.flatMap((member) =>
    keyed.includes(member) && withoutChecks(member).kind === "object"
      ? keyedChoices(member, keyed)
      : rankedChoices(member, positions.get(member)).map((choice) => excludingOtherLayouts(choice, members)),
  );
  choices.push(...tags.flatMap((tag) => untaggedChoices(tag, fallback)));
  const claims = choices.flatMap(({ claim }) => claim ?? []);
  const twice = claims.find((claim, index) => claims.indexOf(claim) !== index);
  const problem =
    twice === "opaque"
      ? "two custom types might take the same value; give them an `is` test"
      : twice
        ? "two of them take the same values"
        : undefined;

  // A plain object may stand in for the one class that it could be. In array layout it is the fallback's, if there is one.
  const [only, rival] = choices.filter(
    ({ rank, member }) => rank === "class" && !positions.has(member) && !keyed.includes(member),
  );
  if (only && !rival && !(fallback && (withoutChecks(only.member) as ObjectPlan).layout === "array")) {
    choices.push({ member: only.member, rank: "standIn", test: isPlainObject });
  }

  // A subclass must be asked before its parent.
  const ancestors = ({ member }: Choice): number => {
    let count = 0;
    for (let at = (withoutChecks(member) as ObjectPlan).class; at; at = Object.getPrototypeOf(at)) count++;
    return count;
  };
  choices.sort((a, b) => RANKS.indexOf(a.rank) - RANKS.indexOf(b.rank) || ancestors(b) - ancestors(a));
  return {
    choices,
    problem,
    needsNoTrial: !problem && ![...positions.values()].some(({ isConverted }) => isConverted),
  };
}

/** The choices for values that lack the tag. A fallback gets other classes' instances, and all such values if it may write something other than a map. */
function untaggedChoices({ untagged: member, positions }: Discriminator, fallback: Plan | undefined): Ranked[] {
  const plan = member && withoutChecks(member);
  const core = fallback && withoutChecks(fallback);
  const writesMaps =
    !core || core.kind === "any" || core.kind === "record" || (core.kind === "object" && core.layout === "map");
  if (!member || !writesMaps || (plan?.kind !== "object" && plan?.kind !== "union")) return [];
  const target = plan.kind === "object" ? plan.class : undefined;
  const property = {
    name: (positions.get(member) ?? ([...positions.values()][0] as TagPosition)).name,
    values: [undefined],
  };
  const plain: Ranked = { member, rank: "untagged", property, test: target || fallback ? isPlainObject : hasFields };
  return target ? [plain, { ...plain, test: (value) => value instanceof target }] : [plain];
}

/** Members in map and in array layout may share a tag, so each refuses a value that has the other's fields. */
function excludingOtherLayouts(choice: Ranked, members: readonly Plan[]): Ranked {
  const own = withoutChecks(choice.member);
  if (own.kind !== "object" || choice.class || choice.rank === "subclass") return choice;
  const hasLiteral = ({ fields }: ObjectPlan): boolean =>
    fields.some(({ plan }) => withoutChecks(plan).kind === "enum");
  const twins = members
    .map(withoutChecks)
    .filter((other) => other.kind === "object" && other.layout !== own.layout && hasLiteral(other) && hasLiteral(own));
  const claims = (value: object, { fields }: ObjectPlan): boolean =>
    fields.some(({ name }) => propertyOf(value, name) !== undefined && !own.fields.some((one) => one.name === name)) &&
    fields.every(({ name, plan, mayBeAbsent }) => {
      const [core, part] = [withoutChecks(plan), propertyOf(value, name)];
      return core.kind !== "enum" || (part === undefined ? mayBeAbsent : (core.values as unknown[]).includes(part));
    });
  const test = (value: unknown): boolean =>
    choice.test?.(value) !== false && !twins.some((twin) => claims(value as object, twin as ObjectPlan));
  return twins.length > 0 ? { ...choice, test } : choice;
}

function rankedChoices(member: Plan, position: TagPosition | undefined): Ranked[] {
  const plan = withoutChecks(member);
  switch (plan.kind) {
    case "enum":
      return [{ member, rank: "literal", test: (value) => (plan.values as unknown[]).includes(value) }];
    case "scalar":
      return [{ member, rank: "guard", test: IS_SCALAR[plan.name] }];
    case "array":
    case "tuple":
      return [{ member, rank: "shape", test: Array.isArray, claim: "array" }];
    case "record":
      return [{ member, rank: "shape", test: isPlainObject, claim: "object" }];
    case "object":
      return objectChoices(member, plan, position);
    case "union":
      return [{ member, rank: "property", property: position }];
    default: {
      const is = plan.kind === "custom" ? plan.conversion.is : undefined;
      return [is ? { member, rank: "guard", test: is, claim: is } : { member, rank: "opaque", claim: "opaque" }];
    }
  }
}

/** An instance is known by its class, and another object by having one member's own fields and no other's. */
function keyedChoices(member: Plan, keyed: readonly Plan[]): Ranked[] {
  const plan = withoutChecks(member) as ObjectPlan;
  const namesOf = (one: Plan): string[] => uniqueRequiredFields(one, keyed).map(({ name }) => name);
  const names = { some: namesOf(member), none: keyed.flatMap((other) => (other === member ? [] : namesOf(other))) };
  return [
    ...(plan.class ? objectChoices(member, plan, undefined) : []),
    { member, rank: plan.class ? "property" : "anyObject", test: plan.class ? isPlainObject : hasFields, names },
  ];
}

function objectChoices(member: Plan, { class: target }: ObjectPlan, position: TagPosition | undefined): Ranked[] {
  // A plain object is taken for a class if it has that member's tag.
  const byProperty: Ranked[] = position
    ? [{ member, rank: "property", property: position, test: target && isPlainObject }]
    : [];
  if (target) {
    const property = position?.isImplied ? undefined : position;
    return [
      { member, rank: "class", class: target, property, claim: property ? undefined : target },
      { member, rank: "subclass", test: (value) => value instanceof target, property },
      ...byProperty,
    ];
  }
  if (position) return byProperty;
  return [
    { member, rank: "shape", test: isPlainObject, claim: "object" },
    { member, rank: "anyObject", test: hasFields },
  ];
}

export function memberOfValue({ choices, fallback }: Dispatch, value: unknown): Plan | undefined {
  for (const choice of choices) if (chooses(choice, value)) return choice.member;
  return fallback;
}

const hasAny = (value: unknown, names: readonly string[]): boolean =>
  names.some((name) => propertyOf(value as object, name) !== undefined);

function chooses({ class: target, property, test, names }: Choice, value: unknown): boolean {
  const object = value as Record<string, unknown> | null | undefined;
  return (
    (!target || object?.constructor === target) &&
    (!property || (property.values as unknown[]).includes(object?.[property.name])) &&
    (!test || test(value)) &&
    (!names || ((names.some.length === 0 || hasAny(value, names.some)) && !hasAny(value, names.none)))
  );
}
