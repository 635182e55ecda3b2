import type { Dialect } from "../../../formats/bytes/dialect.js";
import type { Native } from "../../../formats/format.js";
import type { Plan } from "../plan/plan.js";
import { remembered } from "../support/remembered.js";
import { copierOf } from "./copy/copiers.js";
import type { Nodes, Read, Write } from "./nodes.js";
import { cachedNodes, readTree } from "./nodes.js";
import { readerOf } from "./read/readers.js";
import type { Step } from "./run.js";
import type { Feature, Interpreter, Next, ReadContext, Steps, WriteContext } from "./steps.js";
import { treeBy } from "./write/trees.js";
import { writerOf } from "./write/writers.js";

/** Wraps a basic node in features, of which the last is the outermost. */
function fold<Work, With>(
  basic: Next<Work, With>,
  wrappers: ((plan: Plan, context: With, next: Next<Work, With>) => Work)[],
): Next<Work, With> {
  return wrappers.reduce((next: Next<Work, With>, wrap) => (plan, context) => wrap(plan, context, next), basic);
}

/** An interpreter with nodes of its own: the basic ones, with these features. */
export function interpreterOf(features: readonly Feature[]): Interpreter {
  const featuresOf: Interpreter["featuresOf"] = (plan, work) =>
    features.filter((one) => one[work] && one.appliesTo(plan));
  const withReading = (plan: Plan): Next<Read, ReadContext> =>
    fold(
      readerOf,
      featuresOf(plan, "read").flatMap(({ read }) => read ?? []),
    );
  const withWriting = (plan: Plan): Next<Write, WriteContext> =>
    fold(
      writerOf,
      featuresOf(plan, "write").flatMap(({ write }) => write ?? []),
    );
  const writing = new WeakMap<Dialect | Native, Nodes<Write>>();
  const reading = new WeakMap<object, Nodes<Read>>();
  const copying = cachedNodes<Step>((plan) => (featuresOf(plan, "copy").at(-1)?.copy ?? copierOf)(plan, made));
  const treeReaders =
    (isOwned: boolean): Steps =>
    (plan) => {
      const node = made.readNodes()(plan);
      return (tree, run, depth) => readTree(node, tree, isOwned, run, depth);
    };
  const made: Interpreter = {
    featuresOf,
    writeNodes: (native, dialect) =>
      remembered(writing, dialect ?? native, () =>
        cachedNodes((plan) => withWriting(plan)(plan, { native, dialect, interpreter: made })),
      ),
    readNodes: (dialect) =>
      remembered(reading, dialect ?? reading, () =>
        cachedNodes((plan) => withReading(plan)(plan, { dialect, interpreter: made })),
      ),
    writers: (native) => (plan) => {
      const node = made.writeNodes(native)(plan);
      return (value, run, depth) => treeBy(node.work, value, native, run, depth);
    },
    readers: { owned: treeReaders(true), borrowed: treeReaders(false) },
    copiers: (plan) => {
      const node = copying(plan);
      return (value, run, depth) => node.work(value, run, depth);
    },
  };
  return made;
}
