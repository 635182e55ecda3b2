import { isPlainObject } from "../../../formats/tree.js";
import { DefinitionError } from "../errors/errors.js";
import { remembered } from "../support/remembered.js";
import type { Class, Descriptor, Fields, Modifier, ScalarDescriptor, ScalarName } from "./descriptor.js";

const scalar = (name: ScalarName): ScalarDescriptor => ({ kind: "scalar", name });

export const SCALARS: Readonly<Record<ScalarName, ScalarDescriptor>> = {
  string: scalar("string"),
  int: scalar("int"),
  number: scalar("number"),
  boolean: scalar("boolean"),
  bigint: scalar("bigint"),
  bytes: scalar("bytes"),
  date: scalar("date"),
};

export const ANY: Descriptor = { kind: "any" };

// A shorthand gives the same descriptor each time, since converters and cached codecs go by identity.
const byClass = new WeakMap<object, Descriptor>([
  [String, SCALARS.string],
  [Number, SCALARS.number],
  [Boolean, SCALARS.boolean],
  [BigInt, SCALARS.bigint],
  [Uint8Array, SCALARS.bytes],
  [Date, SCALARS.date],
]);
const byItem = new WeakMap<Descriptor, Descriptor>();

export function arrayOf(item: Descriptor): Descriptor {
  return remembered(byItem, item, () => ({ kind: "array", item }));
}

export const modified = (inner: Descriptor, modifier: Modifier): Descriptor => ({ kind: "modified", inner, modifier });
export const unmodified = (type: Descriptor): Descriptor => (type.kind === "modified" ? unmodified(type.inner) : type);

export function isTypeLike(value: unknown): boolean {
  return (
    typeof value === "function" || Array.isArray(value) || "~bytefold" in Object(value) || "~standard" in Object(value)
  );
}

/** The descriptor of whatever stands for a type. `place` says where it stands, for errors. */
export function descriptorOf(type: unknown, place = "the argument"): Descriptor {
  if (typeof type === "function" && type.prototype !== undefined) {
    return byClass.get(type) ?? remembered(byClass, type, () => ({ kind: "class", class: type as Class }));
  }
  if (Array.isArray(type) && type.length === 1) return arrayOf(descriptorOf(type[0], place));
  const descriptor = (type as { "~bytefold"?: Descriptor } | null | undefined)?.["~bytefold"];
  if (descriptor) return descriptor;
  throw new DefinitionError(`${place} is not a type: ${adviceFor(type)}`);
}

/** The library that a Standard Schema is from. */
export function vendorOf(schema: unknown): string | undefined {
  return (schema as { "~standard"?: { vendor?: string } } | null | undefined)?.["~standard"]?.vendor;
}

function adviceFor(type: unknown): string {
  if (type === undefined) return "it is undefined; for a type that is defined later, write t.lazy(() => Type)";
  if (typeof type === "function") return "it is a function; call it, or wrap it in t.lazy()";
  if (typeof type === "object" && type !== null && ("_zod" in type || vendorOf(type) === "zod")) {
    return 'it is a Zod schema; wrap it in fromZod() from "bytefold/zod"';
  }
  if (vendorOf(type)) return `it is a schema of ${vendorOf(type)}; declare the type with t`;
  if (Array.isArray(type)) return "[T] takes one item type; for several, use t.tuple() or t.union()";
  if (isPlainObject(type)) return "wrap its fields in t.object()";
  if (typeof type === "string") return "use one from t, such as t.string; a coding goes in the options, as { coding }";
  if (typeof type === "object" && type !== null)
    return "it is a value; the value or the bytes come first, then the type";
  return "use one from t, such as t.string, or a declared class";
}

export function fieldsOf(fields: unknown): Fields {
  if (!isPlainObject(fields)) throw new DefinitionError("fields must be a plain object of types");
  return new Map(Object.entries(fields).map(([name, type]) => [name, descriptorOf(type, `field "${name}"`)]));
}
