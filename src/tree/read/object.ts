import { isPlainObject, settle } from "../../../formats/tree.js";
import { blankInstance, initialValue } from "../../classes/construct.js";
import { placeholderKind } from "../../plan/kinds.js";
import { type FieldPlan, type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import { isInherited } from "../../support/properties.js";
import { defaultMaker } from "../defaults.js";
import { readOtherVersion } from "../migrate/migrate.js";
import type { Run, Step, Steps } from "../run.js";
import { missing } from "../wording.js";
import { arrayHead } from "../write/object.js";

type Container = Record<string | number, unknown>;

/** How many unknown keys are compared with a missing one. A hint must not cost more than reading did. */
const MOST_COMPARED = 1000;

export const IS_PLACEHOLDER = {
  null: (tree: unknown): boolean => tree === null,
  object: (tree: unknown): boolean => isPlainObject(tree) && Object.keys(tree).length === 0,
  boolean: (tree: unknown): boolean => settle(tree) === false,
};

/** Finds a field's tree in its object's, or undefined where it is absent. */
function finder(plan: ObjectPlan, field: FieldPlan, position: number): (tree: Container) => unknown {
  const { key } = field;
  if (plan.layout === "map") {
    return isInherited(key) ? (tree) => (Object.hasOwn(tree, key) ? tree[key] : undefined) : (tree) => tree[key];
  }
  const kind = field.mayBeAbsent ? placeholderKind(field.plan) : undefined;
  return (tree) => (kind && IS_PLACEHOLDER[kind](tree[position]) ? undefined : tree[position]);
}

/** Reads the fields of a map, or of a list in which they start at `start`. */
function fieldsReader(plan: ObjectPlan, start: number, steps: Steps): Step {
  const { class: target, construct, tag } = plan;
  const fields = plan.fields.map((field, index) => ({
    ...field,
    find: finder(plan, field, start + index),
    read: steps(field.plan),
    makeDefault: field.default && defaultMaker(field.default, field.plan, steps),
  }));
  const known = new Set([VERSION_KEY, tag?.key, ...fields.map(({ key }) => key)]);
  const strangers = (tree: Container): string[] =>
    plan.layout === "map" ? Object.keys(tree).filter((key) => !known.has(key) && tree[key] !== undefined) : [];

  function rejectUnknown(tree: Container, run: Run, depth: number): void {
    for (const key of strangers(tree)) run.failAt(key, "unknown_key", "unknown key", depth);
    const end = start + fields.length;
    if (Array.isArray(tree) && tree.length > end) run.failAt(end, "unknown_key", "more items than fields", depth);
  }

  function fill(object: Container, tree: Container, run: Run, depth: number): void {
    let others: string[] | undefined;
    for (const field of fields) {
      run.path[depth] = field.key;
      const issues = run.issues.length;
      const item = field.find(tree);
      let value = item === undefined ? undefined : field.read(item, run, depth + 1);
      if (run.issues.length > issues) continue;
      try {
        if (value === undefined) value = field.makeDefault?.();
        if (value !== undefined) object[field.name] = value;
        else if (!field.mayBeAbsent && initialValue(object, field.name) === undefined) {
          others ??= strangers(tree).slice(0, MOST_COMPARED);
          run.fail("missing", missing(field.key, others), depth + 1);
        }
      } catch (error) {
        run.threw(error, depth + 1);
      }
    }
  }

  return (input, run, depth) => {
    const issues = run.issues.length;
    let object: Container;
    try {
      object = target && typeof construct === "string" ? blankInstance(target, construct) : {};
    } catch (error) {
      return run.threw(error, depth, 'the constructor failed without arguments (see the option "construct"): ');
    }
    if (tag?.onValue) object[tag.key] = tag.value;
    fill(object, input as Container, run, depth);
    if (plan.rejectUnknown) rejectUnknown(input as Container, run, depth);
    if (typeof construct !== "function" || run.issues.length > issues) return object;
    try {
      return construct(object);
    } catch (error) {
      return run.threw(error, depth);
    }
  };
}

/** Whether `$v` in the object's map is its version. A type without one is version 1, and must notice newer data. */
export function readsVersionKey(plan: ObjectPlan): boolean {
  return plan.layout === "map" && !plan.fields.some(({ key }) => key === VERSION_KEY);
}

export function objectReader(plan: ObjectPlan, steps: Steps): Step {
  const isMap = plan.layout === "map";
  const start = isMap ? 0 : arrayHead(plan).length;
  const readCurrent = fieldsReader(plan, start, steps);
  const readLifted = start === 0 ? readCurrent : fieldsReader(plan, 0, steps);
  const current = plan.version ?? 1;
  const versionAt = readsVersionKey(plan) ? VERSION_KEY : isMap || !plan.version ? undefined : start - 1;
  return (tree, run, depth) => {
    if (isMap ? !isPlainObject(tree) : !Array.isArray(tree)) return run.mismatch(plan, tree, depth);
    run.enter(depth);
    const stated = versionAt === undefined ? current : settle((tree as Container)[versionAt]);
    const version = isMap && stated === undefined ? 1 : stated;
    if (version === current) return readCurrent(tree, run, depth);
    return readOtherVersion(plan, version, readLifted, tree, run, depth);
  };
}
