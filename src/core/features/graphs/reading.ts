import { deepTree } from "../../../../formats/bytes/deep-tree.js";
import type { ByteReader } from "../../../../formats/bytes/reader.js";
import { addEntry, append, put } from "../../../../formats/memory/containers.js";
import { USUAL_DEPTH } from "../../../../formats/tree.js";
import { blankInstance } from "../../classes/construct.js";
import { nodeOf, type Read, readTree } from "../../interpret/nodes.js";
import { within } from "../../interpret/run.js";
import type { Interpreter, Next, ReadContext } from "../../interpret/steps.js";
import type { CheckedPlan, CustomPlan, Plan } from "../../plan/plan.js";
import { type Builder, Graph } from "./graph.js";
import { contentOf, hasDollarKey } from "./keys.js";
import { convertsOnce, isContainer, keepsIdentity, readsIds } from "./parts.js";
import { Survey } from "./survey.js";
import { type Extension, plainBuilder, untypedStep } from "./untyped.js";

/** Filled as the nodes are made. */
const builders = new WeakMap<Plan, Builder>();

function typedBuilder(plan: Plan, read: Read): Builder {
  const node = nodeOf(read);
  return {
    shell() {
      if (plan.kind !== "object") return plan.kind === "record" ? {} : [];
      if (typeof plan.construct === "function") return undefined;
      return plan.class && plan.construct ? blankInstance(plan.class, plan.construct) : {};
    },
    build(tree, run, depth, shell) {
      const value = readTree(node, readsIds(plan) ? contentOf(tree) : tree, false, run, depth);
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
    const graph = run.unfinished as Graph;
    const [before, handouts] = [run.issues.length, graph.earlyHandouts];
    const value = inner.work(reader, run, depth);
    if (run.issues.length > before) return value;
    if (typeof value === "object") {
      const checked = graph.tableOf(plan);
      if (checked.has(value)) return value;
      put(checked, value, true);
    }
    if (graph.earlyHandouts === handouts) run.check(plan.rules, value, depth);
    else graph.tryPostpone(depth, () => run.check(plan.rules, value, depth));
    return value;
  };
}

/** How a plan's values are read within a graph. */
export function partReader(plan: Plan, context: ReadContext, next: Next<Read, ReadContext>): Read {
  const { interpreter } = context;
  if (isContainer(plan)) {
    const step = plan.kind === "any" && untypedStep(plan, () => builder);
    const extension = plan.kind === "any" && (plan.extension as Extension | undefined)?.builder(plan, interpreter);
    const builder: Builder = extension || (step ? plainBuilder(step) : typedBuilder(plan, next(plan, context)));
    builders.set(plan, builder);
    return (reader, run, depth) => {
      const tree = reader.tree(depth);
      if (!step) return (run.unfinished as Graph).valueAt(plan, builder, tree, depth);
      return tree === undefined ? run.mismatch(plan, tree, depth) : step(tree, run, depth);
    };
  }
  if (plan.kind === "checked") return checkedReader(plan, interpreter);
  if (plan.kind === "custom" && keepsIdentity(plan)) {
    const once = convertsOnce(plan, "decode", (one: CustomPlan) => next(one, context));
    return (reader, run, depth) => once(run.unfinished as Graph, (read) => read(reader, run, depth));
  }
  const read = next(plan, context);
  if (plan.kind !== "union" || !keepsIdentity(plan)) return read;
  return (reader, run, depth) => {
    const tree = reader.tree(depth);
    const member = hasDollarKey(tree) && (run.unfinished as Graph).survey.memberOf(plan, tree);
    if (member) return interpreter.readNodes()(member).work(reader, run, depth);
    return (run.unfinished as Graph).refuseReference(tree, depth) ? undefined : read(reader, run, depth);
  };
}

/** Reads a whole graph, whose root is next. */
export function rootReader(plan: Plan, interpreter: Interpreter): Read {
  const builderOf = (part: Plan): Builder => interpreter.readNodes()(part) && (builders.get(part) as Builder);
  return (reader, run, depth) => {
    const mayBeDeep = !reader.isTree && run.limits.maxDepth > USUAL_DEPTH;
    const tree = mayBeDeep ? deepTree(reader as ByteReader, depth) : reader.tree(depth);
    const isOwned = reader.isOwned && plan.kind === "any";
    return run.detour(() => {
      const before = run.issues.length;
      const survey = new Survey(plan, tree, run, depth);
      if (run.issues.length > before) return undefined;
      if (isOwned && !survey.sawDollarKey && tree !== undefined) return tree;
      const graph = new Graph(survey, isOwned && !plan.listed?.size, run, builderOf);
      const readRoot = (): unknown =>
        readTree(interpreter.readNodes()(plan), tree, false, run, run.resume(survey.root.bookmark));
      return within(run, graph, () => graph.read(readRoot));
    });
  };
}
