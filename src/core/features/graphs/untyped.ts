import { addEntry, append } from "../../../../formats/memory/containers.js";
import { copyScalar, isPlainObject, setKey, unwrapSpelling } from "../../../../formats/tree.js";
import type { Write } from "../../interpret/nodes.js";
import type { Run, Step } from "../../interpret/run.js";
import type { Interpreter, WriteContext } from "../../interpret/steps.js";
import type { AnyPlan } from "../../plan/plan.js";
import { ID, REFERENCE_KEYS, VALUES } from "../../plan/sharing.js";
import type { Builder, Graph } from "./graph.js";
import { isOrdinary, unescaped } from "./keys.js";

/** What `bytefold/lossless` adds to an untyped value. It comes with the type, so that no other program has its code. */
export interface Extension {
  /** The names of the user's types. */
  readonly names: readonly string[];
  writer(plan: AnyPlan, context: WriteContext): Write;
  /** A quicker way to write a value that is a whole graph by itself. It falls back on `write`. */
  shortcut(plan: AnyPlan, context: WriteContext, write: Write): Write;
  builder(plan: AnyPlan, interpreter: Interpreter): Builder;
}

/** Reads any tree in a place that keeps identity. `builderOf` gives the builder of the plan, which may extend the plain one. */
export function untypedStep(plan: AnyPlan, builderOf: () => Builder): Step {
  const step: Step = (tree, run, depth) => {
    if (typeof tree !== "object" || tree === null) return tree;
    const graph = run.unfinished as Graph;
    const isList = Array.isArray(tree);
    if ((isList || isOrdinary(tree)) && !(graph.survey.hasCuts && graph.survey.entries.has(tree, plan)))
      return graph.ownsTree ? inPlace(tree, step, run, depth) : builderOf().build(tree, run, depth);
    return isList || isPlainObject(tree)
      ? graph.valueAt(plan, builderOf(), tree, depth)
      : copyScalar(unwrapSpelling(tree));
  };
  return step;
}

/** The survey has seen to the depth. */
function inPlace(tree: object, step: Step, run: Run, depth: number): object {
  if (Array.isArray(tree)) {
    for (let index = 0; index < tree.length; index++)
      if (typeof tree[index] === "object") replacePart(tree, index, tree[index], step, run, depth);
  } else {
    for (const key in tree) {
      const part = (tree as Record<string, unknown>)[key];
      if (typeof part === "object" && Object.hasOwn(tree, key)) replacePart(tree, key, part, step, run, depth);
    }
  }
  return tree;
}

function replacePart(tree: object, key: string | number, part: unknown, step: Step, run: Run, depth: number): void {
  run.path[depth] = key;
  const value = step(part, run, depth + 1);
  if (value !== part) setKey(tree as Record<string, unknown>, key as string, value);
}

/** Makes plain lists and objects. `step` reads their parts. */
export function plainBuilder(step: Step, reserved: RegExp = REFERENCE_KEYS): Builder {
  return {
    shell: (tree) => (Array.isArray(tree) || Array.isArray((tree as Record<string, unknown>)[VALUES]) ? [] : {}),
    build(given, run, depth, shell) {
      const tree = given as Record<string, unknown>;
      const items = Array.isArray(tree) ? tree : tree[VALUES];
      run.enter(depth);
      if (Array.isArray(items)) {
        const list = (shell ?? []) as unknown[];
        for (let index = 0; index < items.length; index++) {
          run.path[depth] = index;
          append(list, step(items[index], run, depth + 1));
        }
        return list;
      }
      const object = (shell ?? {}) as Record<string, unknown>;
      let size = 0;
      for (const key of Object.keys(tree)) {
        if (key === ID) continue;
        run.path[depth] = key;
        size = addEntry(object, size, unescaped(key, reserved), step(tree[key], run, depth + 1));
      }
      return object;
    },
  };
}
