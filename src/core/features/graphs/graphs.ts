import { copyThroughTree } from "../../interpret/copy/copiers.js";
import { interpreterOf } from "../../interpret/interpreter.js";
import type { Write } from "../../interpret/nodes.js";
import { within } from "../../interpret/run.js";
import type { Feature, Interpreter, WriteContext } from "../../interpret/steps.js";
import type { Plan } from "../../plan/plan.js";
import { Graph } from "./graph.js";
import { isOutsideGraph } from "./parts.js";
import { partReader, rootReader } from "./reading.js";
import { References } from "./references.js";
import type { Extension } from "./untyped.js";
import { partWriter, rootWriter } from "./writing.js";

/** An interpreter that hands the root of each graph to a second one, so that other types run none of this code. */
export function interpreterWithGraphs(features: readonly Feature[]): Interpreter {
  function writeRoot(plan: Plan, context: WriteContext): Write {
    const write = rootWriter(plan, { native: context.native, dialect: undefined, interpreter: inner });
    return plan.kind === "any" && plan.extension ? (plan.extension as Extension).shortcut(plan, context, write) : write;
  }

  const roots: Feature = {
    appliesTo: (plan) => plan.startsGraph === true,
    write: writeRoot,
    read: (plan) => rootReader(plan, inner),
    copy: copyThroughTree,
  };

  // A run that has no graph, such as one for a default, starts its own at any part.
  const parts: Feature = {
    appliesTo: () => true,
    write(plan, context, next) {
      if (isOutsideGraph(plan)) {
        const alone = next(plan, { ...context, interpreter: outer });
        return (at, value, writer, run, depth) => within(run, undefined, () => alone(at, value, writer, run, depth));
      }
      const [root, part] = [writeRoot(plan, context), partWriter(plan, context, next)];
      return (at, value, writer, run, depth) =>
        (run.unfinished instanceof References ? part : root)(at, value, writer, run, depth);
    },
    read(plan, context, next) {
      if (isOutsideGraph(plan)) {
        const alone = next(plan, { dialect: undefined, interpreter: outer });
        return (reader, run, depth) => within(run, undefined, () => alone(reader, run, depth));
      }
      const [root, part] = [rootReader(plan, inner), partReader(plan, context, next)];
      return (reader, run, depth) => (run.unfinished instanceof Graph ? part : root)(reader, run, depth);
    },
    copy: copyThroughTree,
  };

  const outer = interpreterOf([...features, roots]);
  const inner = interpreterOf([...features, parts]);
  return outer;
}
