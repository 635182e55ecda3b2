import * as z from "zod/v4/core";
import { DefinitionError } from "../../core/errors/errors.js";
import { kindName } from "../../core/interpret/wording.js";
import { remembered } from "../../core/support/remembered.js";
import type { Check, CheckDetails, Descriptor, Keywords, Modifier } from "../../core/types/descriptor.js";
import { modified, vendorOf } from "../../core/types/shorthands.js";

export type Schema = z.$ZodType;

export const isZod4 = (schema: unknown): boolean => (schema as z.$ZodType | null | undefined)?._zod?.def !== undefined;

export function whyNotZod4(schema: unknown): string {
  const vendor = vendorOf(schema);
  if (vendor === "zod" || (schema as { _def?: { typeName?: unknown } } | null | undefined)?._def?.typeName) {
    return 'this is a Zod 3 schema; import z from "zod/v4" or from Zod 4';
  }
  if (vendor === "bytefold") return "this is a bytefold type already";
  return vendor ? `this is a schema of ${vendor}` : `got ${kindName(schema)}`;
}

export const defOf = (schema: Schema): z.$ZodTypes["_zod"]["def"] => (schema as z.$ZodTypes)._zod.def;

export const isCodec = (schema: Schema): schema is z.$ZodCodec =>
  "reverseTransform" in schema._zod.def && defOf(schema).type === "pipe";

/** The schema that has the last word on a value: past lazy ones, and the end of a pipe. */
export function outputOf(schema: Schema): Schema {
  const def = defOf(schema);
  if (def.type === "lazy") return outputOf((schema as z.$ZodLazy)._zod.innerType);
  return def.type === "pipe" ? outputOf(def.out) : schema;
}

const SYNCHRONOUS = { async: false } as const;

/** Whether the schema takes the value. It makes no messages, which is most of the cost of `safeParse`. */
export function accepts(schema: Schema, value: unknown): boolean {
  try {
    return (schema._zod.run({ value, issues: [] }, SYNCHRONOUS) as z.ParsePayload).issues.length === 0;
  } catch (error) {
    throw error instanceof z.$ZodAsyncError
      ? new DefinitionError("a refinement returned a promise, but checks are synchronous")
      : error;
  }
}

/** A rule that asks Zod, and fails with its messages. */
export function checkBy(schema: Schema, keywords?: Keywords, details?: CheckDetails): Check {
  const explain: Check["explain"] = (value) =>
    (z.safeParse(schema, value).error?.issues ?? []).map(({ message, path }) => ({
      message,
      path: path.map((key) => (typeof key === "symbol" ? String(key) : key)),
    }));
  return { predicate: (value) => accepts(schema, value), message: "refused by the schema", explain, keywords, details };
}

/** The type that each copy was made of. Types are compared by identity. */
export const originals = new WeakMap<Descriptor, Descriptor>();

export function coreOf(type: Descriptor): Descriptor {
  return type.kind === "modified" ? coreOf(type.inner) : (originals.get(type) ?? type);
}

export function modifiersOn(type: Descriptor): Modifier[] {
  return type.kind === "modified" ? [...modifiersOn(type.inner), type.modifier] : [];
}

export const optionalOf = (type: Descriptor): Modifier["optional"] => Object.assign({}, ...modifiersOn(type)).optional;

const marked = new WeakMap<Descriptor, Descriptor>();

/** One type always gives the same marked one, since types are compared by identity. */
export const markedAsZod = (type: Descriptor): Descriptor =>
  remembered(marked, type, () => modified(type, { isZod: true }));
