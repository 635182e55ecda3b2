import { memoizeUntilRedeclared } from "../classes/declarations.js";
import { remembered } from "../support/remembered.js";
import { WeakTrie } from "../support/weak-trie.js";
import type { Descriptor } from "../types/descriptor.js";
import type { Settings } from "../types/options.js";
import { descriptorOf } from "../types/shorthands.js";
import type { Plan } from "./plan.js";

/** `isUntyped` holds for the declared instances within a shared untyped value, which will be read as plain data. */
type Inner = Settings & { readonly isUntyped?: boolean };
type Values = Required<Omit<Inner, "converters">>;
type Converters = ReadonlyMap<Descriptor, Descriptor>;

const DEFAULTS: Values = {
  naming: "keep",
  omitNull: false,
  unknownKeys: "ignore",
  missing: "error",
  coerce: false,
  validate: true,
  layout: "map",
  dates: "native",
  shared: false,
  isUntyped: false,
};
const NAMES = Object.keys(DEFAULTS) as (keyof Values)[];

const keysOf = (values: Values, converters: Converters): unknown[] => [
  ...NAMES.map((name) => values[name]),
  ...[...converters].flat(),
];

/** The settings in force at one place in a type. Equal scopes are one object, so that recursion ends. */
export class Scope {
  private readonly plansByTag = memoizeUntilRedeclared(() => new Map<string, WeakMap<Descriptor, Plan>>());
  /** The plans for untyped instances, by their prototype. */
  readonly instancePlans: () => WeakMap<object, Plan | null> = memoizeUntilRedeclared(() => new WeakMap());

  private constructor(
    readonly values: Values,
    readonly converters: Converters,
    private readonly family: WeakTrie<Scope>,
    /** What holds for all the scopes of one call. */
    readonly call: { hasGraph: boolean },
  ) {}

  static root(settings: Settings = {}): Scope {
    return new Scope(DEFAULTS, new Map(), new WeakTrie(), { hasGraph: false }).within(settings);
  }

  /** The plans made in this scope that write this union tag. */
  plans(tag: string): WeakMap<Descriptor, Plan> {
    return remembered(this.plansByTag(), tag, () => new WeakMap());
  }

  within(settings: Inner): Scope {
    if (!settings.converters && NAMES.every((name) => settings[name] === undefined)) return this;
    const values = Object.fromEntries(NAMES.map((name) => [name, settings[name] ?? this.values[name]])) as Values;
    const converters = new Map(this.converters);
    for (const [type, replacement] of settings.converters ?? []) {
      converters.set(descriptorOf(type, "a converter's type"), descriptorOf(replacement, "a converter's replacement"));
    }
    return this.find(values, converters);
  }

  /** A replacement may be built on the type that it replaces. */
  withoutConverter(type: Descriptor): Scope {
    return this.find(this.values, new Map([...this.converters].filter(([key]) => key !== type)));
  }

  private find(values: Values, converters: Converters): Scope {
    // The scope that a family starts with joins it only now, since most types need no other.
    this.family.at(keysOf(this.values, this.converters)).value ??= this;
    const node = this.family.at(keysOf(values, converters));
    node.value ??= new Scope(values, converters, this.family, this.call);
    return node.value;
  }
}
