import type { Class } from "../types/descriptor.js";

export type Construct = "new" | "bypass" | ((fields: Record<string, unknown>) => object);

const isClassSyntax = (value: unknown): value is Class =>
  typeof value === "function" && Function.prototype.toString.call(value).startsWith("class");

/** A call of `super` with arguments of the subclass's own, rather than all that it was given. */
const OWN_SUPER_CALL = /\bsuper\s*\((?!\s*\.\.\.)/;

/** A subclass without a constructor has a length of 0, yet needs what its parent needs. */
function needsArguments(target: Class): boolean {
  if (target.length > 0) return true;
  const parent: unknown = Object.getPrototypeOf(target);
  return (
    isClassSyntax(parent) && !OWN_SUPER_CALL.test(Function.prototype.toString.call(target)) && needsArguments(parent)
  );
}

export function defaultConstruct(target: Class): Construct {
  return needsArguments(target) ? "bypass" : "new";
}

/** An instance with no field set but by its initializers. */
export function blankInstance(target: Class, construct: "new" | "bypass"): Record<string, unknown> {
  return construct === "new" ? Reflect.construct(target, []) : Object.create(target.prototype);
}

/** What a blank instance has for a field, which is then that field's default. */
export function initialValue(instance: object, name: string): unknown {
  try {
    const value = (instance as Record<string, unknown>)[name];
    return typeof value === "function" ? undefined : value;
  } catch {
    // A getter may refuse to be read before it is set.
    return undefined;
  }
}
