import type { Class } from "../types/descriptor.js";
import { outsideOf, ownDeclaration } from "./declarations.js";
import { toTree } from "./hooks.js";

export function className(target: Class): string {
  return target.name || "(anonymous)";
}

export function parentOf(target: Class): Class | undefined {
  const parent: unknown = Object.getPrototypeOf(target);
  return typeof parent === "function" && parent.prototype ? (parent as Class) : undefined;
}

/** The class and its ancestors, nearest first. */
export function lineageOf(target: Class | undefined): Class[] {
  return target ? [target, ...lineageOf(parentOf(target))] : [];
}

/** A prototype and those behind it, nearest first, without the one that every object has. */
export function prototypesFrom(prototype: object | null): object[] {
  const next: object | null = prototype && Object.getPrototypeOf(prototype);
  return prototype && next ? [prototype, ...prototypesFrom(next)] : [];
}

/** Whether the class itself, not just a parent, has been declared. */
function declaresItself(target: Class): boolean {
  const { prototype } = target;
  return ownDeclaration(target) !== undefined || outsideOf(prototype) !== undefined || Object.hasOwn(prototype, toTree);
}

/** Why writing `instance` as a `base` would lose fields, if it would. */
export function subclassProblem(base: Class, instance: object): string | undefined {
  for (let at: Class | undefined = Object.getPrototypeOf(instance).constructor; at && at !== base; at = parentOf(at)) {
    if (declaresItself(at)) {
      return `expected ${className(base)}, got its subclass ${className(at)}, whose fields would be lost; use t.union`;
    }
  }
  return undefined;
}
