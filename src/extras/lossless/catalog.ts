import { builtinTag, isPlainObject } from "../../../formats/tree.js";
import { mayHidePrivateState } from "../../core/classes/hidden-state.js";
import { typeOfInstances } from "../../core/classes/meaning.js";
import { DefinitionError } from "../../core/errors/errors.js";
import type { Class, ClassDescriptor, Descriptor } from "../../core/types/descriptor.js";
import { descriptorOf, unmodified } from "../../core/types/shorthands.js";
import { temporalOf } from "../../core/types/temporal.js";
import { builtInName, CONTAINERS, DOM_EXCEPTION, errorKind, type Kind, NO_PROTOTYPE, objectKind } from "./kinds.js";
import { hostTemporal, LEAVES, type Leaf } from "./leaves.js";

const BUILT_IN = new Map<string, Leaf>([...CONTAINERS, ...LEAVES].map((kind) => [kind.name, kind]));

const COMMONEST = Object.entries({ Date, Map, Set });

function isDeclared({ class: target, stated }: ClassDescriptor): boolean {
  try {
    return stated !== undefined || typeOfInstances([target]) !== undefined;
  } catch {
    // It has several types, which planning it reports.
    return true;
  }
}

/** All that the marks of one lossless type may name. */
export class Catalog {
  /** The types that write and read their own values. */
  readonly listed = new Map<string, Descriptor>();
  private readonly kinds = new Map(BUILT_IN);
  /** A kind, or the name of a listed type. */
  private readonly byPrototype = new Map<object | null, Leaf | string>([[null, NO_PROTOTYPE]]);
  private readonly tests: [name: string, is: (value: unknown) => boolean][] = [];

  constructor(types: Readonly<Record<string, unknown>>) {
    for (const [name, type] of Object.entries(types)) {
      // This one name is free for a program's own type, which then has the mark to itself.
      if (name === DOM_EXCEPTION.name) this.kinds.delete(name);
      else if (BUILT_IN.has(name))
        throw new DefinitionError(`the name "${name}" is taken by a built-in type; choose another`);
      this.add(name, descriptorOf(type, `"${name}" of the option "types"`));
    }
    // The commonest are found at once, unless a listed type may claim them.
    for (const [name, { prototype }] of this.tests.length > 0 ? [] : COMMONEST)
      if (!this.byPrototype.has(prototype)) this.byPrototype.set(prototype, BUILT_IN.get(name) as Leaf);
  }

  named(name: unknown): Kind | undefined {
    return this.kinds.get(name as string);
  }

  /** How an object is written that is no plain one and no array: by a kind, by a listed type of this name, or not at all. */
  of(value: object): Leaf | string | undefined {
    const known = this.byPrototype.get(Object.getPrototypeOf(value)) ?? this.tests.find(([, is]) => is(value))?.[0];
    if (known) return known;
    const name = builtInName(value) ?? "";
    const kind = BUILT_IN.get(name);
    return kind !== this.kinds.get(name) || (name.startsWith("Temporal.") && !hostTemporal()) ? undefined : kind;
  }

  private add(name: string, type: Descriptor): void {
    const core = unmodified(type);
    if (core.kind === "class" && builtinTag(core.class.prototype).startsWith("Temporal.")) {
      this.add(name, temporalOf(core.class as never));
    } else if (core.kind === "class" && !isDeclared(core)) {
      const kind = undeclaredKind(name, core.class);
      this.kinds.set(name, kind);
      this.byPrototype.set(core.class.prototype, kind);
    } else {
      if (core.kind === "class") this.byPrototype.set(core.class.prototype, name);
      else if (core.kind === "custom" && core.conversion.is) this.tests.push([name, core.conversion.is]);
      else
        throw new DefinitionError(`"${name}" of the option "types" must be a class, or a custom type with an \`is\``);
      this.listed.set(name, type);
    }
  }
}

/** Whether listing the value's class would have it written. */
export function canListClassOf(value: object): boolean {
  try {
    return new Catalog({ Listed: value.constructor }).of(value) !== undefined;
  } catch {
    return false;
  }
}

/** The built-ins that a blank object does not show by its tag. The last is the parent of all typed arrays. */
const UNTAGGED = [Array, Date, RegExp, Number, String, Boolean, Object.getPrototypeOf(Uint8Array)];

/** A class with no declaration is its own properties, if they are all that it has. */
function undeclaredKind(name: string, Class: Class): Kind {
  const blank: object = Object.create(Class.prototype);
  const isError = blank instanceof Error;
  const extendsBuiltIn = UNTAGGED.some((base) => blank instanceof base) || builtinTag(blank) !== "Object";
  if (extendsBuiltIn || mayHidePrivateState(blank) || isPlainObject(blank))
    throw new DefinitionError(
      `the state of "${name}" is not in its own properties; declare the class, or list a custom type for it`,
    );
  return isError ? errorKind(name, Class) : objectKind(name, Class.prototype);
}
