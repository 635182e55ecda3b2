import { deepTree } from "../../../formats/bytes/deep-tree.js";
import type { Dialect } from "../../../formats/bytes/dialect.js";
import type { ByteReader } from "../../../formats/bytes/reader.js";
import type { Native } from "../../../formats/format.js";
import { USUAL_DEPTH } from "../../../formats/tree.js";
import { copierOf, copyThroughTree } from "../interpret/copy/copiers.js";
import { cachedNodes, type Nodes, type Read, readTree, type Write } from "../interpret/nodes.js";
import { readerOf } from "../interpret/read/readers.js";
import type { Step } from "../interpret/run.js";
import type { Interpreter, Steps } from "../interpret/steps.js";
import { type Context, treeBy } from "../interpret/write/context.js";
import { writerOf } from "../interpret/write/writers.js";
import type { Plan } from "../plan/plan.js";
import { remembered } from "../support/remembered.js";
import { isOutsideGraph, within } from "./graphs/parts.js";
import { graphReaderOf, readGraph } from "./graphs/reading.js";
import type { Extension } from "./graphs/untyped.js";
import { graphWriterOf, rootWriter } from "./graphs/writing.js";

interface Parts {
  writerOf(plan: Plan, context: Context): Write;
  readerOf(plan: Plan, dialect: Dialect | undefined, interpreter: Interpreter): Read;
  copierOf(plan: Plan, interpreter: Interpreter): Step;
}

/** An interpreter with nodes of its own, which these functions make. */
export function interpreterOf(parts: Parts): Interpreter {
  const writing = new WeakMap<Dialect | Native, Nodes<Write>>();
  const reading = new WeakMap<object, Nodes<Read>>();
  const copying = cachedNodes<Step>((plan) => parts.copierOf(plan, made));
  const treeReaders =
    (isOwned: boolean): Steps =>
    (plan) => {
      const node = made.readNodes()(plan);
      return (tree, run, depth) => readTree(node, tree, isOwned, run, depth);
    };
  const made: Interpreter = {
    writeNodes: (native, dialect) =>
      remembered(writing, dialect ?? native, () =>
        cachedNodes((plan) => parts.writerOf(plan, { native, dialect, interpreter: made })),
      ),
    readNodes: (dialect) =>
      remembered(reading, dialect ?? reading, () => cachedNodes((plan) => parts.readerOf(plan, dialect, made))),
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

function graphWriter(plan: Plan, context: Context): Write {
  const write = rootWriter(plan, { native: context.native, dialect: undefined, interpreter: ofGraphs });
  return plan.kind === "any" && plan.extension ? (plan.extension as Extension).shortcut(plan, context, write) : write;
}

const graphReader =
  (plan: Plan): Read =>
  (reader, run, depth) => {
    const mayBeDeep = !reader.isTree && run.limits.maxDepth > USUAL_DEPTH;
    const tree = mayBeDeep ? deepTree(reader as ByteReader, depth) : reader.tree(depth);
    return run.detour(() => readGraph(plan, tree, reader.isOwned, ofGraphs, run, depth));
  };

/** Works on the parts of a graph, as trees. A run that has no graph, such as one for a default, starts its own. */
const ofGraphs: Interpreter = /* @__PURE__ */ interpreterOf({
  writerOf(plan, context) {
    const root = graphWriter(plan, context);
    const alone = isOutsideGraph(plan) && writerOf(plan, { ...context, interpreter });
    const write = alone || graphWriterOf(plan, context);
    return (at, value, writer, run, depth) => {
      if (alone) return within(run, undefined, undefined, () => alone(at, value, writer, run, depth));
      return (run.references ? write : root)(at, value, writer, run, depth);
    };
  },
  readerOf(plan, _, self) {
    const root = graphReader(plan);
    const alone = isOutsideGraph(plan) && readerOf(plan, undefined, interpreter);
    const read = alone || graphReaderOf(plan, self);
    return (reader, run, depth) => {
      if (alone) return within(run, undefined, undefined, () => alone(reader, run, depth));
      return (run.graph ? read : root)(reader, run, depth);
    };
  },
  copierOf: copyThroughTree,
});

/** The engine that needs no generated code, and words every error. */
export const interpreter: Interpreter = /* @__PURE__ */ interpreterOf({
  writerOf: (plan, context) => (plan.startsGraph ? graphWriter(plan, context) : writerOf(plan, context)),
  readerOf: (plan, dialect, self) => (plan.startsGraph ? graphReader(plan) : readerOf(plan, dialect, self)),
  copierOf: (plan, self) => (plan.startsGraph ? copyThroughTree : copierOf)(plan, self),
});
