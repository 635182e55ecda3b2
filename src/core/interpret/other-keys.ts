import type { Native } from "../../../formats/format.js";
import { addEntry } from "../../../formats/memory/containers.js";
import { isPlainObject, setKey } from "../../../formats/tree.js";
import type { ObjectPlan } from "../plan/plan.js";
import { VERSION_KEY } from "../plan/plan.js";
import type { Step } from "./run.js";
import { mapWriter } from "./write/map.js";

type Container = Record<string, unknown>;

const ON_VALUE = Symbol("on the value");

/**
 * The other keys that a value was read with. An instance has properties that must stay private, so only
 * these are written again. One that would replace a field or a member is held here, and not on the value.
 */
const readWith = new WeakMap<object, Map<string, unknown>>();

function reservedKeys({ fields, tag, rest }: ObjectPlan): Set<string | undefined> {
  return new Set([VERSION_KEY, tag?.key, ...fields.map(({ key }) => key), ...(rest?.leftOut ?? [])]);
}

/** Adds a map's other keys to the object that `read` makes of it. */
export function keepingOthers(plan: ObjectPlan, read: Step, readOther: Step): Step {
  const reserved = reservedKeys(plan);
  const names = new Set(plan.fields.map(({ name }) => name));
  return (tree, run, depth) => {
    const object = read(tree, run, depth) as Container | undefined;
    if (!object) return undefined;
    // A `construct` function may give an instance that an earlier message has filled.
    for (const [key, item] of readWith.get(object) ?? []) if (item === ON_VALUE) Reflect.deleteProperty(object, key);
    readWith.delete(object);
    const kept = new Map<string, unknown>();
    let size = 0;
    for (const key of Object.keys(tree as object)) {
      const item = reserved.has(key) ? undefined : (tree as Container)[key];
      if (item === undefined) continue;
      run.path[depth] = key;
      const value = readOther(item, run, depth + 1);
      const isTaken = names.has(key) || (plan.class !== undefined && (key in object || !Object.isExtensible(object)));
      if (!isTaken) size = addEntry(object, size, key, value);
      if (isTaken || plan.class) kept.set(key, isTaken ? value : ON_VALUE);
    }
    if (kept.size > 0) readWith.set(object, kept);
    return object;
  };
}

/** A value's other keys, with what each holds. */
export function othersOf(plan: ObjectPlan, value: Container): Container {
  const others: Container = {};
  for (const [key, item] of readWith.get(value) ?? []) setKey(others, key, item === ON_VALUE ? value[key] : item);
  if (!isPlainObject(value)) return others;
  for (const key of Object.keys(value))
    if (!plan.fields.some(({ name }) => name === key)) setKey(others, key, value[key]);
  return others;
}

/** Adds a value's other keys to the map that `write` makes of it. */
export function writingOthers(plan: ObjectPlan, write: Step, writeOther: Step, native: Native): Step {
  const reserved = reservedKeys(plan);
  const isDropped = (key: string): boolean => key === plan.tag?.key || plan.rest?.leftOut.has(key) === true;
  const writeAll = mapWriter(writeOther, native, (item, key) => item === undefined || isDropped(key));
  return (value, run, depth) => {
    const tree = write(value, run, depth) as Container | undefined;
    if (!tree) return undefined;
    for (const [key, item] of Object.entries(writeAll(othersOf(plan, value as Container), run, depth))) {
      if (reserved.has(key))
        run.failAt(key, "unknown_key", "an unknown key is the wire name of a field, or of the version", depth);
      else setKey(tree, key, item);
    }
    return tree;
  };
}
