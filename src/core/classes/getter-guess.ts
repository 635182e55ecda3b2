/** The fields that a getter reads, and whether it gives a value. Undefined where that cannot be seen, as with private fields. */
function watch(instance: object, name: string, known?: ReadonlySet<PropertyKey>): [PropertyKey[], boolean] | undefined {
  const read: PropertyKey[] = [];
  const watched = new Proxy(instance, {
    get(_, key, receiver) {
      if (known?.has(key) || Object.hasOwn(instance, key) || !(key in instance)) read.push(key);
      return Reflect.get(instance, key, known?.has(key) ? instance : receiver);
    },
  });
  try {
    return [read, Reflect.get(instance, name, watched) !== undefined];
  } catch {
    return undefined;
  }
}

/** Whether a getter works from the fields `known` alone, so that an instance which has those has its value too. */
export function isComputedFrom(instance: object, name: string, known: ReadonlySet<PropertyKey>): boolean {
  const [read = [], givesValue = false] = watch(instance, name, known) ?? [];
  return (givesValue || read.length > 0) && read.every((key) => known.has(key));
}

/** Whether a getter works from the instance's properties, rather than from storage out of sight. */
export function readsProperties(instance: object, name: string): boolean {
  return Boolean(watch(instance, name)?.[0].length);
}
