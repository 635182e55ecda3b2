import type { Path } from "../../core/errors/errors.js";
import { definitionError } from "../../core/errors/report.js";
import type { Check, Descriptor, Modifier, ObjectDescriptor } from "../../core/types/descriptor.js";
import { ANY, modified, SCALARS } from "../../core/types/shorthands.js";
import { coreOf, modifiersOn } from "./parts.js";
import { unionOf } from "./unions.js";

function membersOf(type: Descriptor): readonly Descriptor[] | undefined {
  const core = coreOf(type);
  return core.kind === "union" ? core.members : undefined;
}

function asObject(type: Descriptor): ObjectDescriptor | undefined {
  const core = coreOf(type);
  if (core.kind === "record") return { kind: "object", fields: new Map(), options: {}, rest: core.value };
  return core.kind === "object" && !core.class ? core : undefined;
}

const keyTests = new WeakMap<Modifier, (key: string) => boolean>();

/** The rule of a record that takes only some keys. */
export function keyRule(isKey: (key: string) => boolean, keys: readonly Descriptor[], worded?: Check): Modifier {
  const predicate = (record: unknown): boolean => Object.keys(record as object).every(isKey);
  const rule = {
    check: { message: "a key is not one of those that the schema takes", ...worded, predicate, details: { keys } },
  };
  keyTests.set(rule, isKey);
  return rule;
}

/** A key need be known to only one side. */
function sharedKeyRules(sides: readonly Descriptor[]): Modifier[] {
  if (!sides.flatMap(modifiersOn).some((modifier) => keyTests.has(modifier))) return [];
  const tests = sides.map((side): ((key: string) => boolean) => {
    const object = asObject(side);
    const [own] = modifiersOn(side).flatMap((modifier) => keyTests.get(modifier) ?? []);
    return own ?? ((key) => !object || typeof object.rest === "object" || object.fields.has(key));
  });
  const keys = sides.flatMap((side): readonly Descriptor[] => {
    const object = asObject(side);
    const own = modifiersOn(side).find((modifier) => keyTests.has(modifier))?.check?.details?.keys;
    const isOpen = !object || typeof object.rest === "object";
    return own ?? [isOpen ? SCALARS.string : { kind: "enum", values: [...object.fields.keys()] }];
  });
  return [keyRule((key) => tests.some((test) => test(key)), keys)];
}

function takesNull(type: Descriptor): boolean {
  const core = coreOf(type);
  if (core === ANY || Object.assign({}, ...modifiersOn(type)).nullable) return true;
  return core.kind === "enum" ? core.values.includes(null) : (membersOf(core)?.some(takesNull) ?? false);
}

/** The type of the values that both types take. */
export function intersectionOf(left: Descriptor, right: Descriptor, path: Path): Descriptor {
  if (left === right) return left;
  const [ofLeft, ofRight] = [left, right].map((type): Modifier => Object.assign({}, ...modifiersOn(type))) as [
    Modifier,
    Modifier,
  ];
  const rules = [left, right]
    .flatMap(modifiersOn)
    .filter((rule) => !rule.optional && !rule.nullable && !keyTests.has(rule));
  const core = coreIntersection(coreOf(left), coreOf(right), path);
  const shared: Modifier = {
    optional: ofLeft.optional && ofRight.optional && (ofLeft.optional === true ? ofRight.optional : "keyed"),
    ...(((ofLeft.nullable && ofRight.nullable) || (takesNull(left) && takesNull(right) && !takesNull(core))) && {
      nullable: true,
    }),
  };
  return [...rules, ...sharedKeyRules([left, right]), shared].reduce(modified, core);
}

function coreIntersection(left: Descriptor, right: Descriptor, path: Path): Descriptor {
  if (left === right || right === ANY) return left;
  if (left === ANY) return right;
  const [members, other] = membersOf(left) ? [membersOf(left), right] : [membersOf(right), left];
  if (members) return unionOf(members.map((member) => intersectionOf(member, other, path)));
  if (left.kind === "enum" && right.kind === "enum")
    return { kind: "enum", values: left.values.filter((value) => right.values.includes(value)) };
  if (left.kind === "array" && right.kind === "array")
    return { kind: "array", item: intersectionOf(left.item, right.item, [...path, "*"]) };
  for (const [narrow, wide] of [
    [left, right],
    [right, left],
  ] as const) {
    if (narrow === SCALARS.int && wide === SCALARS.number) return narrow;
    if (narrow.kind === "enum" && narrow.values.every((value) => value === null)) return { kind: "enum", values: [] };
    if (narrow.kind === "enum" && wide.kind === "scalar")
      return { kind: "enum", values: narrow.values.filter((value) => typeof value === wide.name) };
  }

  const [a, b] = [asObject(left), asObject(right)];
  if (!a || !b) throw definitionError("an intersection needs objects, or parts of one kind", path);
  const fields = new Map(a.fields);
  for (const [name, type] of b.fields)
    fields.set(name, intersectionOf(fields.get(name) ?? type, type, [...path, name]));
  const kept = [a.rest, b.rest].filter((rest) => typeof rest === "object");
  const rest = kept.length > 0 ? kept.reduce((one, two) => intersectionOf(one, two, path)) : a.rest && b.rest;
  return { kind: "object", fields, options: {}, rest };
}
