/** Every object inherits `constructor`, `toString` and the like, which are not its data. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** `object[name]`, where what every object inherits does not count. */
export function propertyOf(object: object, name: string | number): unknown {
  const isAbsent = typeof name === "string" && isInherited(name) && !Object.hasOwn(object, name);
  return isAbsent ? undefined : (object as Record<string, unknown>)[name];
}
