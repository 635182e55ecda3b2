import { DefinitionError } from "./errors.js";

/** A global that not every host has. It is looked for only when it is needed. */
export function hostGlobal<Name extends keyof typeof globalThis>(name: Name): (typeof globalThis)[Name] {
  const value = globalThis[name];
  if (value === undefined) throw new DefinitionError(`this host has no ${name}; add a polyfill for it`);
  return value;
}
