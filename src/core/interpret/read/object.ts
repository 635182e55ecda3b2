import { isMsgpackrUndefined } from "../../../../formats/msgpack/msgpackr.js";
import { isPlainObject, settle } from "../../../../formats/tree.js";
import { placeholderKind, readsNullAsAbsent } from "../../plan/kinds.js";
import { type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import { isInherited, propertyOf } from "../../support/properties.js";
import { lift } from "../migrate/migrate.js";
import { keepingOthers } from "../other-keys.js";
import type { Run, Step } from "../run.js";
import type { Interpreter, Ownership } from "../steps.js";
import { arrayHead } from "../write/object.js";
import type { Finder } from "./assemble.js";
import { assembler } from "./assemble.js";
import { orEmptyMap } from "./coerce.js";

type Container = Record<string | number, unknown>;

/** How many unknown keys are reported, or compared with a missing one. A hint must not cost more than reading did. */
const MOST_STRANGERS = 1000;

export const IS_PLACEHOLDER = {
  null: (tree: unknown): boolean => tree === null,
  object: (tree: unknown): boolean => isPlainObject(tree) && Object.keys(tree).length === 0,
  boolean: (tree: unknown): boolean => settle(tree) === false,
};

function finder(object: ObjectPlan, start: number): Finder {
  return (field, index) => {
    const { key, mayBeAbsent, plan } = field;
    const isMap = object.layout === "map";
    const at = isMap ? key : start + index;
    const find = (tree: Container): unknown => (isMap && isInherited(key) ? propertyOf(tree, key) : tree[at]);
    if (!mayBeAbsent) return find;
    const kind = !isMap || readsNullAsAbsent(object, field) ? placeholderKind(plan) : undefined;
    return (tree) => {
      const item = find(tree);
      return isMsgpackrUndefined(item) || (kind && IS_PLACEHOLDER[kind](item)) ? undefined : item;
    };
  };
}

/** Reads the fields of a map, or of a list in which they start at `start`. */
function fieldsReader(plan: ObjectPlan, start: number, ownership: Ownership, interpreter: Interpreter): Step {
  const known = new Set([VERSION_KEY, plan.tag?.key, ...plan.fields.map(({ key }) => key)]);
  const keysOf = (tree: Container): string[] => {
    const keys: string[] = [];
    for (const key of plan.layout === "map" ? Object.keys(tree) : []) {
      if (!known.has(key) && tree[key] !== undefined && keys.push(key) >= MOST_STRANGERS) break;
    }
    return keys;
  };
  const reject = (tree: Container, run: Run, depth: number): void => {
    for (const key of keysOf(tree)) run.failAt(key, "unknown_key", "unknown key", depth);
    const end = start + plan.fields.length;
    if (Array.isArray(tree) && tree.length > end) run.failAt(end, "unknown_key", "more items than fields", depth);
  };
  const strangers = { keysOf, reject: plan.rejectUnknown ? reject : undefined };
  const steps = interpreter.readers[ownership];
  const read = assembler(plan, finder(plan, start), steps, interpreter, strangers);
  return plan.rest ? keepingOthers(plan, read, steps(plan.rest.plan)) : read;
}

/** Whether `$v` in the object's map is its version. A type without one is version 1, and must notice newer data. */
export function readsVersionKey(plan: ObjectPlan): boolean {
  return plan.layout === "map" && !plan.fields.some(({ key }) => key === VERSION_KEY);
}

export function objectReader(plan: ObjectPlan, ownership: Ownership, interpreter: Interpreter): Step {
  const isMap = plan.layout === "map";
  const start = isMap ? 0 : arrayHead(plan).length;
  const readCurrent = fieldsReader(plan, start, ownership, interpreter);
  let readLifted: Step | undefined;
  const current = plan.version ?? 1;
  const versionAt = readsVersionKey(plan) ? VERSION_KEY : isMap || !plan.version ? undefined : start - 1;
  return (given, run, depth) => {
    const tree = orEmptyMap(given, isMap && plan.coerce);
    if (isMap ? !isPlainObject(tree) : !Array.isArray(tree)) return run.mismatch(plan, tree, depth);
    run.enter(depth);
    const stated = versionAt === undefined ? current : settle((tree as Container)[versionAt]);
    const version = isMap && stated === undefined ? 1 : stated;
    if (version === current) return readCurrent(tree, run, depth);
    const lifted = lift(plan, version, tree, ownership, run, depth);
    readLifted ??= fieldsReader(plan, 0, "borrowed", interpreter);
    return lifted && readLifted(lifted, run, depth);
  };
}
