import { GIVE_UP } from "../../../formats/signals.js";
import { classesOf, isComplete, typeOfClass, typeOfInstances } from "../classes/meaning.js";
import { BytefoldError, DefinitionError, type Path } from "../errors/errors.js";
import { definitionError } from "../errors/report.js";
import { isStackOverflow, messageOf } from "../errors/thrown.js";
import { remembered } from "../support/remembered.js";
import type { Descriptor, Fields, Modifier, UnionDescriptor } from "../types/descriptor.js";
import type { Settings } from "../types/options.js";
import { descriptorOf } from "../types/shorthands.js";
import type { Resolved } from "./absence.js";
import { wireKinds } from "./kinds.js";
import { measureOf } from "./measure.js";
import { planObject } from "./object-plan.js";
import type { AnyPlan, ChainPlan, Dispatch, FieldPlan, ObjectPlan, Plan, Tag, UnionPlan } from "./plan.js";
import type { MeasuredModifier } from "./rules.js";
import { modifierProblem, ruleOf, withExemptions } from "./rules.js";
import { Scope } from "./scope.js";
import { identityOf } from "./sharing.js";
import { dispatchOf } from "./union-dispatch.js";

/** What some part of a type needs a format to keep, beyond a plain tree. */
export interface FormatNeeds {
  digits: boolean;
  /** `coerce` reads text from bytes, in keys too. */
  binaryKeys: boolean;
  keyOrder: boolean;
  /** Only `shapeOf` asks this. */
  isZod?: true | undefined;
}

/** Comes with a chain's type, so that other programs hold none of its code. */
export type ChainPlanner = (planVersion: (type: Descriptor) => Plan, scope: Scope, path: Path) => ChainPlan;

export function planOf(type: Descriptor, settings: Settings): { plan: Plan; needs: FormatNeeds } {
  const planner = new Planner(false);
  const plan = planner.root(type, Scope.root(settings));
  return { plan, needs: planner.needs };
}

/** Reports a faulty type where it is declared, unless it refers to something that is not defined yet. */
export function checkAtDeclaration(type: Descriptor): void {
  try {
    new Planner(true).complete(type, Scope.root());
  } catch (error) {
    if (error !== GIVE_UP) throw error;
  }
}

/** The plans of those fields that have a default. The others are not looked into. */
export function defaultedFields(fields: Fields, settings: Settings): readonly FieldPlan[] {
  const scope = Scope.root(settings);
  const defaulted = new Map([...fields].filter(([, type]) => hasDefault(type, scope)));
  return (new Planner(false).complete({ kind: "object", fields: defaulted, options: {} }, scope) as ObjectPlan).fields;
}

function hasDefault(type: Descriptor, scope: Scope): boolean {
  const replacement = scope.converters.get(type);
  if (replacement) return hasDefault(replacement, scope.withoutConverter(type));
  if (type.kind === "modified") return type.modifier.default !== undefined || hasDefault(type.inner, scope);
  try {
    return type.kind === "lazy" && hasDefault(type.resolve(), scope);
  } catch {
    // An instance may be made before a type that it refers to is defined.
    return false;
  }
}

/** Finds the plans of instances within untyped values. The look-up throws a Mismatch for a class that has several types. */
function instancePlanner(scope: Scope): AnyPlan["planOfInstances"] {
  const find = (prototype: object): Plan | null => {
    const classes = classesOf(prototype);
    const type =
      classes.map((target) => descriptorOf(target)).find((one) => scope.converters.has(one)) ??
      typeOfInstances(classes);
    return type ? new Planner(false).root(type, scope) : null;
  };
  return (prototype) => remembered(scope.instancePlans(), prototype, () => find(prototype)) ?? undefined;
}

/** Stands for every item of a collection in a definition's path. */
const EACH = "*";

type Core = Exclude<Descriptor, { kind: "modified" | "lazy" | "class" }>;

class Planner {
  readonly needs: FormatNeeds = { digits: false, binaryKeys: false, keyOrder: false };
  private readonly unfinished = new Set<Plan>();
  /** Checks that have to wait until every plan is whole. */
  private readonly finalSteps: (() => void)[] = [];
  private readonly undoSteps: (() => void)[] = [];

