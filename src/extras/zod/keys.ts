import * as z from "zod/v4/core";
import { planOf } from "../../core/plan/planner.js";
import { schemaOfPlan } from "../../core/schema/from-plan.js";
import type { Descriptor, Keywords } from "../../core/types/descriptor.js";
import { modified, SCALARS } from "../../core/types/shorthands.js";
import { coreOf, defOf, optionalOf, type Schema } from "./parts.js";

/** These may take undefined, and yet do not make their key optional. */
const NEED_THEIR_KEY = ["any", "unknown", "undefined", "void", "literal", "intersection"];

function needsKey(schema: Schema): boolean {
  const def = defOf(schema);
  return def.type === "pipe" ? needsKey(def.in) : NEED_THEIR_KEY.includes(def.type);
}

/** From 4.4, Zod tells an absent key from one that holds undefined. Both are written alike, so we give the one that it takes. */
export function keyed(type: Descriptor, schema: Schema): Descriptor {
  const isKeyed = (schema._zod.version.minor as number) >= 4 && needsKey(schema) && optionalOf(type);
  return isKeyed ? modified(type, { optional: "keyed" }) : type;
}

/** The type of a record's keys as they are written. `type` is that of `key`. */
export function keyTypeOf(key: Schema, type: Descriptor): Descriptor {
  // Some versions of z.partialRecord clear the values of their key, which a copy has again.
  const names = [...(z.clone(key)._zod.values ?? [])].map(String);
  return names.length > 0 ? { kind: "enum", values: [...new Set(names)] } : type;
}

/** What JSON Schema can say of those keys. */
export function keyKeywords(key: Schema, type: Descriptor): Keywords | undefined {
  const listed = keyTypeOf(key, type);
  if (listed !== type && listed.kind === "enum") return { propertyNames: { enum: listed.values } };
  if (coreOf(type) !== SCALARS.string) return undefined;
  const { $schema, ...propertyNames } = schemaOfPlan(planOf(type, {}).plan);
  return Object.keys(propertyNames).length > 1 ? { propertyNames } : undefined;
}
