import { kindOfTree, SCALAR_KINDS } from "../../core/plan/kinds.js";
import type { WireKind } from "../../core/plan/plan.js";
import { ALL_KINDS } from "../../core/plan/plan.js";
import type { Literal } from "../../core/types/descriptor.js";
import type { Core, Part, Rules, Shape, UnionPart } from "./shape.js";

/** Rules, with what their `min` and `max` measure: a number, a length, or something that only a conversion knows. */
export type Measured = Rules & { readonly measure: "value" | "length" | "converted" | undefined };

/** One of the things that a part can stand for, with every rule that holds for it. An enum here has one value. */
export interface Form {
  readonly core: Core;
  readonly rules: readonly Measured[];
  /** A union writes no member without its tag, or without one of its own keys. These are the keys, for each union. */
  readonly signs?: readonly (readonly (string | number)[])[];
  /** The name that a union may mark it with, and the kinds of tree that it is written as without. */
  readonly mark?: { readonly name: string; readonly bare: readonly WireKind[] } | undefined;
  /** The keys that a union refuses to write it with, since it is the member for an object that has none of them. */
  readonly lacks?: readonly (string | number)[];
  /** The members that a union tries before it. */
  readonly ahead?: readonly Part[];
  /** Whether a union with a member for strings holds it, and so refuses to write NaN as one. */
  readonly isBesideText?: boolean;
  /** Whether it is the null that stands for an absent value outside an object. */
  readonly isAbsence?: true;
}

export const literal = (value: Literal): Core => ({ kind: "enum", values: [value] });
export const literalIn = ({ core }: Form): Literal | undefined => (core.kind === "enum" ? core.values[0] : undefined);

function measureIn(core: Core): Measured["measure"] {
  if (core.kind === "enum") return typeof core.values[0] === "number" ? "value" : undefined;
  if (core.kind === "custom") {
    if (core.name === "decimal") return "value";
    return core.name && (core.wire.kind === "string" || core.name === "Set" || core.name === "Map")
      ? "length"
      : "converted";
  }
  if (core.kind === "any") return "converted";
  if (["int", "number", "bigint"].includes(core.kind)) return "value";
  return ["boolean", "date", "object"].includes(core.kind) ? undefined : "length";
}

export function formOf(core: Core, rules: readonly Rules[]): Form {
  return { core, rules: rules.map((rule) => ({ measure: measureIn(core), ...rule })) };
}

const ABSENCE: Form = { ...formOf(literal(null), []), isAbsence: true };

function signsOf({ routes }: UnionPart, index: number): (string | number)[][] {
  return Object.values(routes).flatMap((route): (string | number)[][] => {
    if (typeof route !== "object" || "tried" in route || route.otherwise === index) return [];
    const own = ("at" in route ? route.cases : route.keys).filter(([, member]) => member === index);
    return own.length === 0 ? [] : ["at" in route ? [route.at] : own.map(([key]) => key as string)];
  });
}

function lackedBy({ routes: { object: route } }: UnionPart, index: number): (string | number)[] {
  if (typeof route !== "object" || "tried" in route || route.otherwise !== index) return [];
  return "at" in route ? [route.at] : route.keys.map(([key]) => key);
}

function markOf({ routes, marked = {} }: UnionPart, index: number): Form["mark"] {
  const name = Object.keys(marked).find((one) => marked[one] === index);
  return name ? { name, bare: ALL_KINDS.filter((kind) => routes[kind] === index) } : undefined;
}

function membersAhead({ routes, members }: UnionPart, index: number): Part[] {
  return Object.values(routes)
    .flatMap((route) =>
      typeof route === "object" && "tried" in route && route.tried.includes(index) ? route.tried : [],
    )
    .flatMap((other) => (other < index ? (members[other] as Part) : []));
}

/** Whether a string reaches a member that NaN, written as one, would be taken by. */
export const takesNaN = ({ routes, marked }: UnionPart): boolean =>
  "string" in routes && routes.string !== marked?.BigInt;

