import { allocate, asBuffer } from "../bytes/buffer.js";
import { Spare } from "../bytes/spare.js";
import { FormatFault } from "../fault.js";
import type { ReadOptions } from "../format.js";
import { guarded } from "../memory/guard.js";
import { passOption } from "../problem.js";
import { asPlainUtf8, hasMarkAt, NEWLINE, RETURN } from "../text.js";
import type { Tree } from "../tree.js";
import { CommonReader } from "./common/reader.js";
import { TreeBuilder } from "./tree-builder.js";

const readers = new Spare(() => new CommonReader());

export interface Reading {
  readonly tree: Tree;
  /** The options with the version that the document states. */
  readonly options: ReadOptions;
  /** How many parts the yaml package has read. */
  readonly handedOver: number;
}

export function readYaml(
  input: Uint8Array,
  given: ReadOptions,
  Builder: typeof TreeBuilder = TreeBuilder,
  byPackage = false,
): Reading {
  const run = (): Reading => {
    const bytes = plainText(input);
    const reader = readers.take();
    try {
      reader.start(bytes, given, Builder.namesKeys);
      const root = reader.document(byPackage);
      const { options, valuesLeft, handedOver } = reader;
      const tree = reader.unfinished > 0 ? new Builder(bytes, options, valuesLeft).build(root, 0) : (root as Tree);
      return { tree, options, handedOver };
    } catch (fault) {
      throw withVersionAdvice(fault, bytes, given);
    } finally {
      reader.close();
      readers.giveBack(reader);
    }
  };
  return guarded({ run });
}

/** YAML 1.1 lets the lines of a quoted string or of brackets stand anywhere. If that is all that is wrong, the fault says so. */
function withVersionAdvice(fault: unknown, bytes: Uint8Array, options: ReadOptions): unknown {
  if (!(fault instanceof FormatFault) || !fault.problem.reason.includes("indented")) return fault;
  try {
    const reader = new CommonReader();
    reader.start(bytes, { ...options, yamlVersion: "1.1" }, undefined);
    reader.document();
  } catch {
    return fault;
  }
  return new FormatFault("syntax", { ...fault.problem, remedy: passOption("yamlVersion", "1.1") });
}

/** Files that are joined keep their byte-order marks. */
function hasInnerMark(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 3))
    if (bytes[at - 1] === NEWLINE && hasMarkAt(bytes, at)) return true;
  return false;
}

/** The same text as UTF-8, with lines that start with no mark and end in a line feed. */
export function plainText(input: Uint8Array): Uint8Array {
  const bytes = asBuffer(asPlainUtf8(input, "YAML"));
  if (!bytes.includes(RETURN) && !hasInnerMark(bytes)) return bytes;
  const result = allocate(bytes.length);
  let size = 0;
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at] as number;
    if (byte === RETURN && bytes[at + 1] === NEWLINE) continue;
    result[size++] = byte === RETURN ? NEWLINE : byte;
    if ((byte === RETURN || byte === NEWLINE) && hasMarkAt(bytes, at + 1)) at += 3;
  }
  return result.subarray(0, size);
}
