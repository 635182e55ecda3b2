import { remembered } from "../support/remembered.js";
import { readsProperties } from "./getter-guess.js";
import { prototypesFrom } from "./lineage.js";
import { classesOf } from "./meaning.js";
import { hasPrivateFields } from "./source-guesses.js";

const keepsHidden = new WeakMap<object, boolean>();

function gettersOf(prototype: object): string[] {
  return Object.entries(Object.getOwnPropertyDescriptors(prototype)).flatMap(([name, { get }]) => (get ? name : []));
}

/** Whether an instance may hold state that is in none of its own properties. */
export function mayHidePrivateState(instance: object): boolean {
  const prototype: object = Object.getPrototypeOf(instance);
  return remembered(keepsHidden, prototype, () => classesOf(prototype).some(hasPrivateFields));
}

/** Whether an instance that shows no public field has state all the same. */
export function hasHiddenState(instance: object): boolean {
  const holdsData = (key: string | symbol): boolean => {
    const { value, get } = Object.getOwnPropertyDescriptor(instance, key) ?? {};
    return get !== undefined || (value !== undefined && typeof value !== "function");
  };
  return (
    Reflect.ownKeys(instance).some(holdsData) ||
    mayHidePrivateState(instance) ||
    prototypesFrom(Object.getPrototypeOf(instance))
      .flatMap(gettersOf)
      .some((name) => !readsProperties(instance, name))
  );
}
