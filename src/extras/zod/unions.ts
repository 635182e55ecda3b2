import { EVERYTHING } from "../../../formats/format.js";
import { interpreter } from "../../core/features/interpreter.js";
import { treeIfValid } from "../../core/interpret/defaults.js";
import { planOf } from "../../core/plan/planner.js";
import type { Descriptor, Modifier } from "../../core/types/descriptor.js";
import { ANY, modified, SCALARS } from "../../core/types/shorthands.js";
import { coreOf, modifiersOn } from "./parts.js";

/** One scalar that takes what any of several of its kind do, as for `z.union([z.email(), z.uuid()])`. */
function merged(base: Descriptor, members: readonly Descriptor[]): Descriptor {
  const steps = members.map((member) => interpreter.writers(EVERYTHING)(planOf(member, {}).plan));
  const predicate = (value: unknown): boolean => steps.some((step) => treeIfValid(step, value));
  const type = modified(base, {
    check: { predicate, message: "no member of the union takes the value", details: { anyOf: () => members } },
  });
  return members.flatMap(modifiersOn).some(({ nullable }) => nullable) ? modified(type, { nullable: true }) : type;
}

/** Our union of a Zod union's members. What a member says of absence is said of the whole. */
export function unionOf(types: readonly Descriptor[]): Descriptor {
  const presence = types.map((type): Modifier => Object.assign({}, ...modifiersOn(type)));
  const original = (type: Descriptor): Descriptor =>
    type.kind === "modified" ? modified(original(type.inner), type.modifier) : coreOf(type);
  const present = types.map((type, at) =>
    presence[at]?.optional || presence[at]?.default
      ? modified(original(type), { optional: undefined, default: undefined })
      : type,
  );
  const groups = new Map<unknown, Descriptor[]>();
  for (const type of present) {
    const core = coreOf(type);
    const key = core === SCALARS.int ? SCALARS.number : core.kind === "scalar" ? core : type;
    groups.set(key, [...(groups.get(key) ?? []), type]);
  }
  const members = [...groups].map(([key, [first, ...more]]) =>
    more.length > 0 && (key as Descriptor).kind === "scalar"
      ? merged(key as Descriptor, [first as Descriptor, ...more])
      : (first as Descriptor),
  );
  const union: Descriptor = present.some((type) => coreOf(type) === ANY)
    ? ANY
    : { kind: "union", members, match: "needed" };
  const first = presence.find(({ optional, default: fallback }) => optional || fallback);
  const optionals = presence.map(({ optional }) => optional);
  const optional = optionals.includes(true) || optionals.find(Boolean);
  return first ? modified(union, { optional, default: first.default }) : union;
}
