import type { Dialect } from "../../../formats/bytes/dialect.js";
import type { Native } from "../../../formats/format.js";
import { TreeWriter } from "../../../formats/tree/writer.js";
import { remembered } from "../support/remembered.js";
import { copierOf } from "./copy/copiers.js";
import { cachedNodes, type Nodes, type Read, readTree, type Write } from "./nodes.js";
import { readerOf } from "./read/readers.js";
import type { Step } from "./run.js";
import type { Interpreter, Steps } from "./steps.js";
import { writerOf } from "./write/writers.js";

const writing = new WeakMap<Dialect | Native, Nodes<Write>>();
const reading = new WeakMap<object, Nodes<Read>>();
const copying = /* @__PURE__ */ cachedNodes<Step>((plan) => copierOf(plan, interpreter));

const treeReaders =
  (isOwned: boolean): Steps =>
  (plan) => {
    const node = interpreter.readNodes()(plan);
    return (tree, run, depth) => readTree(node, tree, isOwned, run, depth);
  };

/** The engine that needs no generated code, and words every error. */
export const interpreter: Interpreter = {
  writeNodes: (native, dialect) =>
    remembered(writing, dialect ?? native, () =>
      cachedNodes((plan) => writerOf(plan, { native, dialect, interpreter })),
    ),
  readNodes: (dialect) =>
    remembered(reading, dialect ?? reading, () => cachedNodes((plan) => readerOf(plan, dialect, interpreter))),
  writers: (native) => (plan) => {
    const node = interpreter.writeNodes(native)(plan);
    return (value, run, depth) => {
      const writer = new TreeWriter(native);
      node.work(0, value, writer, run, depth);
      return writer.result;
    };
  },
  readers: { owned: /* @__PURE__ */ treeReaders(true), borrowed: /* @__PURE__ */ treeReaders(false) },
  copiers: (plan) => {
    const node = copying(plan);
    return (value, run, depth) => node.work(value, run, depth);
  },
};
