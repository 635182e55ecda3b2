import { addEntry, append, put } from "../../../../formats/memory/containers.js";
import { blankInstance } from "../../classes/construct.js";
import { nodeOf, type Read, readTree } from "../../interpret/nodes.js";
import { readerOf } from "../../interpret/read/readers.js";
import type { Run } from "../../interpret/run.js";
import type { Interpreter } from "../../interpret/steps.js";
import type { CheckedPlan, CustomPlan, Plan } from "../../plan/plan.js";
import { remembered } from "../../support/remembered.js";
import { type Builder, Graph } from "./graph.js";
import { contentOf, hasSpecialKey } from "./keys.js";
import { convertsOnce, keepsIdentity, readsIds, within } from "./parts.js";
import { Survey } from "./survey.js";
import { type Extension, plainBuilder, untypedStep } from "./untyped.js";

const builders = new WeakMap<Plan, Builder>();

function builderOf(plan: Plan, interpreter: Interpreter): Builder {
  return remembered(builders, plan, () => {
    if (plan.kind !== "any") return typedBuilder(plan, interpreter);
    const builder: Builder =
      (plan.extension as Extension | undefined)?.builder(plan, interpreter) ??
      plainBuilder(untypedStep(plan, () => builder));
    return builder;
  });
}

function typedBuilder(plan: Plan, interpreter: Interpreter): Builder {
  const node = nodeOf(readerOf(plan, undefined, interpreter));
  return {
    shell() {
      if (plan.kind !== "object") return plan.kind === "record" ? {} : [];
      if (typeof plan.construct === "function") return undefined;
      return plan.class && plan.construct ? blankInstance(plan.class, plan.construct) : {};
    },
    build(tree, run, depth, shell) {
      const value = readTree(node, contentOf(tree), false, run, depth);
      if (!shell || plan.kind === "object" || !value) return value;
      if (Array.isArray(value)) for (const item of value) append(shell as unknown[], item);
      else copyEntries(value as Record<string, unknown>, shell as Record<string, unknown>);
      return shell;
    },
  };
}

function copyEntries(from: Record<string, unknown>, to: Record<string, unknown>): void {
  let size = 0;
  for (const key of Object.keys(from)) size = addEntry(to, size, key, from[key]);
}

/** A rule sees each object once, and not before all that it reaches is finished. */
function checkedReader(plan: CheckedPlan, interpreter: Interpreter): Read {
  const inner = interpreter.readNodes()(plan.inner);
  return (reader, run, depth) => {
    const graph = run.graph as Graph;
    const [before, unfinished] = [run.issues.length, graph.unfinished];
    const value = inner.work(reader, run, depth);
    if (run.issues.length > before) return value;
    if (typeof value === "object") {
      const checked = graph.tableOf(plan);
      if (checked.has(value)) return value;
      put(checked, value, true);
    }
    if (graph.unfinished === unfinished) run.check(plan.rules, value, depth);
    else graph.checkLater(depth, () => run.check(plan.rules, value, depth));
    return value;
  };
}

/** How a plan's values are read within a graph. */
export function graphReaderOf(plan: Plan, interpreter: Interpreter): Read {
  if (readsIds(plan)) {
    return (reader, run, depth) => {
      const tree = reader.tree(depth);
      const builder = builderOf(plan, interpreter);
      if (plan.kind !== "any") return (run.graph as Graph).valueAt(plan, builder, tree, depth);
      return tree === undefined ? run.mismatch(plan, tree, depth) : untypedStep(plan, () => builder)(tree, run, depth);
    };
  }
  if (plan.kind === "checked") return checkedReader(plan, interpreter);
  if (plan.kind === "custom" && keepsIdentity(plan)) {
    const once = convertsOnce(plan, "decode", (one: CustomPlan) => readerOf(one, undefined, interpreter));
    return (reader, run, depth) => once(run.graph as Graph, (read) => read(reader, run, depth));
  }
  const read = readerOf(plan, undefined, interpreter);
  if (plan.kind !== "union" || !keepsIdentity(plan)) return read;
  return (reader, run, depth) => {
    const tree = reader.tree(depth);
    const member = hasSpecialKey(tree) && (run.graph as Graph).survey.memberOf(plan, tree);
    if (member) return interpreter.readNodes()(member).work(reader, run, depth);
    return (run.graph as Graph).refuseReference(tree, depth) ? undefined : read(reader, run, depth);
  };
}

/** Reads a whole graph, whose root is next. */
export function readGraph(
  plan: Plan,
  tree: unknown,
  isOwned: boolean,
  interpreter: Interpreter,
  run: Run,
  depth: number,
): unknown {
  const before = run.issues.length;
  const survey = new Survey(plan, tree, run, depth);
  if (run.issues.length > before) return undefined;
  if (isOwned && plan.kind === "any" && !survey.sawSpecial && tree !== undefined) return tree;
  const graph = new Graph(survey, isOwned && plan.kind === "any" && !plan.listed?.size, run, (one) =>
    builderOf(one, interpreter),
  );
  return within(run, graph, undefined, () =>
    graph.read(() => readTree(interpreter.readNodes()(plan), tree, false, run, run.resume(survey.root.bookmark))),
  );
}
