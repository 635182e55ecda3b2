import { addEntry } from "../../../formats/memory/containers.js";
import { isPlainObject, setKey } from "../../../formats/tree.js";
import type { ObjectPlan } from "../plan/plan.js";
import { VERSION_KEY } from "../plan/plan.js";

type Container = Record<string, unknown>;

const ON_VALUE = Symbol("on the value");

/**
 * The other keys that a value was read with. An instance has properties that must stay private, so only
 * these are written again. One that would replace a field or a member is held here, and not on the value.
 */
const readWith = new WeakMap<object, Map<string, unknown>>();

/** The keys of an object beyond its fields, where its type keeps them. Both engines go through this. */
export class OtherKeys {
  /** The keys that never count as other ones. */
  readonly reserved: ReadonlySet<string | undefined>;
  private readonly names: readonly string[];
  private readonly isName: ReadonlySet<string>;

  constructor(private readonly plan: ObjectPlan) {
    const { fields, tag, rest } = plan;
    this.reserved = new Set([VERSION_KEY, tag?.key, ...fields.map(({ key }) => key), ...(rest?.leftOut ?? [])]);
    this.names = fields.map(({ name }) => name);
    this.isName = new Set(this.names);
  }

  /** Puts what has been read, as keys and values in turn, on the object that the fields have made. */
  keep(object: Container, entries: readonly unknown[] | undefined): Container {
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
      const isTaken = isMember || this.isName.has(key);
      if (!isTaken) size = addEntry(object, size, key, value);
      if (isTaken || target) kept = (kept ?? new Map()).set(key, isTaken ? value : ON_VALUE);
    }
    if (kept) readWith.set(object, kept);
    return object;
  }

  /** A value's other keys with what each holds, if it has any. */
  of(value: Container): Container | undefined {
    let others: Container | undefined;
    const kept = readWith.get(value);
    if (kept) {
      others = {};
      for (const [key, item] of kept) setKey(others, key, item === ON_VALUE ? value[key] : item);
    }
    if (!isPlainObject(value)) return others;
    let next = 0;
    for (const key in value) {
      if (key === this.names[next]) next++;
      else if (!this.isName.has(key) && Object.hasOwn(value, key)) {
        others ??= {};
        setKey(others, key, value[key]);
      }
    }
    return others;
  }

  /** Whether a key that a value has is left out in silence. */
  isDropped(key: string): boolean {
    return key === this.plan.tag?.key || this.plan.rest?.leftOut.has(key) === true;
  }
}

function forget(object: Container): void {
  const kept = readWith.get(object);
  if (!kept) return;
  for (const [key, item] of kept) if (item === ON_VALUE) Reflect.deleteProperty(object, key);
  readWith.delete(object);
}
