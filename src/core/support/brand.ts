/** Makes `instanceof Class` hold for the instances of its twin in any other copy of this package. */
export function brand(Class: { readonly prototype: object }, name: string): void {
  const mark = Symbol.for(`bytefold.${name}`);
  Object.defineProperty(Class.prototype, mark, { value: true });
  Object.defineProperty(Class, Symbol.hasInstance, {
    value(this: unknown, value: unknown): boolean {
      // A user's subclass inherits this method, and has no twin.
      if (this !== Class) return Function.prototype[Symbol.hasInstance].call(this, value);
      return typeof value === "object" && value !== null && mark in value;
    },
  });
}
