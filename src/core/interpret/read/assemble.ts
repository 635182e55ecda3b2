import type { Remedy } from "../../../../formats/problem.js";
import { blankInstance, whyUnsettable } from "../../classes/construct.js";
import { isComputedFrom } from "../../classes/getter-guess.js";
import { valueIn } from "../../plan/absence.js";
import type { FieldPlan, ObjectPlan } from "../../plan/plan.js";
import { defaultMaker } from "../defaults.js";
import type { Run, Step } from "../run.js";
import { isSame } from "../same.js";
import type { Interpreter, Steps } from "../steps.js";
import { missing } from "../wording.js";

type Container = Record<string | number, unknown>;

/** Gives the function that finds a field's input in its object's, or undefined where it is absent. */
export type Finder = (field: FieldPlan, index: number) => (input: Container) => unknown;

const CONSTRUCT: Remedy = { text: 'make the instance yourself with the option "construct"', option: "construct" };

/** What the reader of a tree adds to the making of an object. */
export interface Strangers {
  /** The keys that the type does not have. */
  keysOf(input: Container): string[];
  /** Reports them, where they are an error. */
  reject: ((input: Container, run: Run, depth: number) => void) | undefined;
}

/** The step that makes an object or instance from its fields. */
export function assembler(
  plan: ObjectPlan,
  finder: Finder,
  steps: Steps,
  interpreter: Interpreter,
  strangers?: Strangers,
): Step {
  const { class: target, construct, tag } = plan;
  const all = plan.fields.map((field, index) => ({
    ...field,
    find: finder(field, index),
    read: steps(field.plan),
    makeDefault: field.default && defaultMaker(field.default, field.plan, interpreter),
  }));
  const fields = all.filter(({ isComputed }) => !isComputed);
  const computed = all.filter(({ isComputed }) => isComputed);
  const settable = new Set(fields.map(({ name }) => name));

  function set(object: Container, name: string, value: unknown, run: Run, depth: number): void {
    try {
      object[name] = value;
    } catch (error) {
      const isEngine = target && construct && (error as Error | null)?.name === "TypeError";
      const reason = isEngine && whyUnsettable(object, name, target, construct);
      run.threw(error, depth, reason ? `${reason}: ` : "", reason ? CONSTRUCT : undefined);
    }
  }

  function fill(object: Container, input: Container, run: Run, depth: number): void {
    let others: string[] | undefined;
    for (const field of fields) {
      run.path[depth] = field.key;
      const issues = run.issues.length;
      const item = field.find(input);
      let value = item === undefined ? undefined : field.read(item, run, depth + 1);
      try {
        if (value === undefined && run.issues.length === issues) value = field.makeDefault?.();
      } catch (error) {
        run.threw(error, depth + 1);
      }
      if (run.issues.length > issues) continue;
      if (value !== undefined) set(object, field.name, value, run, depth + 1);
      else if (!field.mayBeAbsent && !field.initial?.isIn(object)) {
        others ??= strangers?.keysOf(input);
        run.fail("missing", missing(field.key, others), depth + 1);
      }
    }
  }

  /** A getter is skipped, unless it shows state of its own that skipping would lose. */
  function checkComputed(object: Container, input: Container, run: Run, depth: number): void {
    for (const { name, key, find, read, plan: type } of computed) {
      if (isComputedFrom(object, name, settable)) continue;
      run.path[depth] = key;
      const issues = run.issues.length;
      const item = find(input);
      const stored = item === undefined ? undefined : read(item, run, depth + 1);
      if (stored === undefined || run.issues.length > issues) continue;
      if (isSame(valueIn(object, name), stored, type, interpreter)) continue;
      run.fail(
        "type",
        "the getter has no setter, and its value does not follow from the other fields",
        depth + 1,
        CONSTRUCT,
      );
    }
  }

  return (input, run, depth) => {
    const issues = run.issues.length;
    let object: Container;
    try {
      object = target && typeof construct === "string" ? blankInstance(target, construct) : {};
    } catch (error) {
      return run.threw(error, depth, "the constructor failed without arguments: ", CONSTRUCT);
    }
    if (tag?.onValue) object[tag.key] = tag.value;
    fill(object, input as Container, run, depth);
    if (computed.length > 0 && run.issues.length === issues) checkComputed(object, input as Container, run, depth);
    strangers?.reject?.(input as Container, run, depth);
    if (typeof construct !== "function" || run.issues.length > issues) return object;
    try {
      return construct(object);
    } catch (error) {
      return run.threw(error, depth);
    }
  };
}
