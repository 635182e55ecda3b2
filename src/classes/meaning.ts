import { DefinitionError } from "../errors/errors.js";
import { remembered } from "../support/remembered.js";
import { type Class, type Descriptor, type Fields, Mismatch, type ObjectDescriptor } from "../types/descriptor.js";
import type { ClassOptions } from "../types/options.js";
import { ANY } from "../types/shorthands.js";
import { fromTree, toTree } from "./hooks.js";

/** What one class says of itself, without what it inherits. */
interface Declaration {
  /** `order` is the place in the source, since decorators do not run in that order. */
  readonly fields: { readonly name: string; readonly type: Descriptor; readonly order: number }[];
  options?: ClassOptions;
  /** Whether it is the base that `Model` makes, which stands for the class that extends it. */
  isModel?: true;
}

/** Shared by name, so that a class works with every copy of this package in a program. */
const DECLARATION = Symbol.for("bytefold.declaration");
export const METADATA: symbol = Symbol.metadata ?? Symbol.for("Symbol.metadata");

/** Types made by `t.class(Ctor, fields)`, kept apart so that a class that isn't ours stays untouched. */
const outsideTypes = new WeakMap<Class, ObjectDescriptor | "several">();
const ownTypes = new WeakMap<Class, Descriptor>();

function own<T>(holder: object | undefined, key: symbol): T | undefined {
  return holder && Object.hasOwn(holder, key) ? (holder as Record<symbol, T>)[key] : undefined;
}

/** The declaration on a class, or on the metadata object that standard decorators get in its place. */
export function declarationOn(holder: object): Declaration {
  // The caller is about to change it.
  ownTypes.delete(holder as Class);
  if (!Object.hasOwn(holder, DECLARATION)) Object.defineProperty(holder, DECLARATION, { value: { fields: [] } });
  return own(holder, DECLARATION) as Declaration;
}

function ownDeclaration(target: Class): Declaration | undefined {
  return own(target, DECLARATION) ?? own(own(target, METADATA), DECLARATION);
}

function parentOf(target: Class): Class | undefined {
  const parent: unknown = Object.getPrototypeOf(target);
  return typeof parent === "function" && parent.prototype ? (parent as Class) : undefined;
}

export function className(target: Class): string {
  return target.name || "(anonymous)";
}

/** Whether the class itself, not just a parent, has been declared. */
function declaresItself(target: Class): boolean {
  return ownDeclaration(target) !== undefined || outsideTypes.has(target) || Object.hasOwn(target.prototype, toTree);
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

/** Whether the class's declaration is whole, so that no field can still be added. */
export function isComplete(target: Class): boolean {
  const declaration = ownDeclaration(target);
  const parent = parentOf(target);
  return declaration ? declaration.options !== undefined : parent !== undefined && !!ownDeclaration(parent)?.isModel;
}

function extend(target: Class, fields: Fields, options: ClassOptions = {}): ObjectDescriptor {
  const parent = parentOf(target);
  const base = parent && objectType(parent);
  const { construct, ...inherited }: ClassOptions = base?.options ?? {};
  return {
    kind: "object",
    class: target,
    fields: new Map([...(base?.fields ?? []), ...fields]),
    // A parent's `construct` function would make an instance of the parent.
    options: { ...inherited, ...(typeof construct === "string" && { construct }), ...options },
  };
}

function objectType(target: Class): ObjectDescriptor | undefined {
  const declaration = ownDeclaration(target);
  if (declaration) {
    const fields = [...declaration.fields].sort((a, b) => a.order - b.order);
    return extend(target, new Map(fields.map(({ name, type }) => [name, type])), declaration.options);
  }
  const outside = outsideTypes.get(target);
  if (outside) return outside === "several" ? undefined : outside;
  const parent = parentOf(target);
  return parent && objectType(parent) && extend(target, new Map());
}

export function declareFromOutside(target: Class, fields: Fields, options: ClassOptions): ObjectDescriptor {
  const type = extend(target, fields, options);
  outsideTypes.set(target, outsideTypes.has(target) ? "several" : type);
  if (!ownDeclaration(target)) ownTypes.delete(target);
  return type;
}

type Hooked = Class<{ [toTree]?(): unknown }> & { [fromTree]?(tree: unknown): unknown };

function hookedType(target: Hooked): Descriptor | undefined {
  if (!target.prototype[toTree]) return undefined;
  const conversion = {
    name: `an instance of ${className(target)}`,
    is: (value: unknown): boolean => value instanceof target,
    encode(value: Hooked["prototype"]): unknown {
      const problem = subclassProblem(target, value);
      if (problem) throw new Mismatch(problem);
      return value[toTree]?.();
    },
    decode: (tree: unknown): unknown => target[fromTree]?.(tree),
  };
  return { kind: "custom", wire: ANY, conversion };
}

/**
 * The type of a class, with all that it inherits, or undefined if neither it nor a parent is declared.
 * An untyped value is never read back as its class, so for `"writing"` a lone `[toTree]` will do.
 */
export function typeOfClass(target: Hooked, use: "writing" | "both" = "both"): Descriptor | undefined {
  if (use === "both" && !target.prototype[toTree] !== !target[fromTree]) {
    throw new DefinitionError(`class ${className(target)} needs both a [toTree] method and a static [fromTree]`);
  }
  const type = ownTypes.get(target) ?? hookedType(target) ?? objectType(target);
  return type && remembered(ownTypes, target, () => type);
}

const MEANT = new Map(
  Object.entries({
    Array: "array",
    Set: "set",
    Map: "map",
    Object: "any",
    URL: "url",
    RegExp: "regexp",
    Buffer: "bytes",
  }),
);

export function whyUndeclared(target: Class): string {
  const name = className(target);
  if (outsideTypes.has(target)) return `class ${name} has several t.class() types; pass the one that you mean`;
  const meant = MEANT.get(name);
  if (meant) return `${name} is not a type; use t.${meant}`;
  if (!String(target).startsWith("class") && /^[a-z]/.test(name)) return "a function is not a type; call it";
  return `class ${name} is not declared; use @serializable() and @field(), Model() or t.class(${name}, fields)`;
}
