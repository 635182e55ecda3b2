import { isWellFormed } from "../../../formats/bytes/utf8.js";
import { mayBeIndex } from "../../../formats/key-order.js";
import { builtInRoundTrip } from "../classes/built-ins.js";
import { checkedConstruct } from "../classes/construct.js";
import { defaultConstruct } from "../classes/source-guesses.js";
import type { Path } from "../errors/errors.js";
import { definitionError } from "../errors/report.js";
import type { Descriptor, Modifier, ObjectDescriptor } from "../types/descriptor.js";
import type { ClassOptions, Naming } from "../types/options.js";
import { ANY } from "../types/shorthands.js";
import type { Resolved } from "./absence.js";
import { absenceOf } from "./absence.js";
import { withoutChecks } from "./kinds.js";
import { wireName } from "./naming.js";
import { type FieldPlan, type ObjectPlan, type Tag, VERSION_KEY } from "./plan.js";
import type { Scope } from "./scope.js";
import { checkShareable } from "./sharing.js";

type Resolve = (type: Descriptor, scope: Scope, path: Path) => Resolved;

export function planObject(
  type: ObjectDescriptor,
  outer: Scope,
  path: Path,
  unionTag: Tag | undefined,
  resolve: Resolve,
): ObjectPlan {
  const options: ClassOptions = type.options;
  const scope = outer.within(options);
  const { naming, missing, omitNull, unknownKeys } = scope.values;
  // A list has no keys to keep.
  const layout = typeof type.rest === "object" ? "map" : scope.values.layout;
  const lender = type.origin?.class;
  const borrowed = lender && (type.origin?.construct ?? defaultConstruct(lender));
  const construct = type.class && (options.construct ?? defaultConstruct(type.class));
  const owner = {
    class: type.class ?? lender,
    construct: construct ?? (typeof borrowed === "string" ? borrowed : undefined),
    isDerived: !type.class,
    restated: type.origin?.restated,
    skipsMissing: missing === "skip",
    omitsNulls: omitNull && layout === "map",
  };

  const integers = new Map<string, number>();
  const fields = [...type.fields].map(([name, fieldType]): FieldPlan => {
    const field = resolve(fieldType, scope, [...path, name]);
    const keys = wireNames(name, field.modifiers, naming);
    if (typeof aliasIn(field.modifiers) === "number") integers.set(keys[0], Number(keys[0]));
    return Object.assign(absenceOf(name, field, owner), {
      name,
      key: keys[0],
      keys: layout === "map" ? keys : [keys[0]],
      plan: field.plan,
      keepsKey: field.optional === "keyed" && !type.class,
    });
  });
  const keepsUnknown = unknownKeys === "keep" && !type.origin?.isPicked;
  const restType = type.rest === "reject" ? undefined : (type.rest ?? (keepsUnknown ? ANY : undefined));
  checkNames(fields, options.version !== undefined, path);
  if (scope.values.shared) checkShareable(layout, [unionTag?.key ?? "", ...fields.flatMap(({ keys }) => keys)], path);
  const ordered = layout === "map" ? inPropertyOrder(fields) : fields;
  const tag = unionTag && ownTag({ ...unionTag, onValue: unionTag.onValue && !type.class }, fields, layout, path);
  // The version and the tag come first, so that a reader need not look far for them.
  const written = [...(options.version ? [{ key: VERSION_KEY }] : []), ...(tag ? [tag] : []), ...ordered];
  return {
    kind: "object",
    fields: ordered,
    layout,
    coerce: scope.values.coerce,
    rejectUnknown: type.rest ? type.rest === "reject" : unknownKeys === "reject",
    rest:
      restType && layout === "map"
        ? {
            plan: resolve(restType, scope, [...path, "*"]).plan,
            leftOut: leftOutBy(type, scope),
            isDeclared: restType === type.rest,
          }
        : undefined,
    class: type.class,
    construct: typeof construct === "function" ? checkedConstruct(construct) : construct,
    roundTrip: type.class && construct && builtInRoundTrip(type.class, type.fields, construct),
    version: options.version,
    migrations: options.migrations ?? {},
    tag,
    wireKeys:
      integers.size > 0 && layout === "map"
        ? new Map(written.map(({ key }) => [key, integers.get(key) ?? key]))
        : undefined,
  };
}

const aliasIn = (modifiers: readonly Modifier[]): Modifier["alias"] =>
  modifiers.findLast(({ alias }) => alias !== undefined)?.alias;

/** A field's own wire name, and then its others. The modifiers run from inner to outer. */
function wireNames(name: string, modifiers: readonly Modifier[], naming: Naming): [string, ...string[]] {
  const own = aliasIn(modifiers)?.toString() ?? wireName(name, naming);
  return [...new Set([own, ...modifiers.flatMap(({ alsoNamed = [] }) => alsoNamed)])] as [string, ...string[]];
}

export function modifiersOf(type: Descriptor): Modifier[] {
  if (type.kind === "lazy") return modifiersOf(type.resolve());
  return type.kind === "modified" ? [...modifiersOf(type.inner), type.modifier] : [];
}

/** What `t.omit` has taken away must not come back as an unknown key. */
function leftOutBy({ origin }: ObjectDescriptor, { values }: Scope): Set<string> {
  return new Set(
    [...(origin?.leftOut ?? [])].flatMap(([name, type]) => [
      name,
      ...wireNames(name, modifiersOf(type), values.naming),
    ]),
  );
}

function checkNames(fields: readonly FieldPlan[], isVersioned: boolean, path: Path): void {
  const names = new Map<string, string>();
  for (const { name, keys } of fields) {
    const fail = (problem: string): Error => definitionError(problem, [...path, name]);
    for (const key of keys) {
      if (typeof key !== "string" || !isWellFormed(key)) throw fail("a wire name must be a well-formed string");
      if (name === "__proto__" || key === "__proto__") throw fail("a field cannot be named __proto__");
      if ((isVersioned || key !== keys[0]) && key === VERSION_KEY)
        throw fail(`the wire name "${key}" is taken by the version`);
      if (names.has(key)) throw fail(`fields "${names.get(key)}" and "${name}" have the same wire name "${key}"`);
      names.set(key, name);
    }
  }
}

/** A tree's map is an object, which lists keys such as "1" first. Every path must write that order, unless it has `wireKeys`. */
export function inPropertyOrder<T extends { readonly key: unknown }>(entries: readonly T[]): readonly T[] {
  if (!entries.some(({ key }) => mayBeIndex(String(key)))) return entries;
  return Object.values(Object.fromEntries(entries.map((entry) => [String(entry.key), entry])));
}

/** The tag that the object must add, which is none where a field of its own already writes it. */
function ownTag(tag: Tag, fields: readonly FieldPlan[], layout: "map" | "array", path: Path): Tag | undefined {
  const twin = fields.find(({ name, keys }) => keys.includes(tag.key) || (tag.onValue && name === tag.key));
  if (!twin) return tag;
  const plan = withoutChecks(twin.plan);
  if (
    plan.kind !== "enum" ||
    plan.values.length !== 1 ||
    plan.values[0] !== tag.value ||
    twin.keys.indexOf(tag.key) > 0
  ) {
    throw definitionError(`field "${twin.name}" clashes with the union's tag; make it t.literal("${tag.value}")`, path);
  }
  return layout === "map" && twin.key === tag.key ? undefined : { ...tag, onValue: false };
}
