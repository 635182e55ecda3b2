import { tooManyDigits } from "./fault.js";

/** The plain data that stands between types and formats. */
export type Tree = null | boolean | number | bigint | string | Uint8Array | Date | Tree[] | TreeMap;

export interface TreeMap {
  [key: string]: Tree;
}

export type Properties = Record<string | number, unknown>;

/** A walk that calls itself can go so deep on any host's stack. */
export const USUAL_DEPTH = 256;

/** A scalar whose text says more than its value, left for the target type to settle. */
export abstract class Spelled {
  /** What the scalar is when no type asks for something else. */
  abstract readonly value: string | number | bigint | boolean;
  /** Undefined where a migration has made it unknowable. */
  abstract readonly text: string | undefined;
  /** Whether the text may stand for a string, as it may in YAML but not in JSON. */
  abstract readonly mayBeString: boolean;
  /** For a string, what it is to a type that asks for a number. */
  declare readonly asNumber?: number | bigint | undefined;
}

/** A scalar with a tag that we don't know. Only `t.any` reads it, as its value. */
export class TaggedScalar extends Spelled {
  readonly mayBeString = true;
  readonly text: string;

  constructor(
    readonly tag: string,
    readonly value: Spelled["value"],
  ) {
    super();
    this.text = String(value);
  }
}

class Written extends Spelled {
  constructor(
    readonly text: string,
    readonly value: Spelled["value"],
    readonly mayBeString: boolean,
    override readonly asNumber?: Spelled["asNumber"],
  ) {
    super();
  }
}

/** Formats emit these only when asked to, so the public `Tree` type leaves them out. */
export function spelled(
  text: string,
  value: Spelled["value"],
  mayBeString: boolean,
  asNumber?: Spelled["asNumber"],
): Tree {
  return new Written(text, value, mayBeString, asNumber) as unknown as Tree;
}

/** What a scalar is when no type asks for something else. */
export function unwrapSpelling(scalar: unknown): unknown {
  return scalar instanceof Spelled ? scalar.value : scalar;
}

/** Dates and bytes are the scalars that can be changed. */
export function copyScalar(scalar: unknown): unknown {
  if (typeof scalar !== "object") return scalar;
  if (isBytes(scalar)) return new Uint8Array(scalar);
  return isDate(scalar) ? timestampAt(scalar.getTime(), nanosecondsOf(scalar)) : scalar;
}

class Adopting {
  constructor(object: object) {
    // biome-ignore lint/correctness/noConstructorReturn: a subclass then adds its private fields to that object.
    return object;
  }
}

/** Hides in a plain Date what its timestamp had beyond the millisecond. A WeakMap stalls at millions of them. */
class Precise extends Adopting {
  #nanoseconds = 0;

  static adopt(date: Date, nanoseconds: number): Date {
    if (nanoseconds > 0) new Precise(date).#nanoseconds = nanoseconds;
    return date;
  }

  static nanosecondsOf(date: Date): number {
    return #nanoseconds in date ? date.#nanoseconds : 0;
  }
}

export const timestampAt = (time: number, nanoseconds: number): Date => Precise.adopt(new Date(time), nanoseconds);
export const nanosecondsOf = (date: Date): number => Precise.nanosecondsOf(date);

/** Every object inherits `constructor`, `toString` and the like, which are not its data. */
export function isInherited(name: string): boolean {
  return name in Object.prototype;
}

/** `object[name]`, where what every object inherits does not count. */
export function propertyOf(object: object, name: string | number): unknown {
  const isAbsent = typeof name === "string" && isInherited(name) && !Object.hasOwn(object, name);
  return isAbsent ? undefined : (object as Record<string, unknown>)[name];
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

/** Reads an integer's text. The time that takes grows faster than its length, so the length is bounded. */
export function parseInteger(text: string, maxDigits: number = Number.POSITIVE_INFINITY): bigint {
  const signs = text[0] === "-" || text[0] === "+" ? 1 : 0;
  if (text.length - signs > maxDigits) throw tooManyDigits(maxDigits);
  return BigInt(text);
}

/** Whether the integer has more decimal digits than that. Hexadecimal ones are quick to count, and mostly settle it. */
export function hasMoreDigits(value: bigint, maxDigits: number): boolean {
  if (fitsInt64(value)) return false;
  const size = value < 0n ? -value : value;
  return size.toString(16).length * Math.log10(16) + 1 > maxDigits && size >= 10n ** BigInt(maxDigits);
}

/** Whether a bigint, or the text of one, is past the limit. It holds in both directions, so that what is written is read. */
export function exceedsDigits(input: unknown, maxDigits: number): boolean {
  if (typeof input === "bigint") return hasMoreDigits(input, maxDigits);
  return (
    typeof input === "string" &&
    input.length > maxDigits &&
    /^-?\d+$/.test(input) &&
    input.replace("-", "").length > maxDigits
  );
}

export function fitsInt64(value: bigint): boolean {
  return value >= -0x8000000000000000n && value <= 0xffffffffffffffffn;
}

type Tagged = { readonly [Symbol.toStringTag]?: string };

// The tests below also accept values from another realm, such as a test runner's sandbox.

/**
 * The one definition of a plain object: an object of no class. The first test is the quick one, which
 * generated code repeats in place. An iterator's `constructor` is also Object, but it has a tag.
 */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  if (value.constructor === Object && (value as Tagged)[Symbol.toStringTag] === undefined) return true;
  const prototype: object | null = Object.getPrototypeOf(value);
  if (prototype === null || Object.getPrototypeOf(prototype) === null) return true;
  return !namesClass(prototype) && isPlainObject(prototype) && builtinTag(value) === "Object";
}

export const isListOrMap = (tree: unknown): tree is Properties => Array.isArray(tree) || isPlainObject(tree);

/** The prototype of `process.env` has a constructor, but one that is native and has no name. */
function namesClass(prototype: object): boolean {
  if (!Object.hasOwn(prototype, "constructor")) return false;
  const maker: unknown = prototype.constructor;
  return typeof maker !== "function" || maker.name !== "" || !String(maker).endsWith("() { [native code] }");
}

/** How many scalars, lists and maps a tree holds, or else some number past `most`. */
export function countValues(tree: unknown, most: number): number {
  const pending = [tree];
  let count = 1;
  while (pending.length > 0 && count <= most) {
    const next = pending.pop();
    const parts = Array.isArray(next) ? next : isPlainObject(next) ? Object.values(next) : [];
    count += parts.length;
    if (count <= most) for (const part of parts) if (typeof part === "object") pending.push(part);
  }
  return count;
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

export function isValidDate(value: unknown): value is Date {
  return isDate(value) && !Number.isNaN(value.getTime());
}
