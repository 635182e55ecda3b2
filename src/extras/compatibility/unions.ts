import type { Path } from "../../core/errors/errors.js";
import type { Comparison, Pins } from "./comparison.js";
import { MIGRATE } from "./comparison.js";
import type { Form, Parts } from "./forms.js";
import { formOf, literal, literalIn, takesNaN } from "./forms.js";
import { staysFinite } from "./rules.js";
import type { Part, Route, Rules, UnionPart } from "./shape.js";
import type { Slots } from "./slots.js";
import { slotAt, slotsIn } from "./slots.js";
import { readByTrial } from "./trials.js";

/** A member that reads some of a form's values, and the literal that sends them there. Undefined where none does. */
type Branch = {
  readonly member: Part | undefined;
  /** The members to try, where there is no one member. */
  readonly tried?: readonly Part[];
  readonly pins: Pins;
  readonly what?: string;
  readonly at?: string | number;
};

/** The slots of a form, and whether one of some keys or positions is always written. */
interface Written {
  readonly slots: Slots | undefined;
  /** Whether an object with none of these keys is sure to be meant for a member that has no key of its own. */
  isKeyless(places: readonly (string | number)[], member: Part | undefined): boolean;
  hasOneOf(places: readonly (string | number)[]): boolean;
}

function wireForms(writer: Parts, part: Part): Form[] {
  return writer.forms(part).flatMap((form) => (form.core.kind === "custom" ? wireForms(writer, form.core.wire) : form));
}

function byTag(
  writer: Parts,
  { slots, hasOneOf, isKeyless }: Written,
  union: UnionPart,
  route: Extract<Route, { at: unknown }>,
  pins: Pins,
): Branch[] {
  const { at, alsoAt = [], cases, takesOthers, otherwise = -1 } = route;
  const slot = slots && [at, ...alsoAt].map((place) => slotAt(slots, place)).find(Boolean);
  const pinned = pins.get(at);
  const member = slot || isKeyless([at, ...alsoAt], union.members[otherwise]) ? union.members[otherwise] : undefined;
  const untagged =
    pinned === undefined && !(slot && hasOneOf([at, ...alsoAt].filter((place) => slotAt(slots, place))))
      ? [{ member, pins, at, what: "no tag" }]
      : [];
  if (!slot || (untagged.length > 0 && !member)) return untagged;
  const tagged = (pinned === undefined ? wireForms(writer, slot.type) : [formOf(literal(pinned), [])]).flatMap(
    (form): Branch | [] => {
      const tag = literalIn(form);
      if (tag === undefined) return { member: undefined, pins, at: slot.key, what: "a tag that is no literal" };
      const index = cases.find(([value]) => value === tag)?.[1];
      if (index === undefined && takesOthers) return [];
      return {
        member: index === undefined ? union.fallback : union.members[index],
        pins: new Map(pins).set(at, tag),
        at: slot.key,
        what: `the tag ${JSON.stringify(tag)}`,
      };
    },
  );
  return [...untagged, ...tagged];
}

function byKeys(
  { slots, hasOneOf, isKeyless }: Written,
  union: UnionPart,
  { keys, otherwise = -1 }: Extract<Route, { keys: unknown }>,
  pins: Pins,
): Branch[] {
  const written = keys.filter(([key]) => slots && slotAt(slots, key));
  const [owner = -1, rival] = new Set(written.map(([, member]) => member));
  const keyless = isKeyless(
    keys.map(([key]) => key),
    union.members[otherwise],
  )
    ? union.members[otherwise]
    : undefined;
  const without = keyless ?? (written.length === 0 && otherwise < 0 ? union.fallback : undefined);
  const members = [
    ...(written.length > 0 ? [rival === undefined ? union.members[owner] : undefined] : []),
    ...(hasOneOf(written.map(([key]) => key)) ? [] : [without]),
  ];
  const what = `an object without exactly one of the keys ${keys.map(([key]) => `"${key}"`).join(", ")}`;
  return (members.includes(undefined) ? [undefined] : members).map((member) => ({ member, pins, what }));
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
    written.signs?.some((signs) => signs.every((at) => places.includes(at))) === true;
  const isKeyless: Written["isKeyless"] = (places, member) => {
    if (!slots || !member) return false;
    const mayHoldOne =
      typeof slots.others === "object" && places.some((at) => !slotAt(slots, at) && !written.lacks?.includes(at));
    // What a union knew by a key is a member of its own, whose data an object without that key would drop.
    const keeps = (at: string | number): boolean =>
      reader.forms(member).some((form) => {
        const read = slotsIn(reader, form);
        return read !== undefined && slotAt(read, at) !== undefined;
      });
    return !mayHoldOne && (written.signs ?? []).every((signs) => signs.some(keeps));
  };
  return [...new Set(writer.kinds(written).map((kind) => union.routes[kind]))].flatMap((route): Branch[] => {
    if (typeof route !== "object")
      return [{ member: route === undefined ? union.fallback : union.members[route], pins }];
    if ("tried" in route)
      return [{ member: undefined, tried: route.tried.map((at) => union.members[at] as Part), pins }];
    return "at" in route
      ? byTag(writer, { slots, hasOneOf, isKeyless }, union, route, pins)
      : byKeys({ slots, hasOneOf, isKeyless }, union, route, pins);
  });
}

export const unreadMark = (name: string): [problem: string, remedy: string] => [
  `a value is marked as "${name}", and the reader knows no such mark`,
  `keep the union's members, or ${MIGRATE}`,
];

/** A plain string would take them. That is let pass, since adding such a member is a usual change and NaN is rare. */
function losesNaN(reader: Parts, written: Form, union: UnionPart): boolean {
  const { string: route } = union.routes;
  if (staysFinite(written) || written.isBesideText || !takesNaN(union)) return false;
  return (typeof route === "number" ? [route] : route && "tried" in route ? route.tried : [])
    .flatMap((index) => reader.forms(union.members[index] as Part))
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
  const bare = { ...written, mark: undefined };
  if (written.mark) {
    const marked = union.members[union.marked?.[written.mark.name] ?? -1];
    if (!marked) {
      comparison.report(path, ...unreadMark(written.mark.name));
      return;
    }
    comparison.form(bare, marked, rules, path, pins);
  }
  for (const branch of branchesFor(comparison, written, union, pins)) {
    const { member, tried, at, what = comparison.writer.describe(written.core) } = branch;
    // An untyped fallback passes on what it gets.
    if (member?.kind === "any" && member === union.fallback) continue;
    if (tried) readByTrial(comparison, bare, tried, rules, path, pins);
    else if (member) comparison.form(bare, member, rules, path, branch.pins);
    else {
      const remedy = `add the member, give the union a fallback or "others", or ${MIGRATE}`;
      comparison.report(
        at === undefined ? path : [...path, at],
        `${what} is written, and no member of the union reads that`,
        remedy,
      );
    }
  }
}
