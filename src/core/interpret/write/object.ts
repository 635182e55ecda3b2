import { isPlainObject } from "../../../../formats/tree.js";
import { className, subclassProblem } from "../../classes/lineage.js";
import { hasFields, placeholderKind } from "../../plan/kinds.js";
import { type FieldPlan, type ObjectPlan, VERSION_KEY } from "../../plan/plan.js";
import { isInherited, propertyOf } from "../../support/properties.js";
import type { Class } from "../../types/descriptor.js";
import type { Run, Step } from "../run.js";
import type { Interpreter, Steps } from "../steps.js";
import { expected, missing } from "../wording.js";
import type { AbsenceTests } from "./absent.js";
import { absenceTests } from "./absent.js";

/** Why a value cannot be written as an object, or as an instance of `target`, if it cannot. */
export function objectProblem(target: Class | undefined, value: unknown): string | undefined {
  if (!target) return hasFields(value) ? undefined : expected("object", value);
  if (value instanceof target) return subclassProblem(target, value as object);
  // TypeScript lets a plain object with the right fields stand for a class.
  return isPlainObject(value) ? undefined : expected(className(target), value);
}

export const PLACEHOLDERS = { null: (): null => null, object: (): object => ({}), boolean: (): boolean => false };

/** Returns a field's tree, or undefined where it is left out. */
type FieldWriter = (object: Record<string, unknown>, run: Run, depth: number) => unknown;

const CLEARED =
  "the field is unset, but would be read back with the value that its class gives it; make it nullable and use null";

function fieldWriter(
  { name, plan, mayBeAbsent, omitNull }: FieldPlan,
  tests: AbsenceTests | undefined,
  steps: Steps,
): FieldWriter {
  const write = steps(plan);
  const mustBeOwn = isInherited(name);
  return (object, run, depth) => {
    run.path[depth] = name;
    let value: unknown;
    try {
      value = mustBeOwn ? propertyOf(object, name) : object[name];
    } catch (error) {
      return run.threw(error, depth + 1);
    }
    if (value === undefined) {
      if (!mayBeAbsent) return run.fail("missing", missing(name), depth + 1);
      return !tests || tests.staysUnset(object) ? undefined : run.fail("missing", CLEARED, depth + 1);
    }
    const tree = write(value, run, depth + 1);
    return value === null && omitNull && (!tests || tests.mayOmitNull(object)) ? undefined : tree;
  };
}

function mapLayout({ fields, tag, version }: ObjectPlan, writers: readonly FieldWriter[]): FieldWriter {
  return (object, run, depth) => {
    const tree: Record<string, unknown> = {};
    if (version !== undefined) tree[VERSION_KEY] = version;
    if (tag) tree[tag.key] = tag.value;
    for (let index = 0; index < writers.length; index++) {
      const item = (writers[index] as FieldWriter)(object, run, depth);
      if (item !== undefined) tree[(fields[index] as FieldPlan).key] = item;
    }
    return tree;
  };
}

/** What stands before the fields in array layout. */
export function arrayHead({ tag, version }: ObjectPlan): (string | number)[] {
  return [...(tag ? [tag.value] : []), ...(version === undefined ? [] : [version])];
}

function arrayLayout(plan: ObjectPlan, writers: readonly FieldWriter[]): FieldWriter {
  const head = arrayHead(plan);
  return (object, run, depth) => {
    const issues = run.issues.length;
    const items = writers.map((write) => write(object, run, depth));
    if (run.issues.length > issues) return undefined;
    while (items.length > 0 && items.at(-1) === undefined) items.pop();
    const filled = items.map((item, index) => {
      if (item !== undefined) return item;
      const field = plan.fields[index] as FieldPlan;
      const kind = placeholderKind(field.plan);
      if (kind === "object") run.enter(depth + 1);
      if (kind) return PLACEHOLDERS[kind]();
      const problem = "in array layout, a field that takes any value can be absent only if all after it are";
      return run.failAt(field.name, "missing", problem, depth);
    });
    return head.length > 0 ? [...head, ...filled] : filled;
  };
}

export function objectWriter(plan: ObjectPlan, steps: Steps, interpreter: Interpreter): Step {
  const writers = plan.fields.map((field) => fieldWriter(field, absenceTests(plan, field, interpreter), steps));
  const write = (plan.layout === "map" ? mapLayout : arrayLayout)(plan, writers);
  return (value, run, depth) => {
    const problem = objectProblem(plan.class, value);
    if (problem) return run.fail("type", problem, depth);
    run.enter(depth);
    return write(value as Record<string, unknown>, run, depth);
  };
}
