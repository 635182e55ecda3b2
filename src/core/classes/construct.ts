import { DefinitionError } from "../errors/errors.js";
import type { Class } from "../types/descriptor.js";
import { className, prototypesFrom } from "./lineage.js";
import { choosesParentArguments, hasPrivateFields } from "./source.js";

export type Construct = "new" | "bypass" | ((fields: Record<string, unknown>) => object);

const isClassSyntax = (value: unknown): value is Class =>
  typeof value === "function" && Function.prototype.toString.call(value).startsWith("class");

/** A subclass without a constructor has a length of 0, yet needs what its parent needs. */
function needsArguments(target: Class): boolean {
  if (target.length > 0) return true;
  const parent: unknown = Object.getPrototypeOf(target);
  return isClassSyntax(parent) && needsArguments(parent) && !choosesParentArguments(target);
}

export function defaultConstruct(target: Class): Construct {
  return needsArguments(target) ? "bypass" : "new";
}

/** An instance with no field set but by its initializers. */
export function blankInstance(target: Class, construct: "new" | "bypass"): Record<string, unknown> {
  return construct === "new" ? Reflect.construct(target, []) : Object.create(target.prototype);
}

/** Whether instances get the property from a getter that has no setter. */
export function isGetterOnly(target: Class, name: string): boolean {
  const holder = prototypesFrom(target.prototype).find((prototype) => Object.hasOwn(prototype, name));
  const { get, set } = (holder && Object.getOwnPropertyDescriptor(holder, name)) ?? {};
  return get !== undefined && set === undefined;
}

/** Whether a getter works from the fields `known` alone, so that an instance which has those has its value too. */
export function isComputedFrom(instance: object, name: string, known: ReadonlySet<string | symbol>): boolean {
  let usesKnown = false;
  let usesOther = false;
  const watched = new Proxy(instance, {
    get(_, key, receiver) {
      usesKnown ||= known.has(key);
      usesOther ||= !known.has(key) && (Object.hasOwn(instance, key) || !(key in instance));
      return Reflect.get(instance, key, known.has(key) ? instance : receiver);
    },
  });
  try {
    return (Reflect.get(instance, name, watched) !== undefined || usesKnown) && !usesOther;
  } catch {
    // Private fields cannot be reached through a proxy.
    return false;
  }
}

/** Why decoding could not set a field, where that is the way in which the instance was made. */
export function whyUnsettable(instance: object, name: string, target: Class, construct: Construct): string | undefined {
  const own = Object.getOwnPropertyDescriptor(instance, name);
  if (own ? !own.writable && !own.set : !Object.isExtensible(instance)) {
    return `the constructor of ${className(target)} freezes the instance or this field`;
  }
  if (construct !== "bypass" || !hasPrivateFields(target)) return undefined;
  return `the constructor of ${className(target)} was bypassed, so its private fields do not exist`;
}

/** A `construct` function whose result is checked, since nothing else would notice that it gave no instance. */
export function checkedConstruct(construct: (fields: Record<string, unknown>) => object): Construct {
  return (fields) => {
    const instance = construct(fields);
    if (Object(instance) === instance && !(instance instanceof Promise)) return instance;
    throw new DefinitionError("a construct function must return the instance itself, and cannot be async");
  };
}