  constructor(private readonly isEarly: boolean) {}

  /** Ids are unique within the whole value, so it is the root that starts a graph. */
  root(type: Descriptor, scope: Scope): Plan {
    const plan = this.complete(type, scope);
    return scope.call.hasGraph ? { ...plan, startsGraph: true } : plan;
  }

  complete(type: Descriptor, scope: Scope): Plan {
    try {
      const plan = this.plan(type, scope, []);
      for (const step of this.finalSteps) step();
      return plan;
    } catch (error) {
      // Untyped values plan their instances later in this scope, and must not find half-made plans.
      for (const undo of this.undoSteps) undo();
      throw error === GIVE_UP ? error : asDefinitionError(error);
    }
  }

  /** The plan of a value that is not an object's field. */
  private plan(type: Descriptor, scope: Scope, path: Path, tag?: Tag): Plan {
    const { plan, optional, default: fallback } = this.resolve(type, scope, path, tag);
    return optional || fallback ? { kind: "optional", inner: plan, default: fallback } : plan;
  }

  /** Follows converters, references and modifiers down to a type's core. `modifiers` run from inner to outer. */
  private resolve(type: Descriptor, scope: Scope, path: Path, tag?: Tag, modifiers: MeasuredModifier[] = []): Resolved {
    const replacement = scope.converters.get(type);
    if (replacement) {
      const kept = modifiers.map((modifier) => ({ measure: measureOf(type), ...modifier }));
      return this.resolve(replacement, scope.withoutConverter(type), path, tag, kept);
    }
    if (type.kind === "modified") return this.resolve(type.inner, scope, path, tag, [type.modifier, ...modifiers]);
    if (type.kind === "lazy" || type.kind === "class") {
      if (this.isEarly && (type.kind === "lazy" || !(type.stated || isComplete(type.class)))) throw GIVE_UP;
      return this.resolve(
        type.kind === "lazy" ? resolveLazy(type.resolve, path) : typeOfClass(type, path),
        scope,
        path,
        tag,
        modifiers,
      );
    }
    const classType = type.kind === "object" && type.class ? descriptorOf(type.class) : undefined;
    if (classType && scope.converters.has(classType)) return this.resolve(classType, scope, path, tag, modifiers);

    if (modifiers.length === 0) return { plan: this.memoizedPlan(type, scope, path, tag), optional: false, modifiers };

    const measure = measureOf(type);
    for (const modifier of modifiers) {
      const problem = modifierProblem(modifier, type);
      if (problem) throw definitionError(problem, path);
    }
    const all: Modifier = Object.assign({}, ...modifiers);
    const { nullable, description } = all;
    this.needs.isZod ||= all.isZod;
    let plan = this.memoizedPlan(type, scope, path, tag);
    const rules = scope.values.validate ? modifiers.flatMap((modifier) => ruleOf(modifier, measure, plan) ?? []) : [];
    if (rules.length > 0 || (description !== undefined && !nullable)) {
      plan = {
        kind: "checked",
        inner: plan,
        rules: withExemptions(rules, modifiers),
        description: nullable ? undefined : description,
      };
    }
    if (nullable) plan = { kind: "nullable", inner: plan, description };
    return { plan, optional: all.optional ?? false, default: all.default, modifiers };
  }

  /** A plan is remembered before its parts are made, so that a recursive type finds it. */
  private memoizedPlan(type: Core, scope: Scope, path: Path, tag: Tag | undefined): Plan {
    const plans = scope.plans(tag ? JSON.stringify(tag) : "");
    const known = plans.get(type);
    if (known) {
      if (this.unfinished.has(known)) known.recursive = true;
      return known;
    }
    const plan = {} as Plan;
    plans.set(type, plan);
    this.undoSteps.push(() => plans.delete(type));
    this.unfinished.add(plan);
    Object.assign(plan, this.build(type, scope, path, tag, plan));
    plan.identity = identityOf(type, scope, tag);
    scope.call.hasGraph ||= plan.identity !== undefined;
    this.unfinished.delete(plan);
    return plan;
  }

