import type { ByteReader } from "../../../formats/bytes/reader.js";
import type { Spare } from "../../../formats/bytes/spare.js";
import { type ByteWriter, writeWith } from "../../../formats/bytes/writer.js";
import type { Literal } from "../../types/descriptor.js";
import type { Program } from "../program.js";

/** All that the generators need to write and read one format's bytes with no tree between. */
export interface Dialect {
  /** A writer has the methods `string`, `int`, `number`, `boolean` and `tree`, and `date` if the format has dates. */
  readonly writers: Spare<ByteWriter>;
  /** A reader has those methods too. */
  readonly readers: Spare<ByteReader>;
  /** Brings any input that the format takes into the one form that its reader does. */
  readonly normalise: (bytes: Uint8Array) => Uint8Array;
  readonly hasDates: boolean;
  /** Whether a list states its length ahead. Its reader then has `safeLength(count)`. */
  readonly statesLengths: boolean;
  /** The byte that is written before each item of a container, and the one after each key, if any. */
  readonly beforeItem?: number;
  readonly afterKey?: number;
  /** Generates the start of a container, and returns the statement that ends it. */
  open(program: Program, kind: "list" | "map", count: string): string;
}

/** The bytes of a literal, between two others where those are given. */
export function literalBytes({ writers }: Dialect, value: Literal, before?: number, after?: number): Uint8Array {
  const write = (writer: ByteWriter): void => {
    if (before !== undefined) writer.byte(before);
    writer.tree(value);
    if (after !== undefined) writer.byte(after);
  };
  return writeWith(writers, write, undefined);
}
