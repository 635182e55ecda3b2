import type { Dialect } from "../../../formats/bytes/dialect.js";
import type { Native } from "../../../formats/format.js";
import { remembered } from "../support/remembered.js";
import { copierOf } from "./copy/copiers.js";
import type { Nodes, Read, Write } from "./nodes.js";
import { cachedNodes, readTree } from "./nodes.js";
import { readerOf } from "./read/readers.js";
import type { Step } from "./run.js";
import type { Feature, Interpreter, Next, Steps, Wrap } from "./steps.js";
import { treeBy } from "./write/trees.js";
import { writerOf } from "./write/writers.js";

/** An interpreter with nodes of its own: the basic ones, with these features. */
export function interpreterOf(features: readonly Feature[]): Interpreter {
  const featuresOf: Interpreter["featuresOf"] = (plan, work) =>
    features.filter((one) => one[work] && one.appliesTo(plan));
  /** The last feature is the outermost. */
  function withFeatures<Work, With>(work: "read" | "write", basic: Next<Work, With>, context: With): Nodes<Work> {
    const wrap = (next: Next<Work, With>, feature: Feature): Next<Work, With> => {
      return (plan, own) => (feature[work] as unknown as Wrap<Work, With>)(plan, own, next);
    };
    return cachedNodes((plan) => featuresOf(plan, work).reduce(wrap, basic)(plan, context));
  }
  const writing = new WeakMap<Dialect | Native, Nodes<Write>>();
  const reading = new WeakMap<object, Nodes<Read>>();
  const copying = cachedNodes<Step>((plan) => (featuresOf(plan, "copy").at(-1)?.copy ?? copierOf)(plan, interpreter));
  const treeReaders =
    (isOwned: boolean): Steps =>
    (plan) => {
      const node = interpreter.readNodes()(plan);
      return (tree, run, depth) => readTree(node, tree, isOwned, run, depth);
    };
  const interpreter: Interpreter = {
    featuresOf,
    writeNodes: (native, dialect) =>
      remembered(writing, dialect ?? native, () => withFeatures("write", writerOf, { native, dialect, interpreter })),
    readNodes: (dialect) =>
      remembered(reading, dialect ?? reading, () => withFeatures("read", readerOf, { dialect, interpreter })),
    writers: (native) => (plan) => {
      const node = interpreter.writeNodes(native)(plan);
      return (value, run, depth) => treeBy(node.work, value, native, run, depth);
    },
    readers: { owned: treeReaders(true), borrowed: treeReaders(false) },
    copiers: (plan) => {
      const node = copying(plan);
      return (value, run, depth) => node.work(value, run, depth);
    },
  };
  return interpreter;
}
