import { reserveTable } from "../../../formats/memory/containers.js";
import { memory } from "../../../formats/memory/guard.js";
import { builtinTag, isPlainObject, setKey } from "../../../formats/tree.js";
import { hostGlobal } from "../../core/errors/errors.js";
import { Mismatch } from "../../core/types/descriptor.js";

/** A sort of value that is written as a mark. What the mark holds is a lossless value again. */
export interface Kind {
  readonly name: string;
  /** What the mark holds. */
  content(value: never): unknown;
  /** For a kind that can be on a cycle: an empty value, which `read` then fills. */
  shell?(): object;
  read(content: unknown, shell: never): unknown;
}

export function expectThat(holds: boolean, name: string): asserts holds {
  if (!holds) throw new Mismatch(`the mark "${name}" holds something else`);
}

function listsIn(content: unknown, length: number, name: string): Property[] {
  expectThat(Array.isArray(content) && content.every((item) => Array.isArray(item) && item.length === length), name);
  return content;
}

type Property = readonly [key: unknown, part: unknown, isEnumerable?: unknown];

/** They are defined and not set, so that no setter runs and no prototype is touched. */
function defineAll<T extends object>(target: T, properties: Iterable<Property>, name: string): T {
  let size = 0;
  for (const property of properties) {
    const [key, value, isEnumerable] = property;
    expectThat(typeof key === "string", name);
    size = memory.beforeEntry(target, size, key);
    Object.defineProperty(target, key, {
      value,
      enumerable: property.length < 3 || isEnumerable === true,
      writable: true,
      configurable: true,
    });
  }
  return target;
}

/** One at a time, since a list of them all could fill the heap. */
function* entriesIn(content: unknown, name: string, except?: string): Iterable<Property> {
  expectThat(isPlainObject(content), name);
  for (const key of Object.keys(content)) if (key !== except) yield [key, content[key]];
}

function ownProperties(value: object): Record<string, unknown> {
  const properties = {};
  for (const [key, part] of Object.entries(value)) setKey(properties, key, part);
  return properties;
}

/** Objects that are their own enumerable properties. */
export function objectKind(name: string, prototype: object | null): Kind {
  return {
    name,
    content: ownProperties,
    shell: () => Object.create(prototype),
    read: (content, object: object) => defineAll(object, entriesIn(content, name), name),
  };
}

/** An error is its own properties, each as its name, its value and whether it is enumerable. */
export function errorKind(name: string, Class: CallableFunction): Kind {
  return {
    name,
    content: (error: Record<string, unknown>) =>
      Object.getOwnPropertyNames(error).map((key) => [
        key,
        error[key],
        Object.prototype.propertyIsEnumerable.call(error, key),
      ]),
    shell() {
      // The class's own constructor may want arguments.
      const error: Error = Reflect.construct(Error, [], Class);
      Reflect.deleteProperty(error, "stack");
      return error;
    },
    read: (content, error: Error) => defineAll(error, listsIn(content, 3, name), name),
  };
}

const AS_ERROR = errorKind("DOMException", Error);

function domException(message?: string, name?: string): DOMException {
  const error = new (hostGlobal("DOMException"))(message, name);
  Reflect.deleteProperty(error, "stack");
  return error;
}

/** It has the form of an error, with the name and the message that it keeps within. */
export const DOM_EXCEPTION: Kind = {
  name: AS_ERROR.name,
  content: (error: DOMException) => [
    ...(["name", "message"] as const).flatMap((key) => (Object.hasOwn(error, key) ? [] : [[key, error[key], false]])),
    ...(AS_ERROR.content(error as never) as Property[]),
  ],
  shell: domException,
  read(content, shell) {
    const properties = listsIn(content, 3, AS_ERROR.name);
    const [message, name] = ["message", "name"].map((wanted) => {
      const part = properties.find(([key]) => key === wanted)?.[1];
      return typeof part === "string" ? part : undefined;
    });
    const error = domException(message, name);
    // An object may refer to the shell already. That was made before its name was known, so it gets own properties.
    if (properties.some(([, part]) => typeof part === "object" && part !== null))
      return defineAll(shell, [["code", error.code, false], ...properties], AS_ERROR.name);
    const isWithin = ([key, part, isEnumerable]: Property): boolean =>
      !isEnumerable && (key === "name" || key === "message") && error[key] === part;
    const outside = properties.filter((one) => !isWithin(one));
    return defineAll(error, outside, AS_ERROR.name);
  },
};