  private build(type: Core, scope: Scope, path: Path, tag: Tag | undefined, self: Plan): Plan {
    if (tag && type.kind !== "object" && type.kind !== "custom") {
      throw definitionError(`member "${tag.value}" of a tagged union must be an object or a class with fields`, path);
    }
    const { coerce, dates, omitNull } = scope.values;
    this.needs.binaryKeys ||= coerce;
    const isoDates = dates === "iso";
    const each = (item: Descriptor): Plan => this.plan(item, scope, [...path, EACH]);
    switch (type.kind) {
      case "scalar":
        this.needs.digits ||=
          type.readsNumbers === true || type.name === "bigint" || (coerce && type.name === "string");
        return { ...type, coerce, isoDates };
      case "enum":
        return { kind: "enum", values: type.values, coerce };
      case "array":
        this.needs.keyOrder ||= type.readsMaps === true;
        return { kind: "array", item: each(type.item), readsMaps: type.readsMaps ?? false, coerce };
      case "tuple": {
        const items = type.items.map((item, index) => this.plan(item, scope, [...path, index]));
        return {
          kind: "tuple",
          items,
          rest: type.rest && each(type.rest),
          keepsLength: type.keepsLength ?? false,
          coerce,
        };
      }
      case "record":
        return { kind: "record", value: each(type.value), coerce };
      case "object":
        return Object.assign(
          planObject(type, scope, path, tag, (...field) => this.resolve(...field)),
          {
            chain: (type.chain as ChainPlanner | undefined)?.(
              (version) => this.plan(version, scope, path, tag),
              scope,
              path,
            ),
          },
        );
      case "union":
        this.finalSteps.push(() => {
          (self as UnionPlan).dispatch = dispatchOf(self as UnionPlan, path);
        });
        return this.union(type, scope, path);
      case "custom": {
        // A type that is its own wire form overflows the stack here, which becomes a DefinitionError.
        this.finalSteps.push(() => wireKinds(self));
        // What a union only passes on must not be changed by options such as `omitNull`.
        const inner = type.conversion.takesOthersAt === undefined ? scope : Scope.root({ shared: scope.values.shared });
        const wire = this.plan(type.wire, inner, path, tag && { ...tag, onValue: false });
        return { kind: "custom", wire, conversion: type.conversion, roundTrip: type.conversion.roundTrip };
      }
      case "any": {
        const { extension } = type;
        const inner = extension ? scope.within({ shared: true, layout: "map" }) : scope;
        const listed =
          type.listed && new Map([...type.listed].map(([name, one]) => [name, this.plan(one, inner, [...path, name])]));
        // A lossless value keeps identity even without `shared`.
        return {
          kind: "any",
          omitNull,
          isoDates,
          planOfInstances: instancePlanner(scope.values.shared ? scope.within({ isUntyped: true }) : scope),
          extension,
          listed,
          startsGraph: !!extension,
        };
      }
    }
  }

  private union({ members, tag, fallback, match }: UnionDescriptor, scope: Scope, path: Path): UnionPlan {
    const member = (type: Descriptor, value?: string): Plan => {
      const memberTag = tag && value !== undefined ? { key: tag.key, value, onValue: true } : undefined;
      const plan = this.plan(type, scope, path, memberTag);
      if (plan.kind === "optional")
        throw definitionError("put optional() or default() on the union, not on a member", path);
      return plan;
    };
    return {
      kind: "union",
      declared: members.map((type, index) => member(type, tag?.values[index])),
      declaredFallback: fallback && member(fallback),
      match,
      dispatch: undefined as unknown as Dispatch,
    };
  }
}

const NEVER_ENDS =
  "the type never ends: t.lazy must return a type that already exists, with an object or collection in between";
const SUSPICIOUS_DEPTH = 256;

/** A module loader such as vitest's can disguise a stack overflow, so any error this deep counts as endless recursion. */
function resolveLazy(resolve: () => Descriptor, path: Path): Descriptor {
  try {
    return resolve();
  } catch (cause) {
    throw path.length > SUSPICIOUS_DEPTH ? new DefinitionError(NEVER_ENDS, { cause }) : cause;
  }
}

function asDefinitionError(error: unknown): BytefoldError {
  if (error instanceof BytefoldError) return error;
  const message = isStackOverflow(error) ? NEVER_ENDS : `the type cannot be resolved: ${messageOf(error)}`;
  return new DefinitionError(message, { cause: error });
}
