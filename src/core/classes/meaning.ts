import type { Path } from "../errors/errors.js";
import { DefinitionError } from "../errors/errors.js";
import { definitionError } from "../errors/report.js";
import type { Class, ClassDescriptor, Descriptor, Stated } from "../types/descriptor.js";
import { Mismatch } from "../types/descriptor.js";
import type { Declaration } from "./declarations.js";
import { addOutside, memoizeUntilRedeclared, outsideOf, ownDeclaration, trackDependency } from "./declarations.js";
import type { Hooked } from "./hooked.js";
import { hookedType } from "./hooked.js";
import { fromTree, toTree } from "./hooks.js";
import { className, lineageOf, parentOf, prototypesFrom } from "./lineage.js";

// Resolves a class to its type. The result depends on the declarations alone, so it can be cached.

const meanings = memoizeUntilRedeclared(() => new WeakMap<object, Descriptor>());

function statedBy({ fields, options = {} }: Declaration): Stated {
  const ordered = [...fields].sort((a, b) => a.order - b.order);
  return { fields: new Map(ordered.map(({ name, type }) => [name, type])), options };
}

/** The base that `Model` made for this very class, if it has one. */
function modelOf(target: Class): Declaration | undefined {
  const parent = parentOf(target);
  const declaration = parent && ownDeclaration(parent);
  return declaration?.isModel ? declaration : undefined;
}

/** Whether the class's declaration is whole, so that no field can still be added. */
export function isComplete(target: Class): boolean {
  const declaration = ownDeclaration(target);
  return declaration ? declaration.options !== undefined : modelOf(target) !== undefined;
}

/** What a class states, with what it inherits. */
function extended(target: Class, stated: Stated, without: ReadonlySet<string> = new Set()): Stated {
  const base = shapeOf(parentOf(target), stated);
  // A parent's `construct` function would make an instance of the parent. A model's is the class's own.
  const { options } = base && !modelOf(target) ? withoutConstructFunction(base) : (base ?? {});
  const fields = [...(base?.fields ?? [])].filter(([name]) => !without.has(name));
  return { fields: new Map([...fields, ...stated.fields]), options: { ...options, ...stated.options } };
}

/** All the fields and options of a class, for itself or for the subclass that states `subclass`. */
function shapeOf(target: Class | undefined, subclass?: Stated): Stated | undefined {
  if (!target) return undefined;
  trackDependency(target, target.prototype);
  const declaration = ownDeclaration(target);
  if (declaration) return extended(target, statedBy(declaration));
  const outside = outsideOf(target.prototype);
  if (!outside) {
    const base = shapeOf(parentOf(target), subclass);
    return base && (modelOf(target) ? base : withoutConstructFunction(base));
  }
  const [fullest, rival] = outside.fullest;
  if ((subclass ? outside.count : outside.distinct) === 1) return extended(target, fullest as Stated);
  const several = `class ${className(target)} has several t.class() types`;
  if (!subclass) throw new Mismatch(`${several}; pass the one that you mean`);
  if ([...outside.names].every((name) => subclass.fields.has(name))) return shapeOf(parentOf(target), subclass);
  if (fullest && !rival) return extended(target, fullest);
  throw new Mismatch(`${several}, and no single one has all their fields to pass on; declare them all on the subclass`);
}

function withoutConstructFunction({ fields, options: { construct, ...options } }: Stated): Stated {
  return { fields, options: typeof construct === "string" ? { ...options, construct } : options };
}

/** If `stated` picks some of a model's fields and adds none, these are the rest, which must not be inherited back. */
function leftOutOfModel(target: Class, { fields }: Stated): Set<string> {
  const names = modelOf(target)?.fields.map(({ name }) => name) ?? [];
  const leftOut = new Set(names.filter((name) => !fields.has(name)));
  if (leftOut.size === 0 || leftOut.size === names.length) return new Set();
  const declared = [...names, ...(ownDeclaration(target)?.fields.map(({ name }) => name) ?? [])];
  return [...fields.keys()].every((name) => declared.includes(name)) ? leftOut : new Set();
}

/** The type that `t.class(Class, fields)` gives. What it inherits is looked up when it is used. */
export function declareFromOutside(target: Class, stated: Stated): Descriptor {
  // A subset of a model's fields is not registered, so that the class keeps its full type.
  if (leftOutOfModel(target, stated).size === 0) addOutside(target, stated);
  return { kind: "class", class: target, stated };
}

/** The fields that are declared between a class and the ancestor from which it has its `[toTree]`. */
function fieldsAddedAfterToTree(target: Class): (readonly [string, Descriptor | undefined])[] {
  const lineage = lineageOf(target);
  const below = lineage.slice(
    0,
    Math.max(
      lineage.findIndex(({ prototype }) => Object.hasOwn(prototype, toTree)),
      0,
    ),
  );
  for (const at of below) trackDependency(at, at.prototype);
  return below.flatMap((at) => {
    const { names = [], fullest = [] } = outsideOf(at.prototype) ?? {};
    const own = ownDeclaration(at)?.fields.map(({ name, type }) => [name, type] as const);
    return own ?? [...names].map((name) => [name, fullest[0]?.fields.get(name)] as const);
  });
}

function resolve(target: Hooked, stated: Stated | undefined): Descriptor | undefined {
  if (!stated && target.prototype[toTree]) return hookedType(target, fieldsAddedAfterToTree(target));
  const shape = stated ? extended(target, stated, leftOutOfModel(target, stated)) : shapeOf(target);
  return shape && { kind: "object", class: target, ...shape };
}

/** The type of a class, or undefined if neither it nor a parent is declared. Throws a Mismatch if it has several. */
function meaningOf(target: Class, stated?: Stated): Descriptor | undefined {
  const known = meanings().get(stated ?? target);
  const type = known ?? resolve(target, stated);
  if (type && !known) meanings().set(stated ?? target, type);
  return type;
}

/** What a class stands for where a type is expected. */
export function typeOfClass({ class: target, stated }: ClassDescriptor, path: Path): Descriptor {
  const { prototype, [fromTree]: reads } = target as Hooked;
  if (!stated && !prototype[toTree] !== !reads) {
    throw new DefinitionError(`class ${className(target)} needs both a [toTree] method and a static [fromTree]`);
  }
  try {
    const type = meaningOf(target, stated);
    if (type) return type;
  } catch (error) {
    throw error instanceof Mismatch ? definitionError(error.message, path) : error;
  }
  throw definitionError(whyUndeclared(target), path);
}

/** The classes of the objects that have this prototype, nearest first. */
export function classesOf(prototype: object): Class[] {
  return prototypesFrom(prototype).flatMap((at) => {
    trackDependency(at);
    const target: unknown = outsideOf(at)?.class ?? (Object.hasOwn(at, "constructor") ? at.constructor : undefined);
    return typeof target === "function" && target.prototype ? [target as Class] : [];
  });
}

/** The type by which untyped instances are written. They are never read back as their class, so a lone `[toTree]` will do. */
export function typeOfInstances(classes: readonly Class[]): Descriptor | undefined {
  for (const target of classes) {
    const type = meaningOf(target);
    if (type) return type;
  }
  return undefined;
}

const SUGGESTED_TYPES = new Map(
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

function whyUndeclared(target: Class): string {
  const name = className(target);
  const meant = SUGGESTED_TYPES.get(name);
  if (meant) return `${name} is not a type; use t.${meant}`;
  if (!String(target).startsWith("class") && /^[a-z]/.test(name)) return "a function is not a type; call it";
  return `class ${name} is not declared; use @serializable() and @field(), Model() or t.class(${name}, fields)`;
}
