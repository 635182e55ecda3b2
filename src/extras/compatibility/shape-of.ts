import { pipelineFor } from "../../core/coding/calls/functions.js";
import { nameOf } from "../../core/coding/codings/byte-coding.js";
import type { Options } from "../../core/coding/pipeline.js";
import type { Extension } from "../../core/features/graphs/untyped.js";
import { isKeyed, isTagged, isTried } from "../../core/interpret/members.js";
import { planAlone } from "../../core/interpret/same.js";
import { UNKNOWN } from "../../core/plan/absence.js";
import { leastLength, placeholderKind, readsNullAsAbsent, wireKinds } from "../../core/plan/kinds.js";
import type { AnyPlan, Dispatch, FieldPlan, ObjectPlan, Plan, Rule, Target } from "../../core/plan/plan.js";
import { remembered } from "../../core/support/remembered.js";
import { FINITE } from "../../core/types/checks.js";
import type { Descriptor } from "../../core/types/descriptor.js";
import { descriptorOf } from "../../core/types/shorthands.js";
import type { TypeLike } from "../../core/types/type.js";
import type { Amount, Field, ObjectPart, Part, Route, Rules, Shape, UnionPart } from "./shape.js";
import { SHAPE_VERSION } from "./shape.js";

const amountOf = (bound: unknown): Amount => (Number.isFinite(bound) ? (bound as number) : String(bound));

/** The checks of a Zod schema tell what they are by their keywords for JSON Schema. */
const RULES_BY_KEYWORD: Readonly<Record<string, keyof Rules>> = {
  minimum: "min",
  minLength: "min",
  minItems: "min",
  maximum: "max",
  maxLength: "max",
  maxItems: "max",
  exclusiveMinimum: "above",
  exclusiveMaximum: "below",
  multipleOf: "multipleOf",
  format: "format",
  pattern: "pattern",
};

/** A rule that is only a function cannot be seen. */
function rulesOf({ min, max, times, texts, check }: Rule): Rules[] {
  if (texts) return [{ from: texts.min, until: texts.max }];
  if (min !== undefined) return [{ min: amountOf(min) }];
  if (max !== undefined) return [{ max: amountOf(max) }];
  if (times) return [{ earliest: times.min, latest: times.max }];
  if (check === FINITE) return [{ finite: true }];
  if (check?.meaning) return [{ ...check.meaning, isLater: true }];
  if (check?.regexp) return [{ pattern: String(check.regexp) }];
  return Object.entries(check?.keywords ?? {}).flatMap(([keyword, value]): Rules[] => {
    const name = RULES_BY_KEYWORD[keyword];
    return name ? [{ [name]: name === "pattern" ? `/${value}/u` : value }] : [];
  });
}

function whenAbsent(
  { default: fallback, initial, mayBeAbsent }: FieldPlan,
  { construct }: ObjectPlan,
): Field["whenAbsent"] {
  const value = fallback ? fallback.value : typeof construct === "string" ? initial?.value() : undefined;
  if (value === undefined || value === UNKNOWN) return mayBeAbsent ? "unset" : undefined;
  return value === null ? "null" : "default";
}

/** The members that are tried on an object with no tag count as one more. The one for other tags writes nothing of its own. */
function membersOf({ members, byKind, others }: Dispatch): Plan[] {
  const objects = byKind.get("object");
  return [...new Set(members.concat((isTagged(objects) && objects.untagged) || []))].filter(
    (member) => member !== others,
  );
}

/** The plans that a plan holds. */
function partsIn(plan: Plan): readonly (Plan | undefined)[] {
  if (plan.kind === "object")
    return [
      ...plan.fields.map((field) => field.plan),
      plan.rest?.plan,
      ...(plan.chain?.earlier.values() ?? []),
      plan.chain?.written,
    ];
  if (plan.kind === "union") return [...membersOf(plan.dispatch), plan.dispatch.fallback];
  if (plan.kind === "any") return [...(plan.listed?.values() ?? [])];
  if (plan.kind === "tuple") return [...plan.items, plan.rest];
  if (plan.kind === "array") return [plan.item];
  if (plan.kind === "record") return [plan.value];
  return plan.kind === "custom" ? [plan.wire] : "inner" in plan ? [plan.inner] : [];
}

class Describer {
  readonly shared: Part[] = [];
  private readonly uses = new Map<Plan, number>();
  private readonly identities = new Map<object, number>();
  private readonly indexes = new Map<Plan, number>();

  constructor(root: Plan) {
    this.count(root);
  }

  part(plan: Plan): Part {
    const isSmall = partsIn(plan).every((inner) => !inner || partsIn(inner).length === 0) && plan.kind !== "object";
    if (this.uses.get(plan) === 1 || isSmall) return this.described(plan);
    let index = this.indexes.get(plan);
    if (index === undefined) {
      index = this.indexes.size;
      this.indexes.set(plan, index);
      this.shared[index] = this.described(plan);
    }
    return { kind: "shared", index };
  }

  private identityOf({ identity }: Plan): number | undefined {
    return identity && remembered(this.identities, identity, () => this.identities.size);
  }

  private namesIn({ extension, listed }: AnyPlan): Record<string, Part | null> | undefined {
    const partOf = (plan: Plan | undefined): Part | null => (plan ? this.part(plan) : null);
    return (
      extension && Object.fromEntries((extension as Extension).names.map((name) => [name, partOf(listed?.get(name))]))
    );
  }

  private count(plan: Plan): void {
    const uses = this.uses.get(plan) ?? 0;
    this.uses.set(plan, uses + 1);
    if (uses === 0) for (const inner of partsIn(plan)) if (inner) this.count(inner);
  }

