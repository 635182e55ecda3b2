import type { Dialect } from "../../../formats/bytes/dialect.js";
import type { PlainOptions } from "../../../formats/bytes/plain.js";
import type { ByteReader } from "../../../formats/bytes/reader.js";
import type { Native } from "../../../formats/format.js";
import type { Tree } from "../../../formats/tree.js";
import { interpreter } from "../features/interpreter.js";
import type { TreeLimits } from "../interpret/run.js";
import type { Ownership } from "../interpret/steps.js";
import type { AnyPlan, Plan } from "../plan/plan.js";
import { Program } from "./program.js";
import { byteSource } from "./read/byte-source.js";
import { treeSource } from "./read/tree-source.js";
import { type CompiledReader, ReadWalk } from "./read/walk.js";
import { inPlaceStep } from "./walk.js";
import { byteSink } from "./write/byte-sink.js";
import { treeSink } from "./write/tree-sink.js";
import { type CompiledWriter, WriteWalk } from "./write/walk.js";

// Each throws where the host forbids generated code. The function that it returns gives
// what the interpreter would, or throws; it never words an error.

export function compileTreeWriter(plan: Plan, native: Native, limits: TreeLimits): (value: unknown) => Tree {
  const program = new Program();
  const write = new WriteWalk(program, treeSink(program, native), native, limits).compile<undefined, Tree>(plan);
  return (value) => write(undefined, value, 0);
}

export function compileByteWriter(
  plan: Plan,
  native: Native,
  dialect: Dialect,
  limits: TreeLimits,
): CompiledWriter<number, number> {
  const program = new Program();
  const plainOptions = (untyped: AnyPlan): PlainOptions => ({
    maxDepth: limits.maxDepth,
    omitNull: untyped.omitNull,
    other: inPlaceStep(interpreter.writers(native)(untyped), "writing", limits) as PlainOptions["other"],
  });
  const handOver = (part: Plan): unknown => {
    const [node, writer] = [interpreter.writeNodes(native, dialect)(part), new dialect.Writer(dialect)];
    return inPlaceStep((value, run, depth, at) => node.work(at, value, writer, run, depth), "writing", limits);
  };
  return new WriteWalk(program, byteSink(program, dialect, plainOptions, handOver), native, limits).compile(plan);
}

export function compileTreeReader(plan: Plan, limits: TreeLimits, ownership: Ownership): (tree: unknown) => unknown {
  const program = new Program();
  const read = new ReadWalk(program, treeSource(program, ownership, limits), limits, ownership).compile(plan);
  return (tree) => read(tree, 0);
}

export function compileByteReader(
  plan: Plan,
  dialect: Dialect,
  limits: TreeLimits,
  ownership: Ownership,
): CompiledReader<ByteReader> {
  const program = new Program();
  return new ReadWalk(program, byteSource(program, dialect, limits), limits, ownership).compile(plan);
}
