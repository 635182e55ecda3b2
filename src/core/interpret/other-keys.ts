import { mayBeIndex } from "../../../formats/key-order.js";
import { addEntry } from "../../../formats/memory/containers.js";
import type { Properties } from "../../../formats/tree.js";
import { isPlainObject, setKey } from "../../../formats/tree.js";
import type { ObjectPlan } from "../plan/plan.js";
import { VERSION_KEY } from "../plan/plan.js";

const ON_VALUE = Symbol("on the value");

/**
 * The other keys that a value was read with. An instance has properties that must stay private, so only
 * these are written again. One that would replace a field or a member is held here, and not on the value.
 */
const readWith = new WeakMap<object, Map<string, unknown>>();
let holdsAny = false;

/** The keys of an object beyond its fields, where its type keeps them. Both engines go through this. */
export class OtherKeys {
  /** The keys that never count as other ones. */
  readonly reserved: ReadonlySet<string | undefined>;
  readonly names: readonly string[];
  private readonly indexes: ReadonlyMap<string, number>;

  constructor(private readonly plan: ObjectPlan) {
    const { fields, tag, rest } = plan;
    this.reserved = new Set([VERSION_KEY, tag?.key, ...fields.flatMap(({ keys }) => keys), ...(rest?.leftOut ?? [])]);
    this.names = fields.map(({ name }) => name);
    this.indexes = new Map(this.names.map((name, index) => [name, index]));
  }

  /** Puts what has been read, as keys and values in turn, on the object that the fields have made. */
  keep(object: Properties, entries: readonly unknown[] | undefined): Properties {
    const { class: target, construct } = this.plan;
    // A constructor or a `construct` function may give an instance that an earlier message has filled.
    if (construct !== undefined) forget(object);
    if (!entries) return object;
    let kept: Map<string, unknown> | undefined;
    let size = 0;
    for (let at = 0; at < entries.length; at += 2) {
      const [key, value] = [entries[at] as string, entries[at + 1]];
      const isMember =
        target !== undefined && kept?.get(key) !== ON_VALUE && (key in object || !Object.isExtensible(object));
      const isTaken = isMember || this.indexes.has(key);
      if (!isTaken) size = addEntry(object, size, key, value);
      if (isTaken || target) kept = (kept ?? new Map()).set(key, isTaken ? value : ON_VALUE);
    }
    if (kept) readWith.set(object, kept);
    holdsAny ||= kept !== undefined;
    return object;
  }

  /** A value's other keys with what each holds, if it has any. */
  of(value: Properties): Properties | undefined {
    let others: Properties | undefined;
    const kept = this.held(value);
    if (kept) {
      others = {};
      for (const [key, item] of kept) setKey(others, key, item === ON_VALUE ? value[key] : item);
    }
    if (!isPlainObject(value)) return others;
    let next = 0;
    for (const key in value) {
      next = key === this.names[next] ? next + 1 : this.indexAfter(key);
      if (next === 0 && Object.hasOwn(value, key)) {
        others ??= {};
        setKey(others, key, value[key]);
      }
    }
    return others;
  }

  held(value: object): Map<string, unknown> | undefined {
    return holdsAny ? readWith.get(value) : undefined;
  }

  /** The index after that of the field with this name, or 0 if there is none. */
  indexAfter(name: string): number {
    return (this.indexes.get(name) ?? -1) + 1;
  }

  /** The keys to write of these, unless one needs a second look: it is reserved, or belongs before the fields. */
  plainKeys(others: Properties): string[] | undefined {
    const keys = Object.keys(others);
    const isPlain = (key: string): boolean => others[key] !== undefined && !this.reserved.has(key) && !mayBeIndex(key);
    return keys.every(isPlain) ? keys : undefined;
  }

  /** Whether a key that a value has is left out in silence. */
  isDropped(key: string): boolean {
    return key === this.plan.tag?.key || this.plan.rest?.leftOut.has(key) === true;
  }
}

function forget(object: Properties): void {
  const kept = readWith.get(object);
  if (!kept) return;
  for (const [key, item] of kept) if (item === ON_VALUE) Reflect.deleteProperty(object, key);
  readWith.delete(object);
}
