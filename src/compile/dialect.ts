import type { ByteReader } from "../../formats/bytes/reader.js";
import type { Spare } from "../../formats/bytes/spare.js";
import type { ByteWriter } from "../../formats/bytes/writer.js";
import type { Literal } from "../types/descriptor.js";
import type { Program } from "./program.js";

/** All that the generators need to write and read one format's bytes with no tree between. */
export interface Dialect {
  /** A writer has the methods `string`, `int`, `number`, `boolean` and `tree`, and `date` if the format has dates. */
  readonly writers: Spare<ByteWriter>;
  /** A reader has those methods too. */
  readonly readers: Spare<ByteReader>;
  readonly hasDates: boolean;
  /** Where lists state their length ahead: the longest that is safe to allocate at once. */
  readonly longestPresizedList?: number;
  /** What is written before each item of a container, and after each key. */
  readonly beforeItem: readonly number[];
  readonly afterKey: readonly number[];
  literalBytes(value: Literal): Uint8Array;
  /** Generates the start of a container, and returns the statement that ends it. */
  open(program: Program, kind: "list" | "map", count: string): string;
}
