import { interpreter } from "../../core/interpret/interpreter.js";
import { isSame, planAlone } from "../../core/interpret/same.js";
import type { Descriptor } from "../../core/types/descriptor.js";
import { modified } from "./parts.js";

type Values = () => readonly unknown[];

const partsOf = (values: Values, parts: (value: Record<string, unknown>) => unknown[]): Values => {
  return () => values().flatMap((value) => (typeof value === "object" && value ? parts(value as never) : []));
};

/** Zod does not check a default, so its parts may break the rules at any depth. */
function within(type: Descriptor, values: Values): Descriptor {
  if (type.kind === "modified") return { ...type, inner: within(type.inner, values) };
  if (type.kind === "array") return { ...type, item: admitting(type.item, partsOf(values, Object.values)) };
  if (type.kind === "record") return { ...type, value: admitting(type.value, partsOf(values, Object.values)) };
  const at = (part: Descriptor, key: string | number): Descriptor =>
    admitting(
      part,
      partsOf(values, (value) => [value[key]]),
    );
  if (type.kind === "tuple") return { ...type, items: type.items.map(at) };
  if (type.kind !== "object") return type;
  return { ...type, fields: new Map([...type.fields].map(([name, field]) => [name, at(field, name)])) };
}

function hasRules(type: Descriptor): boolean {
  if (type.kind === "modified")
    return ["check", "min", "max"].some((key) => key in type.modifier) || hasRules(type.inner);
  if (type.kind === "array") return hasRules(type.item);
  if (type.kind === "record") return hasRules(type.value);
  if (type.kind === "tuple") return type.items.some(hasRules);
  return type.kind === "object" && [...type.fields.values()].some(hasRules);
}

/** The same type, whose rules let these values pass. They are asked for only once a rule has failed. */
export function admitting(type: Descriptor, values: Values): Descriptor {
  if (!hasRules(type)) return type;
  const admits = (value: unknown): boolean => values().some((one) => isSame(value, one, planAlone(), interpreter));
  return modified(within(type, values), { admits, admitted: values });
}
