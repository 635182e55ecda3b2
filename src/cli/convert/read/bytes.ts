import type { ByteReader } from "../../../../formats/bytes/reader.js";
import { readWith } from "../../../../formats/bytes/reader.js";
import type { Spare } from "../../../../formats/bytes/spare.js";
import { tooDeep } from "../../../../formats/fault.js";
import type { ReadOptions } from "../../../../formats/format.js";
import { memory } from "../../../../formats/memory/guard.js";
import type { Cursor, Document, Reporter, Scalar } from "../values.js";
import { Opening, SAME_AS_TEXT } from "../values.js";

// JSON and MessagePack are read twice and never held as a tree: once to check them and measure their
// lists and maps, and once for the writer. So a conversion takes little more memory than its input.

export interface Syntax {
  readonly readers: Spare<ByteReader>;
  scalar(reader: ByteReader): Scalar;
}

class Survey {
  /** The length of each list and map, in the order in which they open. */
  lengths: Uint32Array = new Uint32Array(16);
  /** The positions of the keys that come again later in their map, and whether that is in the same type. */
  readonly repeated = new Map<number, boolean>();
  private count = 0;

  constructor(
    private readonly syntax: Syntax,
    private readonly keepsRepeats: boolean,
  ) {}

  pass(reader: ByteReader, depth: number): void {
    const kind = reader.kind();
    if (kind !== "array" && kind !== "object") {
      this.syntax.scalar(reader);
      return;
    }
    if (depth >= reader.options.maxDepth) throw tooDeep(reader.options.maxDepth);
    const slot = this.count++;
    if (slot === this.lengths.length) {
      const full = this.lengths;
      this.lengths = new Uint32Array(slot * 2);
      this.lengths.set(full);
    }
    const length = kind === "array" ? this.list(reader, depth) : this.map(reader, depth);
    this.lengths[slot] = length;
  }

  private list(reader: ByteReader, depth: number): number {
    let length = 0;
    for (let left = reader.openList(); left > 0; left = reader.nextItem(left), length++) this.pass(reader, depth + 1);
    return length;
  }

  private map(reader: ByteReader, depth: number): number {
    // The position of a key that is no string is negative.
    const seen = this.keepsRepeats ? undefined : new Map<string, number>();
    let length = 0;
    for (let left = reader.openMap(); left > 0; left = reader.nextEntry(left)) {
      const at = reader.kind() === "string" ? reader.pos : -reader.pos;
      const key = reader.anyKey(depth);
      const before = seen?.get(key);
      if (before === undefined) length++;
      else this.repeated.set(Math.abs(before), before > 0 && at > 0);
      memory.count();
      seen?.set(key, at);
      reader.toValue();
      this.pass(reader, depth + 1);
    }
    return length;
  }
}

class ByteCursor implements Cursor {
  readonly reader: ByteReader;
  private slot = 0;

  constructor(
    private readonly syntax: Syntax,
    private readonly survey: Survey,
    private readonly reporter: Reporter,
  ) {
    this.reader = syntax.readers.take();
  }

  key(): Scalar {
    const { reader, reporter } = this;
    const { repeated } = this.survey;
    while (repeated.size > 0 && repeated.has(reader.pos)) {
      if (!repeated.get(reader.pos)) reporter.refuse(SAME_AS_TEXT);
      reporter.note("repeatedKey");
      reader.key();
      reader.toValue();
      reader.skip(0, () => this.slot++);
      reader.nextEntry(1);
    }
    const key = reader.key() ?? this.syntax.scalar(reader);
    reader.toValue();
    return key;
  }

  value(): Scalar | Opening {
    const { reader } = this;
    const kind = reader.kind();
    if (kind !== "array" && kind !== "object") return this.syntax.scalar(reader);
    if (kind === "array") reader.openList();
    else reader.openMap();
    return new Opening(kind === "object", this.survey.lengths[this.slot++] as number);
  }

  afterItem({ isMap }: Opening): void {
    if (isMap) this.reader.nextEntry(1);
    else this.reader.nextItem(1);
  }

  close(): void {
    this.reader.close();
    this.syntax.readers.giveBack(this.reader);
  }
}

/** Unless `keepsRepeats`, only the last of a repeated key is passed on, as every reader of the format would take it. */
export function byteDocument(syntax: Syntax, bytes: Uint8Array, options: ReadOptions, keepsRepeats: boolean): Document {
  const survey = new Survey(syntax, keepsRepeats);
  const check = (reader: ByteReader): Document["kind"] => {
    const kind = reader.kind();
    survey.pass(reader, 0);
    return kind === "array" ? "list" : kind === "object" ? "map" : "scalar";
  };
  return {
    kind: readWith(syntax.readers, check, bytes, options),
    cursor(reporter) {
      const cursor = new ByteCursor(syntax, survey, reporter);
      cursor.reader.open(bytes, options);
      return cursor;
    },
  };
}
