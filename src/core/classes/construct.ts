import { DefinitionError } from "../errors/errors.js";
import type { Class } from "../types/descriptor.js";
import { className, prototypesFrom } from "./lineage.js";
import { hasPrivateFields } from "./source-guesses.js";

export type Construct = "new" | "bypass" | ((fields: Record<string, unknown>) => object);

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

/** Why decoding could not set a field, where that is the way in which the instance was made. */
export function whyUnsettable(instance: object, name: string, target: Class, construct: Construct): string | undefined {
  const own = Object.getOwnPropertyDescriptor(instance, name);
  if (own ? !own.writable && !own.set : !Object.isExtensible(instance)) {
    return `the constructor of ${className(target)} freezes the instance or this field`;
  }
  if (construct !== "bypass") return undefined;
  const lack = hasPrivateFields(target) ? "its private fields do not exist" : "a setter may lack what that sets up";
  return `the constructor of ${className(target)} was bypassed, so ${lack}`;
}

/** A `construct` function whose result is checked, since nothing else would notice that it gave no instance. */
export function checkedConstruct(construct: (fields: Record<string, unknown>) => object): Construct {
  return (fields) => {
    const instance = construct(fields);
    if (Object(instance) === instance && !(instance instanceof Promise)) return instance;
    throw new DefinitionError("a construct function must return the instance itself, and cannot be async");
  };
}
