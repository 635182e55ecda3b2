import { allocate, asBuffer } from "../bytes/buffer.js";
import { Spare } from "../bytes/spare.js";
import type { ReadOptions } from "../format.js";
import { guarded } from "../memory/guard.js";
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
    const bytes = withPlainLines(asBuffer(asPlainUtf8(input, "YAML")));
    const reader = readers.take();
    try {
      reader.start(bytes, given, Builder.namesKeys);
      const root = reader.document(byPackage);
      const { options, valuesLeft, handedOver } = reader;
      const tree = reader.unfinished > 0 ? new Builder(bytes, options, valuesLeft).build(root, 0) : (root as Tree);
      return { tree, options, handedOver };
    } finally {
      reader.close();
      readers.giveBack(reader);
    }
  };
  return guarded({ run });
}

/** Files that are joined keep their byte-order marks. */
function hasInnerMark(bytes: Uint8Array): boolean {
  for (let at = bytes.indexOf(0xef); at >= 0; at = bytes.indexOf(0xef, at + 3))
    if (bytes[at - 1] === NEWLINE && hasMarkAt(bytes, at)) return true;
  return false;
}

/** The same text, with lines that start with no mark and end in a line feed. */
function withPlainLines(bytes: Uint8Array): Uint8Array {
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
