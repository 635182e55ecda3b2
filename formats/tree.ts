/** The plain data that stands between types and formats. */
export type Tree = null | boolean | number | bigint | string | Uint8Array | Date | Tree[] | TreeMap;

export interface TreeMap {
  [key: string]: Tree;
}

/** A scalar whose text says more than its value, left for the target type to settle. */
export class Spelled {
  constructor(
    readonly text: string,
    /** What the scalar is when no type asks for something else. */
    readonly value: string | number | bigint | boolean,
    /** Whether the text may stand for a string, as it may in YAML but not in JSON. */
    readonly mayBeString: boolean,
  ) {}
}

/** Formats emit these only when asked to, so the public `Tree` type leaves them out. */
export function spelled(text: string, value: Spelled["value"], mayBeString: boolean): Tree {
  return new Spelled(text, value, mayBeString) as unknown as Tree;
}

/** What a scalar is when no type asks for something else. */
export function settle(scalar: unknown): unknown {
  return scalar instanceof Spelled ? scalar.value : scalar;
}

/** Plain assignment of `__proto__` would change the prototype. */
export function setKey<T>(target: Record<string, T>, key: string, value: T): void {
  if (key !== "__proto__") target[key] = value;
  else Object.defineProperty(target, key, { value, enumerable: true, writable: true, configurable: true });
}

/** Integers are numbers wherever a number holds them exactly. */
export function narrowInteger(value: bigint): number | bigint {
  const number = Number(value);
  return Number.isSafeInteger(number) ? number : value;
}

export function fitsInt64(value: bigint): boolean {
  return value >= -0x8000000000000000n && value <= 0xffffffffffffffffn;
}

type Tagged = { readonly [Symbol.toStringTag]?: string };

// The tests below also accept values from another realm, such as a test runner's sandbox.

/** The first test is the quick one. An iterator's `constructor` is also Object, but it has a tag. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  if (value.constructor === Object && (value as Tagged)[Symbol.toStringTag] === undefined) return true;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function builtinTag(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value) && (value instanceof Uint8Array || builtinTag(value) === "Uint8Array");
}

export function isDate(value: unknown): value is Date {
  return value instanceof Date || (typeof value === "object" && builtinTag(value) === "Date");
}
