import type { Path } from "../../core/errors/errors.js";
import type { Comparison, Pins } from "./comparison.js";
import { MIGRATE } from "./comparison.js";
import type { Form, Parts } from "./forms.js";
import { formOf, literal, literalIn } from "./forms.js";
import { staysFinite } from "./rules.js";
import type { Part, Route, Rules, UnionPart } from "./shape.js";
import type { Slots } from "./slots.js";
import { slotAt, slotsOf } from "./slots.js";

/** A member that reads some of a form's values, and the literal that sends them there. Undefined where none does. */
type Branch = {
  readonly member: Part | undefined;
  readonly pins: Pins;
  readonly what?: string;
  readonly at?: string | number;
};

/** The slots of a form, and whether one of some keys or positions is always written. */
interface Written {
  readonly slots: Slots | undefined;
  hasOneOf(places: readonly (string | number)[]): boolean;
}

function slotsIn(writer: Parts, { core }: Form): Slots | undefined {
  const [wire, other] = core.kind === "custom" ? writer.forms(core.wire) : [];
  return wire && !other ? slotsIn(writer, wire) : slotsOf(core, true);
}

function byTag(
  writer: Parts,
  { slots, hasOneOf }: Written,
  union: UnionPart,
  route: Extract<Route, { at: unknown }>,
  pins: Pins,
): Branch[] {
  const { at, cases } = route;
  const slot = slots && slotAt(slots, at);
  if (!slot || !hasOneOf([at])) return [{ member: undefined, pins, at, what: "no tag" }];
  const pinned = pins.get(at);
  return (pinned === undefined ? writer.forms(slot.type) : [formOf(literal(pinned), [])]).map((form) => {
    const tag = literalIn(form);
    if (tag === undefined) return { member: undefined, pins, at: slot.key, what: "a tag that is no literal" };
    const index = cases.find(([value]) => value === tag)?.[1];
    return {
      member: index === undefined ? union.fallback : union.members[index],
      pins: new Map(pins).set(at, tag),
      at: slot.key,
      what: `the tag ${JSON.stringify(tag)}`,
    };
  });
}

function byKeys(
  { slots, hasOneOf }: Written,
  union: UnionPart,
  { keys }: Extract<Route, { keys: unknown }>,
  pins: Pins,
): Branch {
  const written = keys.filter(([key]) => slots && slotAt(slots, key));
  const [owner, rival] = new Set(written.map(([, member]) => member));
  const isSure = hasOneOf(written.map(([key]) => key));
  const member =
    owner === undefined ? union.fallback : isSure && rival === undefined ? union.members[owner] : undefined;
  return {
    member,
    pins,
    what: `an object without exactly one of the keys ${keys.map(([key]) => `"${key}"`).join(", ")}`,
  };
}

/** Goes the way of the union's own reader. */
function branchesFor({ writer, reader }: Comparison, written: Form, union: UnionPart, pins: Pins): Branch[] {
  const value = literalIn(written);
  const isOwner = (member: Part): boolean => reader.forms(member).some((form) => literalIn(form) === value);
  const owner = value === undefined ? undefined : union.members.find(isOwner);
  if (owner) return [{ member: owner, pins }];
  const slots = slotsIn(writer, written);
  const hasOneOf: Written["hasOneOf"] = (places) =>
    places.some((at) => slots && slotAt(slots, at)?.leftOut === undefined) ||
    written.marks?.some((marks) => marks.every((at) => places.includes(at))) === true;
  return [...new Set(writer.kinds(written).map((kind) => union.routes[kind]))].flatMap((route) => {
    if (typeof route !== "object")
      return [{ member: route === undefined ? union.fallback : union.members[route], pins }];
    return "at" in route
      ? byTag(writer, { slots, hasOneOf }, union, route, pins)
      : [byKeys({ slots, hasOneOf }, union, route, pins)];
  });
}

/** A plain string would take them. That is let pass, since adding such a member is a usual change and NaN is rare. */
function losesNaN(reader: Parts, written: Form, { routes, members }: UnionPart): boolean {
  if (staysFinite(written) || written.isBesideText || typeof routes.string !== "number") return false;
  return reader
    .forms(members[routes.string] as Part)
    .some(({ core, rules }) => core.kind !== "string" || rules.length > 0);
}

export function readByUnion(
  comparison: Comparison,
  written: Form,
  union: UnionPart,
  rules: readonly Rules[],
  path: Path,
  pins: Pins,
): void {
  if (losesNaN(comparison.reader, written, union))
    comparison.report(
      path,
      "JSON holds NaN and the infinities as strings, which another member would refuse",
      "make the number .finite() first",
    );
  for (const branch of branchesFor(comparison, written, union, pins)) {
    const { member, at, what = comparison.writer.describe(written.core) } = branch;
    // An untyped fallback passes on what it gets.
    if (member?.kind === "any" && member === union.fallback) continue;
    if (member) comparison.form(written, member, rules, path, branch.pins);
    else {
      const remedy = `add the member, give the union a fallback, or ${MIGRATE}`;
      comparison.report(
        at === undefined ? path : [...path, at],
        `${what} is written, and no member of the union reads that`,
        remedy,
      );
    }
  }
}