  private described(plan: Plan): Part {
    switch (plan.kind) {
      case "scalar":
        return { kind: plan.name, coerce: plan.coerce || undefined };
      case "enum":
        return { kind: "enum", values: plan.values };
      case "any":
        return { kind: "any", identity: this.identityOf(plan), lossless: this.namesIn(plan) };
      case "array":
        return { kind: "array", item: this.part(plan.item) };
      case "tuple":
        return {
          kind: "tuple",
          items: plan.items.map((item) => this.part(item)),
          least: leastLength(plan),
          rest: plan.rest && this.part(plan.rest),
        };
      case "record":
        return { kind: "record", value: this.part(plan.value), identity: this.identityOf(plan) };
      case "object":
        return this.object(plan);
      case "union":
        return this.union(plan.dispatch);
      case "custom": {
        const { name, isUsersOwn } = plan.conversion;
        // A Buffer is bytes and nothing more, and the name of a class is not on the wire.
        return name === "Buffer"
          ? this.part(plan.wire)
          : { kind: "custom", name: isUsersOwn ? undefined : name, wire: this.part(plan.wire) };
      }
      case "nullable":
        return { kind: "nullable", inner: this.part(plan.inner) };
      case "optional":
        return { kind: "optional", inner: this.part(plan.inner), hasDefault: plan.default && true };
      case "checked": {
        const rules = plan.rules.flatMap((rule) => this.rules(rule));
        return rules.length > 0 ? { kind: "checked", inner: this.part(plan.inner), rules } : this.part(plan.inner);
      }
    }
  }

  private rules(rule: Rule): Rules[] {
    const { regexp, signature, anyOf, keys } = rule.check?.details ?? {};
    const stated = rulesOf(rule);
    if (regexp) return [{ ...stated[0], regexp: String(regexp) }];
    const partsOf = (types: readonly Descriptor[]): Part[] =>
      types.map((type) => {
        const plan = planAlone(type);
        if (!this.uses.has(plan)) this.count(plan);
        return this.part(plan);
      });
    const more = { signature, anyOf: anyOf && partsOf(anyOf()), keys: keys && partsOf(keys) };
    return signature || anyOf || keys ? [...stated, more] : stated;
  }

  private object(plan: ObjectPlan): ObjectPart {
    const { layout, tag, version, migrations, rest, chain } = plan;
    const fields = plan.fields.map((field): Field => {
      const { key, keys, name, mayBeAbsent } = field;
      const hasPlaceholder = layout === "array" ? mayBeAbsent : readsNullAsAbsent(plan, field);
      const omitsNull = field.omitNull && wireKinds(field.plan).includes("null");
      return {
        key,
        isInteger: typeof plan.wireKeys?.get(key) === "number" || undefined,
        alsoNamed: keys.length > 1 ? keys.slice(1) : undefined,
        name: name === key ? undefined : name,
        type: this.part(field.plan),
        whenAbsent: whenAbsent(field, plan),
        leftOut: omitsNull ? "unset or null" : mayBeAbsent ? "unset" : undefined,
        placeholder: hasPlaceholder ? placeholderKind(field.plan) : undefined,
        isComputed: field.isComputed || undefined,
      };
    });
    const from = [...(chain?.earlier.keys() ?? Object.keys(migrations))].map(Number);
    return {
      kind: "object",
      layout,
      tag: tag && { key: tag.key, value: tag.value },
      version,
      migratesFrom: from.length > 0 ? from : undefined,
      earlier: chain && [...chain.earlier].map(([number, one]) => [number as number, this.part(one)]),
      written: chain?.written && this.part(chain.written),
      fields,
      others: plan.rejectUnknown ? "reject" : rest && this.part(rest.plan),
      hasRest: rest?.isDeclared || undefined,
      identity: this.identityOf(plan),
    };
  }

  private union(dispatch: Dispatch): UnionPart {
    const { byKind, marked, fallback, others } = dispatch;
    const members = membersOf(dispatch);
    const indexed = <K>(entries: Iterable<readonly [K, Plan]>): [K, number][] =>
      Array.from(entries, ([key, member]) => [key, members.indexOf(member)]);
    const indexOf = (member: Plan): number => members.indexOf(member);
    const routeOf = (target: Target): Route => {
      if (isTagged(target))
        return {
          at: target.at,
          alsoAt: target.alsoAt.length > 0 ? target.alsoAt : undefined,
          cases: indexed(target.members),
          takesOthers: others && true,
          otherwise: target.untagged && indexOf(target.untagged),
        };
      if (isKeyed(target))
        return { keys: indexed(target.owners), otherwise: target.keyless && indexOf(target.keyless) };
      return isTried(target) ? { tried: target.candidates.map(indexOf) } : indexOf(target);
    };
    return {
      kind: "union",
      members: members.map((member) => this.part(member)),
      routes: Object.fromEntries([...byKind].map(([kind, target]) => [kind, routeOf(target)])),
      marked: marked.size > 0 ? Object.fromEntries(indexed(marked)) : undefined,
      fallback: fallback && this.part(fallback),
    };
  }
}

/** What a type writes and reads under these options, as plain JSON to check in. Later releases read it. */
export function shapeOf(type: TypeLike, options: Options = {}): Shape {
  descriptorOf(type);
  const { trees, coding } = pipelineFor(type, options);
  const describer = new Describer(trees.plan);
  const shape: Shape = {
    bytefoldShape: SHAPE_VERSION,
    coding: options.coding && coding && nameOf(coding),
    showsAllRules: trees.needs.isZod,
    type: describer.part(trees.plan),
    shared: describer.shared.length > 0 ? describer.shared : undefined,
  };
  // This drops what is undefined, so that the shape equals its own JSON.
  return JSON.parse(JSON.stringify(shape));
}
