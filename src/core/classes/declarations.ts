import type { Class, Descriptor, Stated } from "../types/descriptor.js";
import type { ClassOptions } from "../types/options.js";
import { areAlike } from "./alike.js";

// What classes say of themselves, and what others say of them. What that adds up to is in meaning.ts.

/** What one class says of itself, without what it inherits. */
export interface Declaration {
  /** `order` is the place in the source, since decorators do not run in that order. */
  readonly fields: { readonly name: string; readonly type: Descriptor; readonly order: number }[];
  options?: ClassOptions;
  /** Whether it is the base that `Model` makes, which stands for the class that extends it. */
  isModel?: true;
}

/** What `t.class(Class, fields)` has said of one class, summed up so that the order of the calls does not show. */
export interface Outside {
  readonly class: Class;
  readonly count: number;
  /** How many of them are no repeat of an earlier one. */
  readonly distinct: number;
  readonly names: ReadonlySet<string>;
  /** Up to two of the declarations that have all those names. */
  readonly fullest: readonly Stated[];
}

interface Registry {
  /** By prototype. They are kept apart so that a class that isn't ours stays untouched. */
  readonly outside: WeakMap<object, Outside>;
  /** The classes whose declarations something has been worked out from. */
  consulted: WeakSet<object>;
  revision: number;
}

// These are shared by name, so that a class works with every copy of this package in a program.
const DECLARATION = Symbol.for("bytefold.declaration");
const REGISTRY = Symbol.for("bytefold.classes");
export const METADATA: symbol = Symbol.metadata ?? Symbol.for("Symbol.metadata");

function own<T>(holder: object | undefined, key: symbol): T | undefined {
  return holder && Object.hasOwn(holder, key) ? (holder as Record<symbol, T>)[key] : undefined;
}

const registry: Registry = own(globalThis, REGISTRY) ?? {
  outside: new WeakMap(),
  consulted: new WeakSet(),
  revision: 0,
};
Reflect.defineProperty(globalThis, REGISTRY, { value: registry });

/** A class is nearly always declared before it is used, and then nothing has to be forgotten. */
function beforeChange(target: object): void {
  if (!registry.consulted.has(target)) return;
  registry.consulted = new WeakSet();
  registry.revision++;
}

/** Keeps what `make` gives until a class that has been consulted is declared anew. Every cache of types goes through this. */
export function memoizeUntilRedeclared<T>(make: () => T): () => T {
  let revision = -1;
  let value: T;
  return () => {
    if (revision !== registry.revision) {
      const before = registry.revision;
      value = make();
      revision = before;
    }
    return value;
  };
}

/** The declaration to add to: on a class, or on the metadata object that standard decorators get in its place. */
export function declarationOn(holder: object): Declaration {
  beforeChange(holder);
  if (!Object.hasOwn(holder, DECLARATION)) Object.defineProperty(holder, DECLARATION, { value: { fields: [] } });
  return own(holder, DECLARATION) as Declaration;
}

export function ownDeclaration(target: Class): Declaration | undefined {
  return own(target, DECLARATION) ?? own(own(target, METADATA), DECLARATION);
}

export function outsideOf(prototype: object): Outside | undefined {
  return registry.outside.get(prototype);
}

/** To be called for each class and prototype that a cached result depends on. */
export function trackDependency(...holders: object[]): void {
  for (const holder of holders) registry.consulted.add(holder);
}

export function addOutside(target: Class, stated: Stated): void {
  beforeChange(target.prototype);
  const known = outsideOf(target.prototype);
  const names = new Set([...(known?.names ?? []), ...stated.fields.keys()]);
  // A declaration that is made again takes the place of the earlier one.
  const others = known?.fullest.filter((other) => !areAlike(other, stated)) ?? [];
  const fullest = [...others, stated].filter(({ fields }) => fields.size === names.size).slice(0, 2);
  const count = (known?.count ?? 0) + 1;
  const distinct = known ? known.distinct + 1 - (known.fullest.length - others.length) : 1;
  registry.outside.set(target.prototype, { class: target, count, distinct, names, fullest });
}