const SET: Kind = {
  name: "Set",
  content: (set: Set<unknown>) => [...set],
  shell: () => new Set(),
  read(content, set: Set<unknown>) {
    expectThat(Array.isArray(content), "Set");
    reserveTable(content.length);
    for (const item of content) set.add(item);
    return set;
  },
};

const MAP: Kind = {
  name: "Map",
  content: (map: Map<unknown, unknown>) => [...map],
  shell: () => new Map(),
  read(content, map: Map<unknown, unknown>) {
    const pairs = listsIn(content, 2, "Map");
    reserveTable(pairs.length);
    for (const [key, item] of pairs) map.set(key, item);
    expectThat(map.size === pairs.length, "Map");
    return map;
  },
};

const LAST_INDEX = 2 ** 32 - 2;

const isIndexFrom = (least: number, key: string): boolean =>
  Number(key) >= least && Number(key) <= LAST_INDEX && String(Number(key) >>> 0) === key;

/** An array with holes, or with other properties than its items. */
export const SPARSE: Kind = {
  name: "Array",
  content: (list: unknown[]) => ({ ...ownProperties(list), length: list.length }),
  shell() {
    // Having had so high an index, it takes no memory for its length.
    const list: unknown[] = [];
    list[LAST_INDEX] = 0;
    Reflect.deleteProperty(list, LAST_INDEX);
    return list;
  },
  read(content, list: unknown[]) {
    expectThat(isPlainObject(content), "Array");
    const { length } = content;
    expectThat(typeof length === "number" && length === length >>> 0, "Array");
    defineAll(list, entriesIn(content, "Array", "length"), "Array");
    expectThat(!Object.keys(content).some((key) => isIndexFrom(length, key)), "Array");
    list.length = length;
    return list;
  },
};

/** A plain object with a key that the format cannot hold. */
export const PAIRS: Kind = {
  name: "Object",
  content: Object.entries,
  shell: () => ({}),
  read: (content, object: object) => defineAll(object, listsIn(content, 2, "Object"), "Object"),
};

const BOXED: Kind = {
  name: "Boxed",
  content: (box: object) => box.valueOf(),
  read(content) {
    expectThat(content !== undefined && typeof content !== "object", "Boxed");
    return Object(content);
  },
};

export const NO_PROTOTYPE: Kind = objectKind("NullPrototype", null);

const ERRORS = [Error, AggregateError, EvalError, RangeError, ReferenceError, SyntaxError, TypeError, URIError];

export const CONTAINERS: readonly Kind[] = [
  ...[SET, MAP, SPARSE, PAIRS, BOXED, NO_PROTOTYPE, DOM_EXCEPTION],
  ...ERRORS.map((Class) => errorKind(Class.name, Class)),
];

/** The name of the mark for an instance of a built-in class. That of a subclass is no mark's name. */
export function builtInName(value: object): string | undefined {
  const tag = builtinTag(value);
  const name: unknown = Object.getPrototypeOf(value).constructor?.name;
  if (tag === "Error") return ERRORS.find((Class) => Class.name === name)?.name;
  if (tag === "Uint8Array" && name === "Buffer") return name;
  if (tag.startsWith("Temporal.")) return tag;
  if (name !== tag || tag === "Object") return undefined;
  return /^(?:Number|String|Boolean|BigInt)$/.test(tag) ? BOXED.name : tag;
}
