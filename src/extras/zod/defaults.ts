import { interpreter } from "../../core/features/interpreter.js";
import { isSame, planAlone } from "../../core/interpret/same.js";
import { remembered } from "../../core/support/remembered.js";
import type { Descriptor } from "../../core/types/descriptor.js";
import { modified } from "../../core/types/shorthands.js";
import { originals } from "./parts.js";

type Values = () => readonly unknown[];

/** Each level is copied for each path to it, so the work would otherwise grow without bound for shared parts. */
const DEEPEST = 3;

const partsOf =
  (values: Values, parts: (value: Record<string, unknown>) => unknown[]): Values =>
  () =>
    values().flatMap((value) => (typeof value === "object" && value ? parts(value as never) : []));

function within(type: Descriptor, values: Values, depth: number): Descriptor {
  if (type.kind === "modified") return { ...type, inner: within(type.inner, values, depth) };
  const each = (part: Descriptor): Descriptor => admitting(part, partsOf(values, Object.values), depth + 1);
  const at = (part: Descriptor, key: string | number): Descriptor =>
    admitting(
      part,
      partsOf(values, (value) => [value[key]]),
      depth + 1,
    );
  const copied = (copy: Descriptor): Descriptor => {
    originals.set(copy, originals.get(type) ?? type);
    return copy;
  };
  if (type.kind === "array") return copied({ ...type, item: each(type.item) });
  if (type.kind === "record") return copied({ ...type, value: each(type.value) });
  if (type.kind === "tuple") return copied({ ...type, items: type.items.map(at) });
  if (type.kind !== "object") return type;
  return copied({ ...type, fields: new Map([...type.fields].map(([name, field]) => [name, at(field, name)])) });
}

const ruled = new WeakMap<Descriptor, boolean>();

function hasRules(type: Descriptor): boolean {
  return remembered(ruled, type, () => {
    if (type.kind === "modified")
      return ["check", "min", "max"].some((key) => key in type.modifier) || hasRules(type.inner);
    if (type.kind === "array") return hasRules(type.item);
    if (type.kind === "record") return hasRules(type.value);
    if (type.kind === "tuple") return type.items.some(hasRules);
    return type.kind === "object" && [...type.fields.values()].some(hasRules);
  });
}

/** The same type, whose rules let these values and their parts pass. They are asked for only once a rule has failed. */
export function admitting(type: Descriptor, values: Values, depth = 0): Descriptor {
  if (!hasRules(type)) return type;
  const admits = (value: unknown): boolean => values().some((one) => isSame(value, one, planAlone(), interpreter));
  const admitted: Values = () => {
    try {
      return values();
    } catch {
      // A factory may need a context that is missing while a JSON Schema is made.
      return [];
    }
  };
  return modified(depth < DEEPEST ? within(type, values, depth) : type, { admits, admitted });
}
