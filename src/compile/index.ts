import type { ByteReader } from "../../formats/bytes/reader.js";
import type { ByteWriter } from "../../formats/bytes/writer.js";
import type { Native } from "../../formats/format.js";
import type { Plan } from "../plan/plan.js";
import type { Dialect } from "./dialects/dialect.js";
import { Program } from "./program.js";
import { byteSource } from "./read/byte-source.js";
import { treeSource } from "./read/tree-source.js";
import { type CompiledReader, ReadWalk } from "./read/walk.js";
import { byteSink } from "./write/byte-sink.js";
import { treeSink } from "./write/tree-sink.js";
import { type CompiledWriter, WriteWalk } from "./write/walk.js";

// Each throws where the host forbids generated code. The function that it returns gives
// what the reference would, or throws; it never words an error.

export function compileTreeWriter(plan: Plan, native: Native, maxDepth: number): CompiledWriter<undefined> {
  const program = new Program();
  return new WriteWalk(program, treeSink(program, native), native, maxDepth).compile(plan);
}

export function compileByteWriter(
  plan: Plan,
  native: Native,
  dialect: Dialect,
  maxDepth: number,
): CompiledWriter<ByteWriter> {
  const program = new Program();
  return new WriteWalk(program, byteSink(program, dialect), native, maxDepth).compile(plan);
}

export function compileTreeReader(plan: Plan, maxDepth: number, isFresh: boolean): CompiledReader<unknown> {
  const program = new Program();
  return new ReadWalk(program, treeSource(program), maxDepth, isFresh).compile(plan);
}

export function compileByteReader(
  plan: Plan,
  dialect: Dialect,
  maxDepth: number,
  isFresh: boolean,
): CompiledReader<ByteReader> {
  const program = new Program();
  return new ReadWalk(program, byteSource(program, dialect), maxDepth, isFresh).compile(plan);
}