/** The parts of one shape. */
export class Parts {
  constructor(
    private readonly shape: Shape,
    private readonly role: "writer" | "reader",
  ) {}

  get showsAllRules(): boolean {
    return this.shape.showsAllRules === true;
  }

  /** Whether the shape would show this rule if its type had it. */
  canShow({ isLater, signature, anyOf, keys }: Rules): boolean {
    if (this.showsAllRules) return true;
    return !(signature || anyOf || keys) && (!isLater || JSON.stringify(this.shape).includes('"isLater":true'));
  }

  get root(): Part {
    return this.shape.type as Part;
  }

  whole(part: Part): Exclude<Part, { kind: "shared" }> {
    return part.kind === "shared" ? this.whole(this.shape.shared?.[part.index] as Part) : part;
  }

  /** For a writer, a chain stands for the version that it writes. */
  resolved(given: Part): Exclude<Part, { kind: "shared" }> {
    const part = this.whole(given);
    return this.role === "writer" && part.kind === "object" && part.written ? this.resolved(part.written) : part;
  }

  /** Whether null stands for an absent value. With a default, or a null of the type's own, it does not. */
  nullMeansAbsent({ hasDefault, inner }: Part & { kind: "optional" }): boolean {
    return !hasDefault && !this.forms(inner).some((form) => this.kinds(form).includes("null"));
  }

  /** What a record writes as its values. It leaves out those that are absent. */
  valuesOf({ value }: Core & { kind: "record" }): Part {
    const part = this.resolved(value);
    return part.kind === "optional" ? part.inner : part;
  }

  /** All that a part may write. `fallbacks` gets what its unions pass on for others. */
  forms(given: Part, rules: readonly Rules[] = [], fallbacks?: Part[]): Form[] {
    const part = this.resolved(given);
    const within = (inner: Part): Form[] => this.forms(inner, rules, fallbacks);
    switch (part.kind) {
      case "checked":
        return this.forms(part.inner, [...rules, ...part.rules], fallbacks);
      case "nullable":
        return [...within(part.inner), formOf(literal(null), [])];
      case "optional":
        return within(part.inner).concat(this.nullMeansAbsent(part) ? ABSENCE : []);
      case "union":
        if (part.fallback && fallbacks) fallbacks.push(part.fallback);
        return [...part.members, ...(part.fallback && !fallbacks ? [part.fallback] : [])].flatMap((member, index) =>
          within(member).map((form) => ({
            ...form,
            signs: [...(form.signs ?? []), ...signsOf(part, index)],
            lacks: [...(form.lacks ?? []), ...lackedBy(part, index)],
            mark: markOf(part, index) ?? form.mark,
            ahead: [...(form.ahead ?? []), ...membersAhead(part, index)],
            isBesideText: form.isBesideText || takesNaN(part),
          })),
        );
      case "enum":
        return part.values.map((value) => formOf(literal(value), rules));
      default:
        return [formOf(part, rules)];
    }
  }

  /** The kinds of tree that a form is written as, over all formats. */
  kinds({ core, mark }: Form): readonly WireKind[] {
    if (mark) return mark.bare;
    if (core.kind === "custom") return this.forms(core.wire).flatMap((form) => this.kinds(form));
    if (core.kind === "enum") return [kindOfTree(core.values[0]) as WireKind];
    if (core.kind === "any") return ALL_KINDS;
    if (core.kind === "record" || (core.kind === "object" && core.layout === "map")) return ["object"];
    return core.kind === "object" || core.kind === "array" || core.kind === "tuple"
      ? ["array"]
      : SCALAR_KINDS[core.kind];
  }

  /** A part in words. */
  describe(part: Part): string {
    const words = this.forms(part).map(({ core }) => {
      if (core.kind === "enum") return JSON.stringify(core.values[0]);
      if (core.kind === "custom") return core.name ?? this.describe(core.wire);
      if (core.kind === "object" && core.layout === "array") return "object in array layout";
      return core.kind === "any" ? "any value" : core.kind;
    });
    return [...new Set(words)].join(" or ") || "nothing";
  }
}
