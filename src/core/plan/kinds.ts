import { builtinTag, isBytes, isDate, isPlainObject } from "../../../formats/tree.js";
import type { ScalarName } from "../types/descriptor.js";
import type { CustomPlan, FieldPlan, ObjectPlan, OptionalPlan, Plan, TuplePlan, UnionPlan, WireKind } from "./plan.js";
import { ALL_KINDS } from "./plan.js";

/** Over all formats, so that a type that is valid in one is valid in each. */
export const SCALAR_KINDS: Readonly<Record<ScalarName, readonly WireKind[]>> = {
  string: ["string"],
  int: ["number"],
  number: ["number"],
  boolean: ["boolean"],
  bigint: ["string", "number"],
  bytes: ["string", "bytes"],
  date: ["string", "date"],
};

/** Recognises each scalar's values, valid or not. */
export const IS_SCALAR: Readonly<Record<ScalarName, (value: unknown) => boolean>> = {
  string: (value) => typeof value === "string",
  int: (value) => typeof value === "number",
  number: (value) => typeof value === "number",
  boolean: (value) => typeof value === "boolean",
  bigint: (value) => typeof value === "bigint",
  bytes: isBytes,
  date: isDate,
};

export function kindOfTree(tree: unknown): WireKind | undefined {
  const type = typeof tree;
  if (type === "string" || type === "number" || type === "boolean") return type;
  if (type === "bigint") return "number";
  if (tree === null) return "null";
  if (Array.isArray(tree)) return "array";
  if (isPlainObject(tree)) return "object";
  return isBytes(tree) ? "bytes" : isDate(tree) ? "date" : undefined;
}

const NO_FIELDS = /^(?:Date|Promise|RegExp|String|Number|Boolean|(?:Weak)?(?:Map|Set))$|Array|Iterator|Generator/;

/** Whether the value keeps its data in properties. A Map given for an object would be written as `{}`. */
export function hasFields(value: unknown): value is Record<string, unknown> {
  return isPlainObject(value) || (typeof value === "object" && value !== null && !NO_FIELDS.test(builtinTag(value)));
}

export const declaredMembers = (plan: UnionPlan): readonly Plan[] => plan.declared.concat(plan.declaredFallback ?? []);

/** The kinds of tree that a plan writes. */
export function wireKinds(plan: Plan): readonly WireKind[] {
  switch (plan.kind) {
    case "scalar":
      return SCALAR_KINDS[plan.name];
    case "enum":
      return plan.values.map((value) => kindOfTree(value) as WireKind);
    case "array":
    case "tuple":
      return ["array"];
    case "record":
      return ["object"];
    case "object":
      return [plan.layout === "array" ? "array" : "object"];
    case "union":
      return declaredMembers(plan).flatMap(wireKinds);
    case "custom":
      // The member for other tags adds no kind to those of its union.
      return othersKeyOf(plan) === undefined ? wireKinds(plan.wire) : [];
    case "any":
      return ALL_KINDS;
    case "checked":
      return wireKinds(plan.inner);
    case "nullable":
    case "optional":
      return ["null", ...wireKinds(plan.inner)];
  }
}

export function withoutChecks(plan: Plan): Plan {
  return plan.kind === "checked" ? withoutChecks(plan.inner) : plan;
}

/** For the member of a union that takes the tags which no other has: the key of those tags. */
export function othersKeyOf(member: Plan): string | undefined {
  return (withoutChecks(member) as Partial<CustomPlan>).conversion?.takesOthersAt;
}

/** The plan that does the writing, beneath checks and conversions. */
export function wirePlan(plan: Plan): Plan {
  const core = withoutChecks(plan);
  return core.kind === "custom" ? wirePlan(core.wire) : core;
}

/**
 * What holds the place of an absent value in a list: null, or else `{}`, or else false, whichever the
 * type never writes. Undefined for a type that writes them all.
 */
export function placeholderKind(plan: Plan): "null" | "object" | "boolean" | undefined {
  const written = wireKinds(plan);
  return (["null", "object", "boolean"] as const).find((kind) => !written.includes(kind));
}

/** Outside an object there is no key to leave out, so null stands for an absent value where it is free. */
export function nullMeansAbsent(plan: OptionalPlan): boolean {
  return !plan.default && placeholderKind(plan.inner) === "null";
}

/** Go writes nil for a field that is not set, which `coerce` takes as absence where the type has no null. */
export function readsNullAsAbsent({ coerce }: ObjectPlan, { mayBeAbsent, plan }: FieldPlan): boolean {
  return coerce === true && mayBeAbsent && placeholderKind(plan) === "null";
}

/** How many items a tuple needs: optional ones at its end may be left off. */
export function leastLength(plan: TuplePlan): number {
  return plan.items.findLastIndex((item) => item.kind !== "optional") + 1;
}

/** How many fields array layout always writes: absent ones after them are left off. */
export function leastFields({ fields }: ObjectPlan): number {
  return fields.findLastIndex(({ mayBeAbsent }) => !mayBeAbsent) + 1;
}

/** What a plan takes, in the words of errors. */
export function describe(plan: Plan): string {
  switch (plan.kind) {
    case "scalar":
      return plan.name;
    case "enum":
      return plan.values.map((value) => JSON.stringify(value)).join(" or ") || "no value";
    case "union":
      return [...new Set(plan.declared.map(describe))].join(" or ");
    case "custom":
      return plan.conversion.name ?? describe(plan.wire);
    case "nullable":
      return `${describe(plan.inner)} or null`;
    case "checked":
    case "optional":
      return describe(plan.inner);
    case "any":
      return "any value";
    default:
      return wireKinds(plan)[0] as WireKind;
  }
}
